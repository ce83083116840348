// Package certify checks the optimality of a Fused Lasso solution for tests.
// It shares no code with the solvers, not even their maximum flow.
package certify

import "math"

// Problem describes a candidate solution of
//
//	loss(b) + Σ L1[i] |b_i| + Lambda2 Σ EdgeWeights[e] |b_u - b_v|.
type Problem struct {
	Beta        []float64
	Gradient    []float64 // of the loss, at Beta
	L1          []float64 // each coefficient's L1 penalty; nil for none
	Lambda2     float64
	Edges       [][2]int
	EdgeWeights []float64
	Tie         float64 // values this close count as equal, or as zero
}

// Imbalance returns how far the candidate is from optimal: the gradient that no
// choice of subgradients cancels, as an L1 norm. It is zero exactly when
// every fused group admits a flow that balances its residuals.
func Imbalance(p Problem) float64 {
	// The L1 term is an edge to one more node, which is held at zero.
	ground := len(p.Beta)
	net := network{excess: make([]float64, ground+1), arcs: make([][]int, ground+1)}
	for i, g := range p.Gradient {
		net.excess[i] -= g
		net.excess[ground] += g
	}
	join := func(u, v int, difference, capacity float64) {
		if math.Abs(difference) <= p.Tie {
			net.addEdge(u, v, capacity)
			return
		}
		net.excess[u] -= math.Copysign(capacity, difference)
		net.excess[v] += math.Copysign(capacity, difference)
	}
	for e, ends := range p.Edges {
		join(ends[0], ends[1], p.Beta[ends[0]]-p.Beta[ends[1]], p.Lambda2*p.EdgeWeights[e])
	}
	for i, penalty := range p.L1 {
		join(i, ground, p.Beta[i], penalty)
	}
	for v := range net.excess {
		for net.excess[v] > 0 && net.augmentFrom(v) { //nolint:revive // the condition does the work
		}
	}
	imbalance := 0.0
	for _, x := range net.excess {
		imbalance += math.Abs(x)
	}
	if math.IsNaN(imbalance) {
		return math.Inf(1)
	}
	return imbalance
}

// network is a residual graph in which arc a^1 is the reverse of arc a.
type network struct {
	excess, room []float64
	head         []int
	arcs         [][]int
}

func (n *network) addEdge(u, v int, capacity float64) {
	n.arcs[u], n.arcs[v] = append(n.arcs[u], len(n.head)), append(n.arcs[v], len(n.head)+1)
	n.head, n.room = append(n.head, v, u), append(n.room, capacity, capacity)
}

// augmentFrom sends excess along a shortest path to a node in deficit, and
// reports whether there was one.
func (n *network) augmentFrom(start int) bool {
	reachedBy := map[int]int{start: -1}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		if end := queue[0]; n.excess[end] < 0 {
			amount := min(n.excess[start], -n.excess[end])
			for a := reachedBy[end]; a >= 0; a = reachedBy[n.head[a^1]] {
				amount = min(amount, n.room[a])
			}
			for a := reachedBy[end]; a >= 0; a = reachedBy[n.head[a^1]] {
				n.room[a] -= amount
				n.room[a^1] += amount
			}
			n.excess[start] -= amount
			n.excess[end] += amount
			return true
		}
		for _, a := range n.arcs[queue[0]] {
			if _, seen := reachedBy[n.head[a]]; !seen && n.room[a] > 0 {
				reachedBy[n.head[a]] = a
				queue = append(queue, n.head[a])
			}
		}
	}
	return false
}
