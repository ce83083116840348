package general

import "math"

// A set whose L1 weights are all 0 is weightless. It is treated as the limit of
// a small weight: it has a sign, which orders it among its neighbours, and once
// inactive its subgradient moves infinitely fast. So it never stays inactive alone.

// slide moves an inactive set, if it is weightless, in the given direction until
// it meets an inactive neighbour or activates.
func (t *tracker) slide(f *set, direction float64) {
	if f.active || f.l1 > 0 {
		return
	}
	var nearest *set
	edge := -1
	for _, k := range f.nodes {
		for _, to := range t.links.incident[k] {
			other := t.setOf[to.other]
			if t.ahead(to, direction) && !other.active && (nearest == nil || direction*other.level < direction*nearest.level) {
				nearest, edge = other, to.edge
			}
		}
	}
	if nearest == nil {
		t.activate(f, direction)
		return
	}
	f.level, f.heading = nearest.level, nearest.heading
	t.fuse(edge)
}

// restsAlone reports whether f is a weightless set that stands still, with no
// neighbour of another state standing at 0. It has no reason to deactivate.
func (t *tracker) restsAlone(f *set) bool {
	if f.l1 > 0 || math.Abs(f.slope) > f.slopeNoise {
		return false
	}
	for _, k := range f.nodes {
		for _, to := range t.links.incident[k] {
			g := t.setOf[to.other]
			if !g.active || g.sign != f.sign && math.Abs(g.level) <= g.levelNoise && math.Abs(g.slope) <= g.slopeNoise {
				return false
			}
		}
	}
	return true
}

// signWeightless gives a sign to the weightless variables that edges connect to
// a weighted one. The others cross 0 with no event.
func (t *tracker) signWeightless() {
	seen := make([]bool, len(t.setOf))
	for k, f := range t.setOf {
		if seen[k] || f.l1 == 0 {
			continue
		}
		for _, j := range t.links.reach(k, seen, func(int, link) bool { return true }) {
			if g := t.setOf[j]; g.l1 == 0 {
				g.sign = math.Copysign(1, g.level)
			}
		}
	}
}
