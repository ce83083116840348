package general

import "context"

// A cutFinder finds the next violation time.
type cutFinder interface {
	// firstViolation replaces next by a split, if one comes before it.
	firstViolation(ctx context.Context, t *tracker, next *candidate) error
}

// newCutFinder picks the fastest finder for a graph.
func newCutFinder(l *links) (cutFinder, error) {
	if f := newForest(l); f != nil {
		return f, nil
	}
	return newNetwork(l)
}

// forest serves a graph without cycles. There the flow through an edge is the
// sum of the outflows behind it, so one pass checks every cut.
type forest struct {
	order    []int  // every node after its parent
	toParent []link // by node; the edge of a root is -1
	behind   []outflow
}

// newForest returns nil if the graph has a cycle.
func newForest(l *links) *forest {
	n := len(l.incident)
	f := &forest{toParent: make([]link, n), behind: make([]outflow, n)}
	seen, trees := make([]bool, n), 0
	for root := range n {
		if seen[root] {
			continue
		}
		trees++
		f.toParent[root].edge = -1
		f.order = append(f.order, l.reach(root, seen, func(from int, to link) bool {
			f.toParent[to.other] = link{edge: to.edge, other: from}
			return true
		})...)
	}
	if len(l.edges) != n-trees {
		return nil
	}
	return f
}

func (f *forest) firstViolation(_ context.Context, t *tracker, next *candidate) error {
	copy(f.behind, t.flows)
	top, cut := -1, -1 // a node of the part that rises, and the edge that it leaves by
	for i := len(f.order) - 1; i >= 0; i-- {
		k := f.order[i]
		up := f.toParent[k]
		if up.edge < 0 || t.sign[up.edge] != 0 {
			continue
		}
		part, rising := f.behind[k], k
		f.behind[up.other].add(part)
		if part.push < 0 {
			part.amount, part.push, rising = -part.amount, -part.push, up.other
		}
		if step := t.violation(part, t.links.weights[up.edge]); next.step > 0 && t.precedes(step, 0, next) {
			*next = candidate{kind: Split, step: step, set: t.setOf[k]}
			top, cut = rising, up.edge
		}
	}
	if top >= 0 {
		next.upper = t.links.reach(top, make([]bool, len(f.order)), func(_ int, to link) bool {
			return to.edge != cut && t.sign[to.edge] == 0
		})
	}
	return nil
}
