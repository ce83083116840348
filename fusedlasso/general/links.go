package general

// links is the penalty graph with each node's edges at hand.
type links struct {
	edges    [][2]int
	weights  []float64
	incident [][]link
}

// A link is an edge seen from one of its ends.
type link struct {
	edge, other int
	direction   int8 // +1 from the edge's first node, -1 from its second
}

func newLinks(n int, edges [][2]int, weights []float64) *links {
	l := &links{edges: edges, weights: weights, incident: make([][]link, n)}
	for e, ends := range edges {
		u, v := ends[0], ends[1]
		l.incident[u] = append(l.incident[u], link{e, v, 1})
		l.incident[v] = append(l.incident[v], link{e, u, -1})
	}
	return l
}

// reach returns start and the nodes connected to it through edges that pass
// accepts, each after the node that it was reached from. It marks them in seen,
// and enters no node that is marked already.
func (l *links) reach(start int, seen []bool, pass func(from int, to link) bool) []int {
	nodes := []int{start}
	seen[start] = true
	for i := 0; i < len(nodes); i++ {
		for _, to := range l.incident[nodes[i]] {
			if !seen[to.other] && pass(nodes[i], to) {
				seen[to.other] = true
				nodes = append(nodes, to.other)
			}
		}
	}
	return nodes
}

// countNonzeroSets returns the number of connected sets of equal, nonzero values.
func (l *links) countNonzeroSets(values []float64) int {
	seen, count := make([]bool, len(values)), 0
	for k, v := range values {
		if v != 0 && !seen[k] {
			l.reach(k, seen, func(_ int, to link) bool { return values[to.other] == v })
			count++
		}
	}
	return count
}
