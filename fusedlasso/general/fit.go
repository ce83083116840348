package general

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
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
	// of a fused set, which are reported in the units of X, are equal only where
	// their columns spread equally. Leave it off for columns with a common unit,
	// such as a spectrum.
	Standardize bool

	// Ridge adds Ridge/2 * |b|^2 to the loss. That makes the solution unique and
	// its path continuous when X does not have full column rank.
	Ridge float64

	// MaxLambda2 stops the path there; 0 is the whole path.
	MaxLambda2 float64

	// Progress, if set, is told the fraction of the work that is done. It rises
	// to 1, and calls never overlap.
	Progress func(fraction float64)
}

func (o Options) check() error {
	if err := validate.Lambda("Ridge", o.Ridge); err != nil {
		return err
	}
	if o.Ridge > largestScale*largestScale || o.Ridge > 0 && o.Ridge < smallestScale*smallestScale {
		return fmt.Errorf("Options.Ridge is %g: it must be 0, or between %g and %g", o.Ridge, smallestScale*smallestScale, largestScale*largestScale)
	}
	if !(o.MaxLambda2 >= 0) {
		return fmt.Errorf("MaxLambda2 is %v: it must not be negative or NaN", o.MaxLambda2)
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

// Fit returns the exact path in lambda2 at a fixed lambda1. The nodes of g are
// the columns of x. If those are linearly dependent, or so nearly that their
// condition number passes about 1e7, the error is a [*RankError]. Columns whose
// lengths differ by more than 1e7 need [Options.Standardize].
func Fit(ctx context.Context, x mat.Matrix, y []float64, g *graph.Graph, lambda1 float64, opt Options) (*Path, error) {
	if err := validate.Lambda("lambda1", lambda1); err != nil {
		return nil, wrap(err)
	}
	data, l, err := checkInput(x, y, g)
	if err != nil {
		return nil, wrap(err)
	}
	prepared, err := newProblem(ctx, data, opt)
	if err != nil {
		return nil, wrap(err)
	}
	path, err := prepared.fit(ctx, l, lambda1)
	return path, wrap(err)
}

func wrap(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("general: %w", err)
}

func checkInput(x mat.Matrix, y []float64, g *graph.Graph) (observations, *links, error) {
	data, err := newObservations(x, y)
	if err != nil {
		return data, nil, err
	}
	if err := g.Err(); err != nil {
		return data, nil, err
	}
	if p := len(data.rows[0]); g.Len() != p {
		return data, nil, fmt.Errorf("the matrix X has %d columns, but the graph has %d nodes", p, g.Len())
	}
	return data, newLinks(g.Len(), g.Edges(), g.Weights()), nil
}

// A problem is data made ready for paths at any lambda1.
type problem struct {
	design *design
	gram   *gram
	opt    Options

	refactored bool // see system
}

func newProblem(ctx context.Context, data observations, opt Options) (*problem, error) {
	if err := opt.check(); err != nil {
		return nil, err
	}
	d, err := newDesign(data, opt)
	if err != nil {
		return nil, err
	}
	g, err := newGram(ctx, d, opt.Ridge)
	return &problem{design: d, gram: g, opt: opt}, err
}

// start returns a tracker at lambda2 = 0.
func (p *problem) start(ctx context.Context, l *links, lambda1 float64) (*tracker, error) {
	if err := p.gram.checkUnits(); err != nil && len(l.edges) > 0 {
		return nil, err
	}
	cuts, err := newCutFinder(l)
	if err != nil {
		return nil, err
	}
	t := newTracker(p.gram)
	t.system.refactored = p.refactored
	if lambda1 == 0 {
		err = t.leastSquares(ctx)
	} else {
		err = t.lars(ctx, lambda1)
	}
	t.connect(l, cuts)
	return t, err
}

func (p *problem) fit(ctx context.Context, l *links, lambda1 float64) (*Path, error) {
	t, err := p.start(ctx, l, lambda1)
	if err != nil {
		return nil, err
	}
	t.history = &history{rss: p.design.rss(t.coefficients())}
	report, end := rising(p.opt.Progress), p.opt.end()
	t.progress = func() { report(max(1-float64(len(t.sets))/float64(p.gram.p), t.now/end)) }
	if err := t.follow(ctx, end); err != nil {
		return nil, err
	}
	path := &Path{
		curve: newCurve(t.history, end, p.design), events: t.history.events, links: l,
		lambda1: lambda1, rows: len(p.design.rows), hasIntercept: p.opt.Intercept,
	}
	if !t.stationary() || path.curve.check() != nil {
		return nil, errPrecision
	}
	report(1)
	return path, nil
}

// rising passes on to report, which may be nil, only fractions above the last.
func rising(report func(fraction float64)) func(fraction float64) {
	last := 0.0
	return func(fraction float64) {
		if report != nil && fraction > last {
			last = fraction
			report(fraction)
		}
	}
}
