package fusedlasso

import (
	"maps"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// isUnlisted reports whether g is a complete graph with too many edges to list.
func isUnlisted(g *graph.Graph) bool { return g.EdgeCount() > len(g.Weights()) }

// restrict returns g on the kept nodes, numbered as they are listed.
func restrict(g *graph.Graph, kept []int) (*graph.Graph, error) {
	if len(kept) == g.Len() {
		return g, nil
	}
	if isUnlisted(g) {
		return graph.Complete(len(kept)), nil
	}
	index := slices.Repeat([]int{-1}, g.Len())
	for i, node := range kept {
		index[node] = i
	}
	r := restriction{index: index, around: map[int]map[int]float64{}}
	weights := g.Weights()
	for i, e := range g.Edges() {
		r.join(e[0], e[1], weights[i])
	}
	for node, i := range index {
		if i < 0 {
			r.bridge(node)
		}
	}
	return graph.NewWeighted(len(kept), r.edges, r.weights)
}

// A restriction takes the nodes without an observation out of a graph.
type restriction struct {
	index   []int                   // of each node among those kept, or -1
	around  map[int]map[int]float64 // the edges at each node that is not kept
	edges   [][2]int
	weights []float64
}

func (r *restriction) join(u, v int, weight float64) {
	if r.index[u] >= 0 && r.index[v] >= 0 {
		r.edges, r.weights = append(r.edges, [2]int{r.index[u], r.index[v]}), append(r.weights, weight)
		return
	}
	for _, e := range [][2]int{{u, v}, {v, u}} {
		if r.index[e[0]] < 0 {
			if r.around[e[0]] == nil {
				r.around[e[0]] = map[int]float64{}
			}
			r.around[e[0]][e[1]] += weight
		}
	}
}

// bridge removes a node if it has at most two neighbours, and then those that
// this leaves so. It is exact: the least that a free value between a and b can
// cost is the smaller weight times |a - b|.
func (r *restriction) bridge(start int) {
	for pending := []int{start}; len(pending) > 0; {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		edges := r.around[node]
		if len(edges) == 0 || len(edges) > 2 {
			continue
		}
		delete(r.around, node)
		ends := slices.Sorted(maps.Keys(edges))
		for _, end := range ends {
			delete(r.around[end], node)
		}
		if len(ends) == 2 {
			r.join(ends[0], ends[1], min(edges[ends[0]], edges[ends[1]]))
		}
		pending = append(pending, ends...)
	}
}
