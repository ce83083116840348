package graph

import (
	"slices"

	"github.com/fusepath/fusepath/internal/adjacency"
)

// A forest spans each group with a tree. Every edge outside the forest carries
// a constant share of its capacity: all of it, unless it lies in a plateau. So
// the flow on an edge of a tree follows from the tally of the subtree below it.
type forest struct {
	scales
	nodes []forestNode
	first []int32 // where each node's arcs start
	arcs  []arc
	// By arc, and apart from it since they are seldom read.
	weights []float64 // nil if all are 1
	pulls   []float64 // outflow over λ2, while the arc is outside the forest

	touched []int32 // nodes whose tally or parent has changed

	// Scratch.
	listed []int32
	inside []int32 // by node: the last search that found it in its subtree
	search int32
}

type forestNode struct {
	tally            // of its subtree
	parent, up int32 // none for a root; up is the arc to the parent
}

const none = -1

// An arc is an edge as one of its ends sees it.
type arc struct {
	tail, head, twin int32
	role             role
	full             int8 // the sign of its outflow if it is outside and full, and otherwise 0
}

type role uint8

const (
	outside role = iota
	toParent
	toChild
)

// newForest makes each node a tree.
func newForest(p *problem, s scales, flows []float64) forest {
	f := forest{scales: s, nodes: make([]forestNode, p.n), first: make([]int32, p.n+1), arcs: make([]arc, 2*len(p.edges)), inside: make([]int32, p.n)}
	if f.pulls = make([]float64, len(f.arcs)); p.weights != nil {
		f.weights = make([]float64, len(f.arcs))
	}
	adjacency.Arrange(f.first, p.edges, func(e int, along, against int32) {
		u, v, weight := p.edges[e][0], p.edges[e][1], weightAt(p.weights, e)
		full := int8(flows[e] / weight)
		f.arcs[along], f.arcs[against] = arc{u, v, against, outside, full}, arc{v, u, along, outside, -full}
		if f.pulls[along], f.pulls[against] = flows[e], -flows[e]; f.weights != nil {
			f.weights[along], f.weights[against] = weight, weight
		}
	})
	for v := range f.nodes {
		node, w := &f.nodes[v], weightAt(p.w, v)
		node.tally = tally{weight: s.weight.product(w, 1), moment: s.moment.product(w, p.y[v]-s.origin), size: 1, arcs: f.first[v+1] - f.first[v]}
		node.parent, node.up = none, none
		for _, pull := range f.pulls[f.first[v]:f.first[v+1]] {
			node.pull = node.pull.plus(s.pull.product(pull, 1))
		}
	}
	return f
}

// subtree lists top and the nodes below it, until the next call.
func (f *forest) subtree(top int32) []int32 {
	listed := append(f.listed[:0], top)
	for i := 0; len(listed) < int(f.nodes[top].size); i++ {
		for a, end := f.first[listed[i]], f.first[listed[i]+1]; a < end; a++ {
			if f.arcs[a].role == toChild {
				listed = append(listed, f.arcs[a].head)
			}
		}
	}
	f.listed = listed
	return listed
}

func (f *forest) setParent(up int32) {
	a := &f.arcs[up]
	a.role, f.arcs[a.twin].role = toParent, toChild
	f.nodes[a.tail].parent, f.nodes[a.tail].up = a.head, up
	f.touched = append(f.touched, a.tail)
}

// plant joins the lone nodes of root's group into a shallow tree.
func (f *forest) plant(root int32, groupOf []int32) {
	f.listed = append(f.listed[:0], root)
	for i := 0; i < len(f.listed); i++ {
		for _, a := range f.arcs[f.first[f.listed[i]]:f.first[f.listed[i]+1]] {
			if groupOf[a.head] == groupOf[root] && a.head != root && f.nodes[a.head].parent == none {
				f.listed = append(f.listed, a.head)
				f.setParent(a.twin)
			}
		}
	}
	for _, v := range slices.Backward(f.listed[1:]) {
		node := &f.nodes[v]
		f.nodes[node.parent].add(&node.tally)
		node.pull = node.pull.minus(f.pull.product(f.pulls[node.up], 1))
	}
	f.touched = f.touched[:0]
}

// makeRoot turns the tree of v, whose present root is given, so that v is its root.
func (f *forest) makeRoot(v, root int32) {
	if v == root {
		return
	}
	total, below := f.nodes[root].tally, f.nodes[v].tally
	up := f.nodes[v].up
	for f.nodes[v] = (forestNode{total, none, none}); up != none; {
		node := &f.nodes[f.arcs[up].head]
		next, old := node.up, node.tally
		node.tally = total
		node.subtract(&below)
		f.setParent(f.arcs[up].twin)
		up, below = next, old
	}
}

// cut makes v a root, and fills the edge to its parent with an outflow of the
// given sign. The caller must then [forest.transfer] its tally.
func (f *forest) cut(v int32, sign float64) {
	node := &f.nodes[v]
	a := &f.arcs[node.up]
	pull := sign * f.weightOf(a)
	a.role, a.full, f.pulls[node.up] = outside, int8(sign), pull
	f.arcs[a.twin].role, f.arcs[a.twin].full, f.pulls[a.twin] = outside, -a.full, -pull
	node.pull, node.parent, node.up = node.pull.plus(f.pull.product(pull, 1)), none, none
}

func (f *forest) weightOf(a *arc) float64 { return weightAt(f.weights, int(a.twin)) }

// link hangs a tree on the head of an arc that leaves it. Its tally comes from
// the ancestors of from, if that is a node.
func (f *forest) link(root, up, from int32) {
	a := &f.arcs[up]
	f.transfer(&f.nodes[root].tally, from, a.head)
	f.makeRoot(a.tail, root)
	node := &f.nodes[a.tail]
	node.pull = node.pull.minus(f.pull.product(f.pulls[up], 1))
	f.setParent(up)
}

// transfer moves a tally from one node and its ancestors to another and its
// ancestors. Either may be none.
func (f *forest) transfer(t *tally, from, to int32) {
	for from != to {
		if to == none || (from != none && f.nodes[from].size < f.nodes[to].size) {
			f.nodes[from].subtract(t)
			f.touched, from = append(f.touched, from), f.nodes[from].parent
		} else {
			f.nodes[to].add(t)
			f.touched, to = append(f.touched, to), f.nodes[to].parent
		}
	}
}
