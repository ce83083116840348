package general

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/validate"
)

// Fit returns the exact path in lambda2 at a fixed lambda1. The nodes of g are
// the columns of x. If those are linearly dependent, or so nearly that their
// condition number passes about 1e7, the error is a [*RankError]. Columns whose
// lengths differ by more than 1e7 need [Options.Standardize].
func Fit(ctx context.Context, x mat.Matrix, y []float64, g *graph.Graph, lambda1 float64, opt Options) (*Path, error) {
	if err := validate.Lambda("lambda1", lambda1); err != nil {
		return nil, wrap(err)
	}
	data, l, err := checkInput(x, y, g, opt)
	if err != nil {
		return nil, wrap(err)
	}
	prepared, err := newProblem(ctx, data, l, opt)
	if err != nil {
		return nil, wrap(err)
	}
	path, err := prepared.fit(ctx, lambda1)
	return path, wrap(err)
}

func wrap(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("general: %w", err)
}

func checkInput(x mat.Matrix, y []float64, g *graph.Graph, opt Options) (observations, *links, error) {
	data, err := newObservations(x, y, opt)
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
	links  *links
	opt    Options

	refactored bool // see system
}

func newProblem(ctx context.Context, data observations, l *links, opt Options) (*problem, error) {
	d, err := newDesign(data, opt)
	if err != nil {
		return nil, err
	}
	g, err := newGram(ctx, d, newPenalty(l, opt))
	return &problem{design: d, gram: g, links: l, opt: opt}, err
}

// start returns a tracker at lambda2 = 0.
func (p *problem) start(ctx context.Context, lambda1 float64) (*tracker, error) {
	if err := p.gram.checkUnits(); err != nil {
		return nil, err
	}
	cuts, err := newCutFinder(p.links)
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
	t.connect(p.links, cuts)
	return t, err
}

func (p *problem) fit(ctx context.Context, lambda1 float64) (*Path, error) {
	t, err := p.start(ctx, lambda1)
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
		curve: newCurve(t.history, end, p.design), events: t.history.events, links: p.links,
		lambda1: lambda1, rows: len(p.design.rows), hasIntercept: p.opt.Intercept,
	}
	if !t.stationary() || path.curve.check() != nil {
		return nil, errPrecision()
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
