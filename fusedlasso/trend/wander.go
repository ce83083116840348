package trend

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// The constants were chosen by looking at the fits of real series.
const (
	// A series wanders if its best fit has short pieces, or leaves residuals that
	// are correlated beyond wanderCorrelation.
	wanderCorrelation = 0.25
	// A bend must then explain notableShare of the variation about a single piece,
	// or gain sureBends times what the noise calls for.
	notableShare, sureBends = 0.007, 10
	// All the bends that are dropped may explain droppedShare of that variation.
	droppedShare = 0.04
)

// keepNotable leaves a wandering series only the bends that shape it. Any
// wiggle of such a series is significant, and few are worth a row of a table.
func (c *chooser) keepNotable(ctx context.Context, variation float64) error {
	if c.best.exact || c.best.correlation <= wanderCorrelation && !c.areShort(len(c.best.bends)+1) {
		return nil
	}
	limit, perBend := c.best.rss+droppedShare*variation, bendParameters*math.Log(float64(len(c.x)))
	for cost := perBend * c.best.variance; ; {
		rho := min(c.best.correlation, c.maxCorrelation())
		next := min(2*cost, notableShare*variation, sureBends*perBend*c.best.variance*(1+rho)/(1-rho))
		if !(next > cost*(1+slightGain)) {
			return nil
		}
		cost = next
		// The bends of a zigzag cannot go one by one, but a coarser fit never had them.
		fewer := slices.DeleteFunc(slices.Clone(c.tried), func(fit candidate) bool { return len(fit.bends) > len(c.best.bends) })
		start := slices.MinFunc(fewer, func(a, b candidate) int {
			return cmp.Compare(a.rss+cost*float64(len(a.bends)), b.rss+cost*float64(len(b.bends)))
		})
		sp := c.newSpline(start.bends)
		if err := sp.refine(ctx, cost); err != nil {
			return err
		}
		fit := c.assess(sp, start.price)
		if fit.rss > limit {
			return nil
		}
		c.best, c.tried = fit, append(c.tried, fit)
	}
}
