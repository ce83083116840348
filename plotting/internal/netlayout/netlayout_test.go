package netlayout

import (
	"math"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestEdgesAreShortAndNodesApart(t *testing.T) {
	star, clique := [][2]int{}, [][2]int{}
	for i := 1; i < 10; i++ {
		star = append(star, [2]int{0, i})
		for j := range i {
			clique = append(clique, [2]int{j, i})
		}
	}
	for name, c := range map[string]struct {
		n     int
		edges [][2]int
	}{
		"one node":              {1, nil},
		"no edges":              {30, nil},
		"chain":                 {40, graph.Chain(40).Edges()},
		"star":                  {10, star},
		"clique and lone nodes": {14, clique},
		"small grid":            {48, graph.Grid(6, 8).Edges()},
		"large grid":            {1200, graph.Grid(30, 40).Edges()},
	} {
		x, y := Place(c.n, c.edges)
		distance := func(u, v int) float64 { return math.Hypot(x[u]-x[v], y[u]-y[v]) }
		for _, e := range c.edges {
			if d := distance(e[0], e[1]); !(d < 2.5) {
				t.Fatalf("%s: edge %v has length %v", name, e, d)
			}
		}
		for u := range c.n {
			for v := range u {
				if d := distance(u, v); !(d > 0.02) {
					t.Fatalf("%s: nodes %d and %d are %v apart", name, u, v, d)
				}
			}
		}
	}
}
