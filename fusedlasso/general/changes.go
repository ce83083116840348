package general

import (
	"math"
	"slices"
)

// fuse joins the groups at the ends of an edge, and returns the joined group.
func (t *tracker) fuse(edge int32) *group {
	ends := t.links.edges[edge]
	kept, gone := t.groupOf[ends[0]], t.groupOf[ends[1]]
	t.alter(kept)
	t.alter(gone)
	t.history.record(t, Fuse, kept.active, ends, [2]int{len(kept.nodes), len(gone.nodes)})
	if len(kept.nodes) < len(gone.nodes) {
		kept, gone = gone, kept
	}
	if kept.active {
		t.system.merge(kept, gone)
		t.bend()
	}
	for _, k := range gone.nodes {
		for _, to := range t.links.Of(k) {
			if t.groupOf[to.Node] == kept {
				t.setSign(to.Edge, 0)
			}
		}
	}
	for _, k := range gone.nodes {
		t.groupOf[k] = kept
	}
	// The levels differ by rounding at most; the group that matters less to the fit gives way.
	if gone.length > kept.length {
		kept.level = gone.level
	}
	kept.nodes, kept.length = t.cuts.join(kept.nodes, gone.nodes), math.Hypot(kept.length, gone.length)
	kept.l1, kept.pulled = kept.l1+gone.l1, min(kept.pulled, gone.pulled)
	i := slices.Index(t.groups, gone)
	t.groups, t.count = slices.Delete(t.groups, i, i+1), t.count-1
	return kept
}

// split divides f into the given nodes, which rise, and the rest.
func (t *tracker) split(f *group, nodes []int32) {
	t.alter(f)
	if f.active {
		t.system.remove(f)
		t.bend()
	}
	upper := new(*f)
	upper.nodes = nodes
	for _, k := range nodes {
		t.groupOf[k] = upper
	}
	var ends [2]int
	for _, k := range nodes {
		for _, to := range t.links.Of(k) {
			if t.groupOf[to.Node] == f {
				t.setSign(to.Edge, direction(k, to))
				ends = [2]int{int(k), int(to.Node)}
			}
		}
	}
	f.nodes = slices.DeleteFunc(f.nodes, func(k int32) bool { return t.groupOf[k] != f })
	t.history.record(t, Split, f.active, ends, [2]int{len(upper.nodes), len(f.nodes)})
	t.groups, t.count = append(t.groups, upper), t.count+1
	for _, part := range [...]*group{f, upper} {
		t.measure(part)
		if part.active {
			t.system.add(part)
		}
	}
	t.slide(upper, 1)
	t.slide(f, -1)
}

// activate frees the coefficient of f to leave 0 with the given sign.
func (t *tracker) activate(f *group, sign float64) {
	f = t.absorb(f, sign)
	t.setState(f, Activate, sign, 0)
	t.system.add(f)
}

// deactivate holds the coefficient of f at 0.
func (t *tracker) deactivate(f *group) {
	sign := f.sign
	f = t.absorb(f, -sign)
	t.setState(f, Deactivate, 0, sign*t.lambda1)
	t.system.remove(f)
	if t.ground != nil {
		t.ground.absorb(t, f, sign)
	} else {
		t.slide(f, -sign)
	}
}

func (t *tracker) setState(f *group, kind EventKind, sign, level float64) {
	t.alter(f)
	t.bend()
	t.history.record(t, kind, kind == Activate, [2]int{int(slices.Min(f.nodes)), -1}, [2]int{len(f.nodes), 0})
	for _, k := range f.nodes {
		t.note(len(t.sign)+int(k), state(f.sign), state(sign))
	}
	f.active, f.sign, f.level, f.heading = kind == Activate, sign, level, 0
}

// absorb fuses f with the neighbours in its own state that it would pass by
// changing state in the given direction. They have reached the threshold too.
func (t *tracker) absorb(f *group, way float64) *group {
	for _, k := range f.nodes {
		for _, to := range t.links.Of(k) {
			if other := t.groupOf[to.Node]; t.ahead(k, to, way) && other.active == f.active && other.sign == f.sign {
				return t.absorb(t.fuse(to.Edge), way)
			}
		}
	}
	return f
}

// ahead reports whether a link leads to a group that lies in the given direction.
func (t *tracker) ahead(from int32, to link, way float64) bool {
	return float64(t.sign[to.Edge]*direction(from, to))*way < 0
}

// alter readies a group for a change.
func (t *tracker) alter(f *group) {
	t.wakeAround(f)
	t.settle(f)
	t.changes++
	f.altered, f.changed = true, t.changes
}

// bend notes that the active groups have changed.
func (t *tracker) bend() {
	t.unsolved = true
	t.history.bend()
}

// note keeps account of a change in the state of an edge or, after those, a node.
func (t *tracker) note(index int, from, to state) {
	t.ties.change(index, from, to)
	t.history.change(index, to)
}

// setSign moves an edge into or out of a group. Its flow is at capacity at that
// moment, and starts or stops being part of its ends' outflow.
func (t *tracker) setSign(edge int32, sign int8) {
	ends := t.links.edges[edge]
	flow := float64(t.sign[edge]-sign) * t.lambda2 * t.links.weights[edge]
	t.flows[ends[0]].amount += flow
	t.flows[ends[1]].amount -= flow
	t.note(int(edge), t.sign[edge], sign)
	t.sign[edge], t.moved = sign, append(t.moved, int32(ends[0]), int32(ends[1]))
	t.list(edge)
}

// list makes sure that an edge between two groups is in t.edges.
func (t *tracker) list(edge int32) {
	if t.sign[edge] != 0 && !t.listed[edge] {
		t.edges, t.listed[edge] = append(t.edges, edge), true
	}
}

// measure gives a new group its length and weight, and clears the rounding that
// keeps its outflows from summing to 0.
func (t *tracker) measure(f *group) {
	var squares, l1, amount float64
	for _, k := range f.nodes {
		squares += t.lengths[k] * t.lengths[k]
		l1 += t.l1[k]
		amount += t.flows[k].amount
	}
	f.length, f.l1, amount = math.Sqrt(squares), l1, amount/f.size()
	for _, k := range f.nodes {
		t.flows[k] = outflow{amount: t.flows[k].amount - amount}
	}
}
