package graph

import (
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/internal/adjacency"
	"github.com/fusepath/fusepath/internal/validate"
)

// New returns the graph on nodes 0 to n-1 with the given edges, each of
// weight 1. Loops and repeats are treated as in [NewWeighted].
func New(n int, edges [][2]int) (*Graph, error) { return NewWeighted(n, edges, nil) }

// NewWeighted is [New] with a weight c for each edge; nil means all 1.
//
// Every edge listed adds c|b_u - b_v| to the penalty. So a loop or a zero
// weight adds nothing and is dropped, and an edge listed twice, in either
// direction, becomes one edge with the sum of the weights.
func NewWeighted(n int, edges [][2]int, weights []float64) (*Graph, error) {
	if n < 0 || n > maxNodes || len(edges) > maxEdges {
		return nil, fmt.Errorf("graph: cannot hold %d nodes and %d edges: the limits are %d and %d", n, len(edges), maxNodes, maxEdges)
	}
	if weights != nil && len(weights) != len(edges) {
		return nil, fmt.Errorf("graph: there are %d edge weights for %d edges", len(weights), len(edges))
	}
	g := &Graph{n: n, edges: make([][2]int32, 0, len(edges)), weights: make([]float64, 0, len(edges))}
	for e, ends := range edges {
		weight := weightAt(weights, e)
		u, v := min(ends[0], ends[1]), max(ends[0], ends[1])
		if u < 0 || v >= n {
			return nil, fmt.Errorf("graph: edge %d (%d, %d) is out of range: the nodes are 0 to %d", e, ends[0], ends[1], n-1)
		}
		if weight < 0 || !validate.IsFinite(weight) {
			return nil, fmt.Errorf("graph: edge %d (%d, %d) has weight %v: edge weights must be finite and not negative", e, ends[0], ends[1], weight)
		}
		if u != v && weight > 0 {
			g.edges, g.weights = append(g.edges, [2]int32{int32(u), int32(v)}), append(g.weights, weight)
		}
	}
	g.mergeRepeats()
	if !slices.ContainsFunc(g.weights, func(c float64) bool { return c != 1 }) {
		g.weights = nil
	}
	return g, nil
}

// mergeRepeats adds the weight of each repeated edge to its first listing.
func (g *Graph) mergeRepeats() {
	if isIncreasing(g.edges) {
		return
	}
	neighbors, edgeTo := adjacency.New(g.n, g.edges), make([]int32, g.n)
	for u := range int32(g.n) {
		for _, next := range neighbors.Of(u) {
			switch earlier := edgeTo[next.Node]; {
			case next.Node < u:
			case earlier < next.Edge && g.edges[earlier] == g.edges[next.Edge]:
				g.weights[earlier] += g.weights[next.Edge]
				g.weights[next.Edge] = 0
			default:
				edgeTo[next.Node] = next.Edge
			}
		}
	}
	kept := 0
	for e, weight := range g.weights {
		if weight > 0 {
			g.edges[kept], g.weights[kept] = g.edges[e], weight
			kept++
		}
	}
	g.edges, g.weights = g.edges[:kept], g.weights[:kept]
}

func isIncreasing(edges [][2]int32) bool {
	for e := 1; e < len(edges); e++ {
		if a, b := edges[e-1], edges[e]; a[0] > b[0] || (a[0] == b[0] && a[1] >= b[1]) {
			return false
		}
	}
	return true
}
