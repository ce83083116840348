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

	edge  int     // Fuse: an edge between the two sets
	set   *set    // the other kinds
	upper []int   // Split: the part that rises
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

// precedes reports whether an event is to replace next. Of two that tie, the
// one found first stays, and the other is found again on arrival.
func (t *tracker) precedes(step, rank float64, next *candidate) bool {
	return step < next.step*(1-t.ties.tolerance) || step == 0 && rank < next.rank
}

// hittingTime looks for neighbouring sets whose levels meet. Sets in different
// states cannot: one of them is activated or deactivated first.
func (t *tracker) hittingTime(next *candidate) {
	for e, sign := range t.sign {
		if sign == 0 {
			continue
		}
		above, below := t.setOf[t.links.edges[e][0]], t.setOf[t.links.edges[e][1]]
		if above.active != below.active || above.sign != below.sign {
			continue
		}
		if sign < 0 {
			above, below = below, above
		}
		gap := slack{
			above.level - below.level, above.slope - below.slope,
			min(above.levelNoise, below.levelNoise), min(above.slopeNoise, below.slopeNoise),
		}
		if step, rank := t.closing(gap, above.heading-below.heading); t.precedes(step, rank, next) {
			*next = candidate{kind: Fuse, step: step, rank: rank, edge: e}
		}
	}
}

// deactivationTime looks for active sets whose coefficient reaches 0.
func (t *tracker) deactivationTime(next *candidate) {
	for _, f := range t.system.sets {
		if f.sign == 0 || t.restsAlone(f) {
			continue
		}
		size := slack{f.sign * f.level, f.sign * f.slope, f.levelNoise, f.slopeNoise}
		if step, rank := t.closing(size, f.sign*f.heading); t.precedes(step, rank, next) {
			*next = candidate{kind: Deactivate, step: step, rank: rank, set: f}
		}
	}
}

// activationTime looks for inactive sets whose subgradient reaches 1 or -1.
func (t *tracker) activationTime(next *candidate) {
	for _, f := range t.sets {
		if f.active {
			continue
		}
		for _, sign := range [...]float64{1, -1} {
			room := slack{t.lambda1 - sign*f.level, t.rate1 - sign*f.slope, f.levelNoise, f.slopeNoise}
			if step := room.step(); t.precedes(step, room.slope, next) {
				*next = candidate{kind: Activate, step: step, rank: room.slope, set: f, sign: sign}
			}
		}
	}
}

// violationTime looks for a set whose edges can no longer carry the flow that
// holds it together.
func (t *tracker) violationTime(ctx context.Context, next *candidate) error {
	if t.cuts == nil || next.step == 0 {
		return nil
	}
	return t.cuts.firstViolation(ctx, t, next)
}

// violation returns the time until a part of a set must send more than the
// edges of its cut can carry, which is lambda2 times their weight.
func (t *tracker) violation(part outflow, weight float64) float64 {
	return slack{
		t.lambda2*weight - part.amount, weight - part.push,
		t.ties.tolerance * (t.lambda2*weight + part.amountScale), t.ties.tolerance * (weight + part.pushScale),
	}.step()
}
