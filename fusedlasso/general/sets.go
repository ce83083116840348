package general

import (
	"math"
	"slices"
)

// fuse joins the sets at the ends of an edge, and returns the joined set.
func (t *tracker) fuse(edge int) *set {
	ends := t.links.edges[edge]
	kept, gone := t.setOf[ends[0]], t.setOf[ends[1]]
	t.history.record(t, Fuse, kept.active, ends, [2]int{len(kept.nodes), len(gone.nodes)})
	if len(kept.nodes) < len(gone.nodes) {
		kept, gone = gone, kept
	}
	for _, k := range gone.nodes {
		for _, to := range t.links.incident[k] {
			if t.setOf[to.other] == kept {
				t.setSign(to.edge, 0)
			}
		}
	}
	for _, k := range gone.nodes {
		t.setOf[k] = kept
	}
	// The levels differ by rounding at most; the set that matters less to the fit gives way.
	length := math.Hypot(kept.length, gone.length)
	if gone.length > kept.length {
		kept.level = gone.level
	}
	kept.nodes, kept.length = append(kept.nodes, gone.nodes...), length
	kept.l1 += gone.l1
	i := slices.Index(t.sets, gone)
	t.sets = slices.Delete(t.sets, i, i+1)
	if kept.active {
		t.system.merge(kept, gone)
		t.unsolved = true
	}
	return kept
}

// split divides f into the given nodes, which rise, and the rest.
func (t *tracker) split(f *set, nodes []int) {
	upper := *f
	upper.nodes = nodes
	for _, k := range nodes {
		t.setOf[k] = &upper
	}
	var ends [2]int
	for _, k := range nodes {
		for _, to := range t.links.incident[k] {
			if t.setOf[to.other] == f {
				t.setSign(to.edge, to.direction)
				ends = [2]int{k, to.other}
			}
		}
	}
	f.nodes = slices.DeleteFunc(f.nodes, func(k int) bool { return t.setOf[k] != f })
	t.history.record(t, Split, f.active, ends, [2]int{len(upper.nodes), len(f.nodes)})
	t.sets = append(t.sets, &upper)
	t.measure(f)
	t.measure(&upper)
	if f.active {
		t.system.remove(f)
		t.system.add(f)
		t.system.add(&upper)
		t.unsolved = true
	}
	t.slide(&upper, 1)
	t.slide(f, -1)
}

// activate frees the coefficient of f to leave 0 with the given sign.
func (t *tracker) activate(f *set, sign float64) {
	f = t.absorb(f, sign)
	t.history.record(t, Activate, true, [2]int{slices.Min(f.nodes), -1}, [2]int{len(f.nodes), 0})
	f.active, f.sign, f.level, f.heading = true, sign, 0, 0
	t.system.add(f)
	t.unsolved = true
}

// deactivate holds the coefficient of f at 0.
func (t *tracker) deactivate(f *set) {
	direction := -f.sign
	f = t.absorb(f, direction)
	t.history.record(t, Deactivate, false, [2]int{slices.Min(f.nodes), -1}, [2]int{len(f.nodes), 0})
	t.system.remove(f)
	f.active, f.sign, f.level, f.heading = false, 0, f.sign*t.lambda1, 0
	t.unsolved = true
	t.slide(f, direction)
}

// absorb fuses f with the neighbours in its own state that it would pass by
// changing state in the given direction. They have reached the threshold too.
func (t *tracker) absorb(f *set, direction float64) *set {
	for _, k := range f.nodes {
		for _, to := range t.links.incident[k] {
			other := t.setOf[to.other]
			if t.ahead(to, direction) && other.active == f.active && other.sign == f.sign {
				return t.absorb(t.fuse(to.edge), direction)
			}
		}
	}
	return f
}

// ahead reports whether a link leads to a set that lies in the given direction.
func (t *tracker) ahead(to link, direction float64) bool {
	return float64(t.sign[to.edge]*to.direction)*direction < 0
}

// setSign moves an edge into or out of a set. Its flow is at capacity at that
// moment, and starts or stops being part of its ends' outflow.
func (t *tracker) setSign(edge int, sign int8) {
	ends := t.links.edges[edge]
	flow := float64(t.sign[edge]-sign) * t.lambda2 * t.links.weights[edge]
	t.flows[ends[0]].amount += flow
	t.flows[ends[1]].amount -= flow
	t.sign[edge] = sign
}

// measure gives a new set its length and weight, and clears the rounding that keeps its
// outflows from summing to 0.
func (t *tracker) measure(f *set) {
	var squares, l1, amount float64
	for _, k := range f.nodes {
		squares += t.gram.rows[k].hi[k]
		l1 += t.gram.l1[k]
		amount += t.flows[k].amount
	}
	f.length, f.l1 = math.Sqrt(squares), l1
	for _, k := range f.nodes {
		t.flows[k].amount -= amount / float64(len(f.nodes))
	}
}
