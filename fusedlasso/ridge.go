package fusedlasso

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/internal/display"
)

// These are shares of a predictor's mean sum of squares.
const (
	// ridgeShare makes the solution unique, and leaves the shrinking to lambda2.
	// On real and simulated spectra, larger or tuned ridges predict no better.
	ridgeShare = 1e-8
	// A ridge of swampingShare is worth a warning: a spectrum's signal lies in
	// directions that vary far less than its columns do.
	swampingShare = 0.05
)

// withRidge fits with the ridge that was given, or with one in the data's own
// units if the predictors need one.
func (d *design) withRidge(fit func() (*Fit, error), opt Options) (*Fit, error) {
	size, columns := d.meanSquares(), len(d.terms)
	if d.hasIntercept {
		columns++
	}
	// With no penalty at all, a tiny ridge would only hide that outcomes are separable.
	mayChoose := d.ridge == 0 && (opt.Family == "" || opt.Choose != asGiven || opt.Lambda1+opt.Lambda2 > 0)
	if mayChoose && columns > len(d.y) && opt.Family == "" {
		d.ridge, d.isRidgeChosen = ridgeShare*size, true
	}
	f, err := fit()
	if rank, ok := errors.AsType[*general.RankError](err); ok && mayChoose && !d.isRidgeChosen && rank.Ridge > 0 {
		d.ridge, d.isRidgeChosen = ridgeShare*size, true
		if f, err = fit(); err == nil && rank.Column >= 0 && 2*columns < len(d.y) {
			f.data.notef("the predictor %q is constant, or all but a combination of others: the data do not determine its coefficient",
				display.Clip(d.terms[rank.Column].name()))
		}
	}
	if err == nil && d.ridge > swampingShare*size {
		f.data.notef("%v swamps the data: it is %.2g times a predictor's sum of squares, and shrinks the coefficients; without it, a small one is chosen if need be",
			ridgeOption.To(d.ridge), d.ridge/size)
	}
	return f, err
}

// meanSquares is the size of the predictors as the ridge sees them.
func (d *design) meanSquares() float64 {
	switch {
	case d.isStandardized && d.weights != nil:
		return floats.Sum(d.weights)
	case d.isStandardized:
		return float64(len(d.y))
	}
	total := 0.0
	for j := range d.predictors {
		total += d.squares(j) / float64(d.predictors)
	}
	if total == 0 || math.IsInf(total, 0) {
		return 1
	}
	return total
}
