package fusedlasso

import (

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// noteEarlyEnd warns of a choice that a longer path might have bettered.
func (o *observations) noteEarlyEnd(curve Curve, end float64) {
	if curve.Lambda2 > 0.9*end {
		o.notef("%s is least at the end of the path: a larger Options.MaxLambda2 may do better", curve.Criterion)
	}
}

// components labels the parts of g that hang together by fused edges, in the
// order of their first nodes.
func components(g *graph.Graph, fused func(u, v int) bool) []int {
	parent := sequence(g.Len())
	root := func(node int) int {
		for ; parent[node] != node; node = parent[node] {
			parent[node] = parent[parent[node]]
		}
		return node
	}
	for _, e := range g.Edges() {
		if fused(e[0], e[1]) {
			u, v := root(e[0]), root(e[1])
			parent[max(u, v)] = min(u, v)
		}
	}
	labels, count := make([]int, g.Len()), 0
	for node := range labels {
		if first := root(node); first < node {
			labels[node] = labels[first]
		} else {
			labels[node], count = count, count+1
		}
	}
	return labels
}
