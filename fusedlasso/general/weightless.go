package general

import "math"

// A group whose L1 weights are all 0 is weightless. It is treated as the limit of
// a small weight: it has a sign, which orders it among its neighbours, and once
// inactive its subgradient moves infinitely fast. So it never stays inactive alone.

// slide moves an inactive group, if it is weightless, in the given direction until
// it meets an inactive neighbour or activates.
func (t *tracker) slide(f *group, way float64) {
	if f.active || f.l1 > 0 {
		return
	}
	var nearest *group
	var edge int32
	for _, k := range f.nodes {
		for _, to := range t.links.Of(k) {
			other := t.groupOf[to.Node]
			if t.ahead(k, to, way) && !other.active && (nearest == nil || way*other.level < way*nearest.level) {
				nearest, edge = other, to.Edge
			}
		}
	}
	if nearest == nil {
		t.activate(f, way)
		return
	}
	f.level, f.heading = nearest.level, nearest.heading
	t.fuse(edge)
}

// restsAlone reports whether f is a weightless group that stands still, with no
// neighbour of another state standing at 0. It has no reason to deactivate.
func (t *tracker) restsAlone(f *group) bool {
	if f.l1 > 0 || math.Abs(f.slope) > f.slopeNoise {
		return false
	}
	for _, k := range f.nodes {
		for _, to := range t.links.Of(k) {
			g := t.groupOf[to.Node]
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
	seen := make([]bool, len(t.groupOf))
	for k, f := range t.groupOf {
		if seen[k] || f.l1 == 0 {
			continue
		}
		for _, j := range t.links.reach(int32(k), seen, func(int32, link) bool { return true }) {
			if g := t.groupOf[j]; g.l1 == 0 {
				g.sign = math.Copysign(1, g.level)
			}
		}
	}
}
