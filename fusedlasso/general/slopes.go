package general

import (
	"context"
	"math"
)

// differentiate finds the slope of every set's level and the push on every node.
func (t *tracker) differentiate(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	t.sumBoundaries()
	if t.unsolved {
		if err := t.solveActiveSlopes(ctx); err != nil {
			return err
		}
	}
	t.distributePushes()
	return nil
}

// sumBoundaries starts each push with the edges to other sets.
func (t *tracker) sumBoundaries() {
	for k := range t.flows {
		t.flows[k].push, t.flows[k].pushScale = 0, 0
	}
	for e, sign := range t.sign {
		if sign != 0 {
			ends, w := t.links.edges[e], t.links.weights[e]
			u, v := &t.flows[ends[0]], &t.flows[ends[1]]
			u.push, u.pushScale = u.push-float64(sign)*w, u.pushScale+w
			v.push, v.pushScale = v.push+float64(sign)*w, v.pushScale+w
		}
	}
	for _, f := range t.sets {
		f.boundary = 0
		for _, k := range f.nodes {
			f.boundary -= t.flows[k].push
		}
	}
}

// penaltySlope returns how fast the penalties' gradient at an active set grows.
func (t *tracker) penaltySlope(f *set) float64 {
	return t.rate1*f.sign*f.l1 + t.rate2*f.boundary
}

func (t *tracker) solveActiveSlopes(ctx context.Context) error {
	rhs := newVector(len(t.system.sets), false)
	for i, f := range t.system.sets {
		rhs.hi[i] = -t.penaltySlope(f)
	}
	if err := t.system.solve(ctx, rhs); err != nil {
		return err
	}
	for i, f := range t.system.sets {
		f.slope = t.system.solution[i]
	}
	t.unsolved = false
	t.history.bend()
	return nil
}

// distributePushes adds the loss to the pushes, and balances them in each set.
// What an inactive set's pushes sum to moves its subgradient; for an active set
// that sum is only rounding.
func (t *tracker) distributePushes() {
	levelScale, slopeScale := t.activeScales()
	pullScale := slopeScale
	if t.gram.precise {
		pullScale *= math.Sqrt(epsilon)
	}
	for _, f := range t.sets {
		var total outflow
		for _, k := range f.nodes {
			o, pull := &t.flows[k], t.system.pull.at(k)
			o.push -= pull
			o.pushScale += math.Abs(pull) + pullScale*t.gram.lengths[k]
			o.amountScale = math.Abs(o.amount)
			total.add(*o)
		}
		size := f.l1
		if f.active {
			size = float64(len(f.nodes))
		}
		meanPush, meanScale := total.push/size, total.pushScale/size
		for _, k := range f.nodes {
			share := 1.0
			if !f.active {
				share = t.gram.l1[k]
			}
			t.flows[k].push -= share * meanPush
			t.flows[k].pushScale += share * meanScale
		}
		if f.active {
			f.levelNoise, f.slopeNoise = t.ties.tolerance*levelScale/f.length, t.ties.tolerance*slopeScale/f.length
		} else {
			f.slope = meanPush
			f.levelNoise, f.slopeNoise = t.ties.tolerance*min(t.lambda1, t.maxLambda1), t.ties.tolerance*meanScale
		}
	}
}

// activeScales returns the largest contribution of a set to the fitted values,
// and to their slope. Rounding is relative to these, not to each coefficient.
func (t *tracker) activeScales() (level, slope float64) {
	level = t.gram.explained
	for _, f := range t.system.sets {
		level = max(level, f.length*math.Abs(f.level))
		slope = max(slope, f.length*math.Abs(f.slope))
	}
	return level, slope
}
