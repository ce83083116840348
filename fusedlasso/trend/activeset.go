package trend

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// rounding is the relative error allowed for in a sum.
	rounding = 0x1p-50
	// accuracy is the error in the values, as a share of the data's half range,
	// beyond which a solution is refused.
	accuracy = 1e-8
	// stillness is the movement of the values that counts as none.
	stillness = accuracy / 1000
	// firstReach is the number of pieces over which one bend is at first taken
	// to influence another. It affects only the speed.
	firstReach = 1
	// maxStalls bounds the rounds that gain nothing, which rounding alone causes.
	maxStalls = 200
)

var errPrecision = errors.New("the positions or weights are too uneven to fit this degree accurately: make nearly equal positions equal, or lower the degree")

// minimise finds the exact solution at a price for each unit of bend, starting
// from the spline's bends. It is an active-set method: add bends where the dual
// solution exceeds the price, refit, and drop those that turn the wrong way.
//
// Distant bends hardly interact, so many are dropped at once. Whenever that
// fails to lower the objective, "distant" is widened, until the method is the
// classical one of Lawson and Hanson, which cannot cycle.
func (sp *spline) minimise(ctx context.Context, price float64) error {
	reach := firstReach
	if _, _, err := sp.admit(ctx, sp.plainBends(price), price, reach); err != nil {
		return err
	}
	for stalls := 0; stalls < maxStalls; {
		if wanted := sp.violations(price, false); len(wanted) > 0 {
			moved, gain, err := sp.admit(ctx, wanted, price, reach)
			if err != nil {
				return err
			}
			if gain > 0 && moved > stillness {
				continue
			}
			if stalls++; reach < len(sp.pieces) || moved > stillness {
				reach = min(4*reach, len(sp.x))
				continue
			}
		}
		// Beside heavy points or wide gaps the dual's rounding can hide a bend that
		// matters to light or close ones. A fit with that bend settles the doubt.
		doubtful := sp.violations(price, true)
		if len(doubtful) == 0 {
			return sp.checkPrecision()
		}
		trial := &spline{series: sp.series, pieces: slices.Clone(sp.pieces), values: slices.Clone(sp.values)}
		moved, _, err := trial.admit(ctx, doubtful, price, reach)
		if err != nil {
			return err
		}
		if moved <= accuracy/10 {
			return sp.checkPrecision()
		}
		*sp, stalls, reach = *trial, stalls+1, min(4*reach, len(sp.x))
	}
	return errPrecision
}

// admit adds bends, refits until all turn the right way, and evaluates the result.
func (sp *spline) admit(ctx context.Context, wanted []violation, price float64, reach int) (moved, gain float64, err error) {
	sp.insert(wanted)
	for reversed := true; reversed; reversed = sp.dropReversed(reach) {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		sp.fit(price)
	}
	if moved, gain = sp.evaluate(); math.IsNaN(gain) {
		err = errPrecision
	}
	return moved, gain, err
}

func (sp *spline) checkPrecision() error {
	if sp.largestTerm*rounding < accuracy {
		return nil
	}
	return errPrecision
}

// dropReversed moves the held bends towards the fitted ones, each until the
// first within reach vanishes. It removes those, and reports whether there were any.
func (sp *spline) dropReversed(reach int) bool {
	vanishesAt := func(p *piece) float64 {
		if size := p.sign * p.bend; size < 0 {
			return p.held / (p.held - size)
		}
		return math.Inf(1)
	}
	// A piece's neighbourhood is its block of reach pieces and the two beside it.
	steps := slices.Repeat([]float64{1}, len(sp.pieces)/reach+3)
	for j := range sp.pieces {
		if step := vanishesAt(&sp.pieces[j]); step < 1 {
			around := steps[j/reach:][:3]
			around[0], around[1], around[2] = min(around[0], step), min(around[1], step), min(around[2], step)
		}
	}
	kept, count := 0, len(sp.pieces)
	for j := range sp.pieces {
		if p, step := &sp.pieces[j], steps[j/reach+1]; vanishesAt(p) > step {
			p.held = max(p.held+step*(p.sign*p.bend-p.held), 0)
			if kept < j {
				sp.pieces[kept] = *p
			}
			kept++
		}
	}
	sp.pieces = sp.pieces[:kept]
	return kept < count
}

// insert adds a bend for each violation.
func (sp *spline) insert(found []violation) {
	merged := slices.Grow(sp.spare[:0], len(sp.pieces)+len(found))
	for j := range sp.pieces {
		merged = append(merged, sp.pieces[j])
		for next, _ := sp.after(j); len(found) > 0 && found[len(found)-1].origin < next; found = found[:len(found)-1] {
			v := found[len(found)-1]
			merged = append(merged, piece{origin: v.origin, sign: v.sign})
		}
	}
	sp.pieces, sp.spare = merged, sp.pieces
}
