package general

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A cutFinder finds the next violation time.
type cutFinder interface {
	// firstViolation replaces next by a split, if one comes before it.
	firstViolation(ctx context.Context, t *tracker, next *candidate) error
	// safeTime returns a time within which f will not split, allowing for any
	// leeway in use. It follows firstViolation.
	safeTime(t *tracker, f *group) float64
	// join returns the nodes of two groups as one list, and may overwrite the first.
	join(a, b []int32) []int32
}

// newCutFinder picks the fastest finder for a graph.
func newCutFinder(l *links) (cutFinder, error) {
	if f := newForest(l); f != nil {
		return f, nil
	}
	return newNetwork(l)
}

// forest serves a graph without cycles. There the flow through an edge is the
// sum of the outflows behind it, so one pass checks every cut of a group. Its
// nodes are kept with each after its parent.
type forest struct {
	nodes  []treeNode
	behind []outflow // by node, from the children that a pass does not visit just before it
	marks  []bool    // all false between uses
}

type treeNode struct {
	weight  float64 // of the edge to the parent; 0 at a root
	parent  int32
	rank    int32
	waiting bool // behind holds something for it
}

// newForest returns nil if the graph has a cycle.
func newForest(l *links) *forest {
	n := l.nodes
	w := &forest{nodes: make([]treeNode, n), behind: make([]outflow, n), marks: make([]bool, n)}
	trees, rank := 0, int32(0)
	for root := range int32(n) {
		if w.marks[root] {
			continue
		}
		trees++
		for _, k := range l.reach(root, w.marks, func(from int32, to link) bool {
			w.nodes[to.Node] = treeNode{weight: l.weights[to.Edge], parent: from}
			return true
		}) {
			w.nodes[k].rank, rank = rank, rank+1
		}
	}
	if len(l.edges) != n-trees {
		return nil
	}
	clear(w.marks)
	return w
}

func (w *forest) byRank(j, k int32) int { return cmp.Compare(w.nodes[j].rank, w.nodes[k].rank) }

func (w *forest) join(a, b []int32) []int32 {
	i, _ := slices.BinarySearchFunc(a, b[0], w.byRank)
	interleaved := i < len(a) && w.byRank(a[i], b[len(b)-1]) < 0
	if a = slices.Insert(a, i, b...); interleaved {
		slices.SortFunc(a[i:], w.byRank)
	}
	return a
}

// eachEdge visits the edges within f, each as its lower node with the outflow of
// all below it.
func (w *forest) eachEdge(t *tracker, f *group, visit func(k int32, part outflow, weight float64)) {
	var part outflow
	for i := len(f.nodes) - 1; i >= 0; i-- {
		k := f.nodes[i]
		node := &w.nodes[k]
		if part = part.plus(t.flows[k]); node.waiting {
			part, w.behind[k], node.waiting = part.plus(w.behind[k]), outflow{}, false
		}
		if i > 0 {
			visit(k, part, node.weight)
			if node.parent != f.nodes[i-1] {
				w.behind[node.parent], w.nodes[node.parent].waiting, part = w.behind[node.parent].plus(part), true, outflow{}
			}
		}
	}
}

func (w *forest) safeTime(t *tracker, f *group) float64 {
	if t.watch.lenient() {
		return w.firstOverload(t, f, t.watch.leeway)
	}
	return f.safe
}

// firstOverload returns a time just before an edge of f fills, within a leeway if
// that is not nil. It is the hot loop, so it repeats eachEdge without the noise.
func (w *forest) firstOverload(t *tracker, f *group, l *leeway) float64 {
	t.settle(f)
	var part outflow // its pushScale sums the spreads
	safe, lambda2, nodes, flows, tree := math.MaxFloat64, t.lambda2, f.nodes, t.flows, w.nodes
	for i := len(nodes) - 1; ; i-- {
		k := nodes[i]
		node := &tree[k]
		part.amount, part.push = part.amount+flows[k].amount, part.push+flows[k].push
		if node.waiting {
			part, w.behind[k], node.waiting = part.plus(w.behind[k]), outflow{}, false
		}
		if i == 0 {
			return wakeEarly * safe
		}
		capacity, rate := lambda2*node.weight, -node.weight
		if l != nil { // a part and the rest have opposite outflows, so either bounds the doubt
			part.pushScale += l.spreads[k]
			rate += l.width * min(part.pushScale, f.profile.spread-part.pushScale)
		}
		if room := capacity - part.amount; room < safe*(rate+part.push) && rate+part.push > 0 {
			safe = max(0, room/(rate+part.push))
		}
		if room := capacity + part.amount; room < safe*(rate-part.push) && rate-part.push > 0 {
			safe = max(0, room/(rate-part.push))
		}
		if node.parent != nodes[i-1] {
			w.behind[node.parent], tree[node.parent].waiting, part = w.behind[node.parent].plus(part), true, outflow{}
		}
	}
}

// firstViolation looks closely only at the groups that are not safe until next,
// starting with the least safe.
func (w *forest) firstViolation(_ context.Context, t *tracker, next *candidate) error {
	var least *group
	for _, f := range t.groups {
		if len(f.nodes) == 1 {
			continue
		}
		if !f.cleared {
			f.safe, f.cleared = w.firstOverload(t, f, nil), true
		}
		if f.safe <= next.step && (least == nil || f.safe < least.safe) {
			least = f
		}
	}
	if least == nil {
		return nil
	}
	w.violation(t, least, next)
	for _, f := range t.groups {
		if len(f.nodes) > 1 && f.safe <= next.step && f != least {
			w.violation(t, f, next)
		}
	}
	return nil
}

func (w *forest) violation(t *tracker, f *group, next *candidate) {
	t.settle(f)
	cut, rises := int32(-1), false // the lower node of the edge, and whether its side rises
	w.eachEdge(t, f, func(k int32, part outflow, weight float64) {
		sends := part.push >= 0
		if !sends {
			part.amount, part.push = -part.amount, -part.push
		}
		if part.push <= weight || next.step == 0 {
			return
		}
		if step := t.violation(part, weight); t.precedes(step, 0, next) {
			*next = candidate{kind: Split, step: step, group: f}
			cut, rises = k, sends
		}
	})
	if cut < 0 {
		return
	}
	for i, k := range f.nodes {
		if w.marks[k] = k == cut || i > 0 && w.marks[w.nodes[k].parent]; w.marks[k] == rises {
			next.upper = append(next.upper, k)
		}
	}
	mark(w.marks, f.nodes, false)
}
