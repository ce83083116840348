package trend

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// Rounding to a step errs by 0.29 of it. Residuals under overfitted steps have
	// followed that error, and those up to withinRounding are little more than it.
	overfitted, withinRounding = 0.2, 0.4
	// Fewer distinct values than fewestLevels are states, and show no step of rounding.
	fewestLevels = 5
	// sameValue is a difference, as a share of the data's half range, that counts as none.
	sameValue = 1e-9
)

// passOverRounding takes the simplest fit that explains rounded data, if the
// best one has followed the rounding: a bend at each carry fits a line exactly.
func (c *chooser) passOverRounding() {
	step := roundingStep(c.y) * math.Sqrt(floats.Sum(c.w)/float64(c.rows[len(c.x)]))
	if math.Sqrt(c.best.variance) >= overfitted*step {
		return
	}
	for _, fit := range c.tried {
		if len(fit.bends) < len(c.best.bends) && math.Sqrt(fit.variance) <= withinRounding*step {
			c.best = fit
		}
	}
}

// roundingStep returns the least by which the gaps between values differ from
// each other or from 0. That is next to nothing unless the values are rounded.
func roundingStep(y []float64) float64 {
	gaps := gapsBetween(y)
	if len(gaps)+1 < fewestLevels {
		return 0
	}
	return slices.Min(append(gapsBetween(gaps), slices.Min(gaps)))
}

func gapsBetween(values []float64) (gaps []float64) {
	sorted := slices.Sorted(slices.Values(values))
	for i := 1; i < len(sorted); i++ {
		if gap := sorted[i] - sorted[i-1]; gap > sameValue {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}
