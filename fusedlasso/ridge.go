package fusedlasso

import (
	"errors"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/internal/display"
)

// ridgeShare, of a predictor's mean sum of squares, makes the solution unique and hardly shrinks it.
const ridgeShare = 1e-8

// swampingShare is a given ridge that is worth a warning.
const swampingShare = 0.05

// withRidge fits with the ridge that was given, or with one in the data's own
// units if the predictors need one.
func (d *design) withRidge(fit func() (*Fit, error)) (*Fit, error) {
	if d.ridge == 0 && (len(d.terms) > len(d.y) || len(d.terms) == len(d.y) && d.hasIntercept) {
		d.ridge, d.isRidgeChosen = ridgeShare*d.meanSquares(), true
	}
	f, err := fit()
	if size := d.meanSquares(); err == nil && d.ridge > swampingShare*size {
		f.data.notef("%v swamps the data: it is %.2g times a predictor's sum of squares, and shrinks the coefficients; without it, a small one is chosen if need be",
			ridgeOption.To(d.ridge), d.ridge/size)
	}
	if rank, ok := errors.AsType[*general.RankError](err); ok && d.ridge == 0 && rank.Ridge > 0 {
		d.ridge, d.isRidgeChosen = ridgeShare*d.meanSquares(), true
		if f, err = fit(); err == nil && rank.Column >= 0 {
			f.data.notef("the predictor %q is constant, or all but a combination of others: its coefficient is not determined by the data", display.Clip(d.terms[rank.Column].name()))
		}
	}
	return f, err
}

// meanSquares is the size of the predictors as the ridge sees them.
func (d *design) meanSquares() float64 {
	total := 0.0
	if d.isStandardized {
		for i := range d.y {
			if total++; d.weights != nil {
				total += d.weights[i] - 1
			}
		}
		return total
	}
	for j := range d.predictors {
		total += d.squares(j) / float64(d.predictors)
	}
	return math.Max(total, math.SmallestNonzeroFloat64)
}
