package general

import (
	"context"
	"math"
)

// A candidate is an event that would happen if nothing else happened first.
type candidate struct {
	kind EventKind
	step float64 // the time until then
	rank float64 // among events with no step, the least goes first

	edge  int32   // Fuse: an edge between the two groups
	group *group  // the other kinds
	upper []int32 // Split: the part that rises; Activate: the part of the ground
	sign  float64 // Activate: of the new coefficient
}

// A slack is a quantity that must not become negative.
type slack struct {
	value, slope           float64
	valueNoise, slopeNoise float64
}

// step returns the time until the slack is used up.
func (s slack) step() float64 {
	switch {
	case !(s.slope < -s.slopeNoise):
		return math.Inf(1)
	case s.value <= s.valueNoise:
		return 0
	}
	return s.value / -s.slope
}

// outlasts reports, without dividing, that the slack is sure to last for step.
func (s slack) outlasts(step float64) bool {
	return s.value > s.valueNoise && s.value+step*s.slope > 0
}

// precedes reports whether an event is to replace next. Of two that tie, the
// one found first stays, and the other is found again on arrival.
func (t *tracker) precedes(step, rank float64, next *candidate) bool {
	return step < next.step*(1-t.ties.tolerance) || step == 0 && rank < next.rank
}

// sides returns the groups at the ends of an edge between two.
func (t *tracker) sides(edge int32) (above, below *group) {
	ends := &t.links.edges[edge]
	lowerFirst := uint8(t.sign[edge]) >> 7
	return t.groupOf[ends[lowerFirst]], t.groupOf[ends[1-lowerFirst]]
}

// canMeet reports whether two groups can fuse. Groups in different states cannot:
// one of them is activated or deactivated first.
func canMeet(f, g *group) bool { return f.active == g.active && f.sign == g.sign }

func gapBetween(above, below *group) slack {
	return slack{
		above.level - below.level, above.slope - below.slope,
		min(above.levelNoise, below.levelNoise), min(above.slopeNoise, below.slopeNoise),
	}
}

// hittingTime looks for neighbouring groups whose levels meet. It also drops the
// edges that have fused from the list.
func (t *tracker) hittingTime(next *candidate) {
	between := t.edges[:0]
	for _, e := range t.edges {
		if t.sign[e] == 0 {
			t.listed[e] = false
			continue
		}
		between = append(between, e)
		above, below := t.sides(e)
		if (slack{value: above.level - below.level, slope: above.slope - below.slope, valueNoise: above.levelNoise}).outlasts(next.step) || !canMeet(above, below) {
			continue
		}
		if step, rank := t.closing(gapBetween(above, below), above.heading-below.heading); t.precedes(step, rank, next) {
			*next = candidate{kind: Fuse, step: step, rank: rank, edge: e}
		}
	}
	t.edges = between
}

// distanceFromZero is the slack of an active group with a sign.
func (f *group) distanceFromZero() slack {
	return slack{f.sign * f.level, f.sign * f.slope, f.levelNoise, f.slopeNoise}
}

// deactivationTime looks for active groups whose coefficient reaches 0.
func (t *tracker) deactivationTime(next *candidate) {
	if t.lambda1 == 0 {
		return
	}
	for _, f := range t.groups {
		if f.sign == 0 || f.distanceFromZero().outlasts(next.step) || t.restsAlone(f) {
			continue
		}
		if step, rank := t.closing(f.distanceFromZero(), f.sign*f.heading); t.precedes(step, rank, next) {
			*next = candidate{kind: Deactivate, step: step, rank: rank, group: f}
		}
	}
}

// room is the slack of an inactive group on one side.
func (t *tracker) room(f *group, sign float64) slack {
	return slack{t.lambda1 - sign*f.level, t.rate1 - sign*f.slope, f.levelNoise, f.slopeNoise}
}

// activationTime looks for inactive groups whose subgradient reaches 1 or -1.
func (t *tracker) activationTime(next *candidate) {
	if t.ground != nil {
		t.ground.activationTime(t, next)
	}
	if t.lambda1 == 0 || t.ground != nil {
		return
	}
	for _, f := range t.groups {
		if f.active || t.room(f, 1).outlasts(next.step) && t.room(f, -1).outlasts(next.step) {
			continue
		}
		for _, sign := range [...]float64{1, -1} {
			room := t.room(f, sign)
			if step := room.step(); t.precedes(step, room.slope, next) {
				*next = candidate{kind: Activate, step: step, rank: room.slope, group: f, sign: sign}
			}
		}
	}
}

// violationTime looks for a group whose edges can no longer carry the flow that
// holds it together.
func (t *tracker) violationTime(ctx context.Context, next *candidate) error {
	if t.cuts == nil || next.step == 0 {
		return nil
	}
	return t.cuts.firstViolation(ctx, t, next)
}

// violation returns the time until a part of a group must send more than the
// edges of its cut can carry, which is lambda2 times their weight.
func (t *tracker) violation(part outflow, weight float64) float64 {
	return slack{
		t.lambda2*weight - part.amount, weight - part.push,
		t.ties.tolerance * (t.lambda2*weight + part.amountScale), t.ties.tolerance * (weight + part.pushScale),
	}.step()
}
