package general

import (
	"errors"
	"fmt"
	"math"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

// Options adjusts a fit. The zero value gives the whole path of the loss as it
// is written, with no intercept.
type Options struct {
	// Intercept adds a constant term, which no penalty touches.
	Intercept bool

	// Standardize penalises each coefficient times the spread of its column: the
	// root mean square, about the mean if there is an intercept. The fusion
	// penalty then pulls together effects per unit of spread, so the coefficients
	// of a group, which are reported in the units of X, are equal only where
	// their columns spread equally. Leave it off for columns with a common unit,
	// such as a spectrum.
	Standardize bool

	// Ridge adds Ridge/2 * |b|^2 to the loss. That makes the solution unique and
	// its path continuous when X does not have full column rank. Covariates (see
	// L1Weights) are left out of |b|.
	Ridge float64

	// MaxLambda2 stops the path there; 0 is the whole path.
	MaxLambda2 float64

	// Progress, if set, is told the fraction of the work that is done. It rises
	// to 1, and calls never overlap.
	Progress func(fraction float64)

	// Weights multiplies each row's squared residual by a positive number; nil
	// means 1 for all. Means, spreads, the residual sum of squares and the errors
	// of cross-validation are weighted likewise. BIC still counts each row once.
	Weights []float64

	// L1Weights multiplies lambda1 for each column; nil means 1 for all. A column
	// with the weight 0 and no edge is a covariate: it is under no penalty, not
	// even Ridge, so its units do not matter.
	L1Weights []float64
}

const ridgeOption, standardizeOption = option.Name("Ridge"), option.Name("Standardize")

// Weights outside these magnitudes could take the sums of squares out of range.
const smallestWeight, largestWeight = 1e-60, 1e60

func (o Options) check(rows, columns int) error {
	if err := validate.Lambda(ridgeOption.String(), o.Ridge); err != nil {
		return err
	}
	if o.Ridge > largestScale*largestScale || o.Ridge > 0 && o.Ridge < smallestScale*smallestScale {
		return option.Errorf("%v is %g: it must be 0, or between %g and %g", ridgeOption, o.Ridge, smallestScale*smallestScale, largestScale*largestScale)
	}
	if !(o.MaxLambda2 >= 0) {
		return option.Errorf("%v is %v: it must not be negative or NaN", option.Name("MaxLambda2"), o.MaxLambda2)
	}
	if err := validate.Weights(o.Weights, rows); err != nil {
		return err
	}
	if o.L1Weights != nil && len(o.L1Weights) != columns {
		return fmt.Errorf("there are %d L1 weights for %d columns", len(o.L1Weights), columns)
	}
	return errors.Join(checkRange("the weight of row", o.Weights), checkRange("the L1 weight of column", o.L1Weights))
}

func checkRange(what string, weights []float64) error {
	for i, w := range weights {
		if err := validate.Lambda(what, w); err != nil {
			return validate.Lambda(fmt.Sprint(what, " ", i), w)
		}
		if w != 0 && (w < smallestWeight || w > largestWeight) {
			return fmt.Errorf("%s %d is %g: rescale the weights to between %g and %g", what, i, w, smallestWeight, largestWeight)
		}
	}
	return nil
}

// end returns the lambda2 at which the path stops.
func (o Options) end() float64 {
	if o.MaxLambda2 == 0 {
		return math.Inf(1)
	}
	return o.MaxLambda2
}
