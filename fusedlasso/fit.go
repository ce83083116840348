package fusedlasso

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/inference"
	"github.com/fusepath/fusepath/fusedlasso/trend"
	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/validate"
)

// A Fit is a model's solution at one pair of penalties, with the path that it
// lies on. It is immutable and safe for concurrent use.
//
// Its coefficients are what the penalties act on: one for each row used by a
// 1-D or graph fit, and one for each level of a factor, and one for each
// predictor of a regression, followed by its covariates.
type Fit struct {
	data observations
	// A coefficient has a name, or else goes by its row.
	names              []string
	lambda1, lambda2   float64
	reason             string               // for the penalties: "chosen by BIC"
	remarks            []string             // on that choice
	sigma, correlation float64              // of the noise, as that choice saw it
	found              changepoint.Findings // of the search for changes, once it has run
	curve              *Curve
	tests              []inference.Boundary // not nil with Options.PValues
	cv                 *general.CV
	solution
}

// A model is a solver's path, with what is needed to speak of it.
type model interface {
	kind() kind
	title() string
	path(ctx context.Context) (io.WriterTo, error)
	graph() *graph.Graph
	// choose completes f at the penalties that the options give or choose.
	choose(f *Fit, opt Options) (*Fit, error)
	solve(ctx context.Context, lambda1, lambda2 float64) (solution, error)
	// groups numbers the sets of fused coefficients in order of their first ones.
	groups(s solution, lambda2 float64) []int
}

type solution struct {
	model        model // a regression has another path at another lambda1
	coefficients []float64
	fitted       []float64 // for each row used
	intercept    float64
	df           int
	rss          float64
	labels       []int // the segment of each coefficient, if those were refitted
	isSloped     bool
	pieces       []trend.Piece
}

// A Curve is the criterion by which lambda2 was chosen, at each candidate.
type Curve struct {
	Criterion        string  // "BIC", "SURE" or "held-out deviance"
	Lambda2          float64 // where it is least
	Sigma            float64 // the estimated standard deviation of the noise
	Lambda2s, Scores []float64
}

var errNoFit = errors.New("fusedlasso: the fit is empty: check the error of the call that made it")

// orEmpty lets the nil that a failed call returns act as an empty fit.
func (f *Fit) orEmpty() *Fit {
	if f == nil {
		return &Fit{}
	}
	return f
}

// At returns the exact solution at the given penalties. It is read off the path
// in about linear time where there is one at hand, and otherwise solved afresh.
func (f *Fit) At(lambda1, lambda2 float64) (*Fit, error) {
	if f.orEmpty().model == nil {
		return nil, errNoFit
	}
	moved := *f
	moved.reason, moved.remarks, moved.correlation = "", nil, 0
	if lambda1 != 0 && !f.data.family.isGaussian() && !f.isRegression() {
		return nil, errors.New("a fit of counts on a chain or graph has no lambda1: give 0")
	}
	if f.isRegression() && lambda1 != f.lambda1 {
		moved.curve = nil // of another path
	}
	if _, err := moved.moveTo(interrupt.Context(), lambda1, lambda2); err != nil {
		return nil, err
	}
	if f.tests != nil {
		return moved.test(Options{Choose: asGiven})
	}
	return &moved, nil
}

// moveTo completes a fit that has its data and its model.
func (f *Fit) moveTo(ctx context.Context, lambda1, lambda2 float64) (_ *Fit, err error) {
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return nil, err
	}
	if f.solution, err = f.model.solve(ctx, lambda1, lambda2); err != nil {
		return nil, err
	}
	if f.lambda1, f.lambda2 = lambda1, lambda2; f.data.levelOf != nil {
		f.fitted = perRow(&f.data, f.coefficients)
		f.rss = f.data.rss(f.fitted)
	}
	return f, nil
}

// moveToLeast is moveTo at the minimum of a criterion.
func (f *Fit) moveToLeast(ctx context.Context, lambda1 float64, curve Curve, err error) (*Fit, error) {
	if err != nil {
		return nil, err
	}
	f.curve, f.reason, f.sigma = &curve, "chosen by "+curve.Criterion, curve.Sigma
	return f.moveTo(ctx, lambda1, curve.Lambda2)
}

func (f *Fit) remarkf(format string, args ...any) {
	f.remarks = append(f.remarks, fmt.Sprintf(format, args...))
}
