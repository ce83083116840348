package general

import (
	"context"
	"math"
	"slices"
)

// differentiate finds the slope of every group's level and the push on every
// node. Unless the active groups have changed, only the altered groups need it.
func (t *tracker) differentiate(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	t.sumBoundaries()
	solved := t.unsolved
	if solved {
		if err := t.solveSlopes(ctx); err != nil {
			return err
		}
	}
	levelScale, slopeScale := t.activeScales()
	slopeScale, pullScale := t.system.noise(slopeScale, t.ties.cycled())
	if t.ground != nil && solved {
		t.ground.push(t, pullScale)
	}
	tolerance := t.ties.tolerance
	inactiveNoise := tolerance * min(t.lambda1, t.maxLambda1)
	for _, f := range t.groups {
		if solved || f.stale {
			t.distributePushes(f, pullScale)
		}
		if f.active {
			relative := tolerance / f.length
			f.levelNoise, f.slopeNoise = relative*levelScale, relative*slopeScale
		} else {
			f.levelNoise, f.slopeNoise = inactiveNoise, tolerance*f.pushScale
		}
	}
	return nil
}

// sumBoundaries finds the drives of the altered groups.
func (t *tracker) sumBoundaries() {
	slices.Sort(t.moved)
	for _, k := range slices.Compact(t.moved) {
		t.borders[k].signed, t.borders[k].whole = t.links.border(k, t.sign)
	}
	t.moved = t.moved[:0]
	for _, f := range t.groups {
		if f.altered {
			boundary := 0.0
			for _, k := range f.nodes {
				boundary += t.borders[k].signed
			}
			f.boundary, f.drive = boundary, -(t.rate1*f.sign*f.l1 + t.rate2*boundary)
			f.altered, f.stale = false, true
		}
	}
}

// settle brings the outflows of f up to the present.
func (t *tracker) settle(f *group) {
	if lag := f.lag; lag != 0 {
		for _, k := range f.nodes {
			o := &t.flows[k]
			o.amount += lag * o.push
			o.amountScale = math.Abs(o.amount)
		}
		f.lag = 0
	}
}

// distributePushes finds the pushes in a group, and balances them. What those of
// an inactive group sum to moves its subgradient; in an active group that sum is
// rounding, or the ridge.
func (t *tracker) distributePushes(f *group, pullScale float64) {
	lag := f.lag
	f.stale, f.cleared, f.lag = false, false, 0
	if len(f.nodes) == 1 {
		if k := f.nodes[0]; !f.active {
			pull, perWeight := t.system.pull(f)[k], 1/f.l1
			f.slope, f.pushScale = -(f.boundary+pull)*perWeight, (t.borders[k].whole+math.Abs(pull)+pullScale*f.length)*perWeight
		}
		return
	}
	var push, scale float64
	pulls, flows, borders, lengths := t.system.pull(f), t.flows, t.borders, t.lengths
	for _, k := range f.nodes {
		o, b, pull := &flows[k], borders[k], pulls[k]
		amount := o.amount + lag*o.push
		*o = outflow{amount, -b.signed - pull, math.Abs(amount), b.whole + math.Abs(pull) + pullScale*lengths[k]}
		push, scale = push+o.push, scale+o.pushScale
	}
	if f.active {
		push, scale = push/f.size(), scale/f.size()
		for _, k := range f.nodes {
			o := &flows[k]
			o.push, o.pushScale = o.push-push, o.pushScale+scale
		}
		return
	}
	push, scale = push/f.l1, scale/f.l1
	f.slope, f.pushScale = push, scale
	for _, k := range f.nodes {
		o, weight := &flows[k], t.l1[k]
		o.push, o.pushScale = o.push-weight*push, o.pushScale+weight*scale
	}
}

// activeScales returns the largest contribution of a group to the fitted values,
// and to their slope. Rounding is relative to these, not to each coefficient.
func (t *tracker) activeScales() (level, slope float64) {
	level, slope = max(t.explained, t.watch.levelScale), t.watch.slopeScale
	for _, f := range t.groups {
		if !f.active {
			continue
		}
		if size := f.length * math.Abs(f.level); size > level {
			level = size
		}
		if size := f.length * math.Abs(f.slope); size > slope {
			slope = size
		}
	}
	return level, slope
}
