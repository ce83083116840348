package fusedlasso

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

// These are shares of a predictor's mean sum of squares.
const (
	// ridgeShare makes the solution unique, and leaves the shrinking to lambda2.
	// On real and simulated spectra, larger or tuned ridges predict no better.
	ridgeShare = 1e-8
	// Where units differ, the ridges tried start at slightShare of a small predictor's.
	slightShare, ridgeGrowth = 1e-4, 30
	// A ridge of swampingShare is worth a warning: a spectrum's signal lies in
	// directions that vary far less than its columns do.
	swampingShare = 0.05
	// A predictor under leastShare is lost in the rounding of the others.
	leastShare = 1e-16
)

// withRidge fits with the ridge that was given, or with one in the data's own
// units if the predictors need one.
func (d *design) withRidge(fit func() (*Fit, error), opt Options) (f *Fit, err error) {
	columns := len(d.terms)
	if d.hasIntercept {
		columns++
	}
	isWide := columns > len(d.y)
	mean, small := d.sizes(isWide)
	// With no penalty at all, a tiny ridge would only hide that outcomes are separable.
	mayChoose := d.ridge == 0 && (opt.Family == "" || opt.Choose != asGiven || opt.Lambda1+opt.Lambda2 > 0)
	needsRidge, dependent := mayChoose && isWide && opt.Family == "", -1
	if !needsRidge {
		f, err = fit()
		if rank, ok := errors.AsType[*general.RankError](err); ok && mayChoose && rank.Ridge > 0 {
			needsRidge, dependent = true, rank.Column
		}
	}
	// The solver refuses a ridge that is lost beside the largest predictors.
	for ridge := slightShare * small; needsRidge; ridge *= ridgeGrowth {
		d.ridge, d.isRidgeChosen = min(ridge, ridgeShare*mean), true
		f, err = fit()
		needsRidge = err != nil && d.ridge < ridgeShare*mean
	}
	if err != nil {
		return nil, err
	}
	if dependent >= 0 && 2*columns < len(d.y) {
		f.data.notef("the predictor %q is constant, or all but a combination of others: the data do not determine its coefficient",
			display.Clip(d.terms[dependent].name()))
	}
	if d.ridge > swampingShare*mean {
		f.data.notef("%v swamps the data: it is %.2g times a predictor's sum of squares, and shrinks the coefficients; without it, a small one is chosen if need be",
			ridgeOption.To(d.ridge), d.ridge/mean)
	} else if d.ridge > swampingShare*small {
		f.data.notef("the ridge swamps the predictors that vary least, and shrinks their coefficients: if their units differ, set %v", option.Name("Standardize"))
	}
	return f, nil
}

// sizes returns the predictors' mean sum of squares as the ridge sees them, and
// that of a small one: the least that is not constant, or in wide data the
// median, since a spectrum may have dead channels.
func (d *design) sizes(isWide bool) (mean, small float64) {
	if d.isStandardized {
		if mean = float64(len(d.y)); d.weights != nil {
			mean = floats.Sum(d.weights)
		}
		return mean, mean
	}
	var squares []float64
	for j := range d.predictors {
		if column := mat.Col(nil, j, d.x); slices.Min(column) < slices.Max(column) || !d.hasIntercept && column[0] != 0 {
			squares = append(squares, d.squares(j))
		}
	}
	if mean = floats.Sum(squares) / float64(d.predictors); leastShare*slightShare*mean == 0 || math.IsInf(mean, 0) { // no ridge can be derived
		return 1, 1
	}
	if slices.Sort(squares); isWide {
		squares = squares[len(squares)/2:]
	}
	return mean, max(squares[0], leastShare*mean)
}
