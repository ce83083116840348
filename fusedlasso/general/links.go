package general

import "github.com/fusepath/fusepath/internal/adjacency"

// links is the penalty graph with each node's edges at hand.
type links struct {
	adjacency.Lists
	nodes   int
	edges   [][2]int // lower node first
	weights []float64
	toNext  []bool // by node, whether an edge joins it to the next; nil if there are other edges
}

// A link is an edge seen from one of its ends.
type link = adjacency.Neighbor

func newLinks(n int, edges [][2]int, weights []float64) *links {
	l := &links{Lists: adjacency.New(n, edges), nodes: n, edges: edges, weights: weights, toNext: make([]bool, n)}
	for _, ends := range edges {
		if ends[1] != ends[0]+1 {
			l.toNext = nil
			break
		}
		l.toNext[ends[0]] = true
	}
	return l
}

// direction is +1 from an edge's first node and -1 from its second.
func direction(from int32, to link) int8 {
	if from < to.Node {
		return 1
	}
	return -1
}

// reach returns start and the nodes connected to it through edges that pass
// accepts, each after the node that it was reached from. It marks them in seen,
// and enters no node that is marked already.
func (l *links) reach(start int32, seen []bool, pass func(from int32, to link) bool) []int32 {
	nodes := []int32{start}
	seen[start] = true
	for i := 0; i < len(nodes); i++ {
		for _, to := range l.Of(nodes[i]) {
			if !seen[to.Node] && pass(nodes[i], to) {
				seen[to.Node] = true
				nodes = append(nodes, to.Node)
			}
		}
	}
	return nodes
}

// countNonzeroGroups returns the number of connected sets of equal, nonzero values.
func (l *links) countNonzeroGroups(values []float64) int {
	seen, count := make([]bool, len(values)), 0
	for k, v := range values {
		if v != 0 && !seen[k] {
			l.reach(int32(k), seen, func(_ int32, to link) bool { return values[to.Node] == v })
			count++
		}
	}
	return count
}

// border returns the signed weight of a node's edges to other groups, and their
// whole weight.
func (l *links) border(k int32, signs []int8) (signed, whole float64) {
	for _, to := range l.Of(k) {
		if sign := signs[to.Edge]; sign != 0 {
			w := l.weights[to.Edge]
			signed, whole = signed+float64(float64(sign*direction(k, to))*w), whole+w
		}
	}
	return signed, whole
}

func mark(marks []bool, nodes []int32, value bool) {
	for _, k := range nodes {
		marks[k] = value
	}
}
