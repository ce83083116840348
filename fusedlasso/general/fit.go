package general

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/validate"
)

// Fit returns the exact path in lambda2 at a fixed lambda1. The nodes of g are
// the columns of x. If those are linearly dependent, or so nearly that their
// condition number passes about 1e7, the error is a [*RankError]. So more columns
// than rows need [Options.Ridge], for which 1e-8 of a column's sum of squares is
// enough; time and memory then follow the rows. Columns with edges whose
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
	edges := g.Edges()
	if len(edges) != g.EdgeCount() {
		return data, nil, fmt.Errorf("the graph has %d edges, which are too many for a regression", g.EdgeCount())
	}
	return data, newLinks(g.Len(), edges, g.Weights()), nil
}

// maxSize bounds the lesser of the rows and the columns. Memory grows with its square.
const maxSize = 10_000

// Past this many columns, the events of inactive groups would take most of the time.
const mostWithInactiveEvents = 10_000

// A problem is data made ready for paths at any lambda1.
type problem struct {
	*terms
	design    *design
	links     *links
	opt       Options
	newSystem func() system

	mostListed int // mostListedColumns, but for tests
}

func newProblem(ctx context.Context, data observations, l *links, opt Options) (*problem, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	n := len(data.rows)
	if min(n, l.nodes) > maxSize {
		return nil, fmt.Errorf("the matrix X has %d rows and %d columns: for the lesser the limit is %d, since memory grows with its square", n, l.nodes, maxSize)
	}
	d, err := newDesign(data, opt)
	if err != nil {
		return nil, err
	}
	p := &problem{terms: newTerms(l, opt.L1Weights, opt.Ridge), design: d, links: l, opt: opt, mostListed: mostListedColumns}
	if d.p > n {
		w, err := newWide(ctx, d, p.terms, opt.Ridge)
		p.newSystem = w.newSystem
		return p, err
	}
	g, err := newGram(ctx, d, p.terms)
	p.newSystem = g.newSystem
	return p, err
}

// start returns a tracker at lambda2 = 0.
func (p *problem) start(ctx context.Context, lambda1 float64) (*tracker, error) {
	if err := p.checkUnits(); err != nil {
		return nil, err
	}
	cuts, err := newCutFinder(p.links)
	if err != nil {
		return nil, err
	}
	t := p.newTracker()
	if lambda1 == 0 {
		err = t.leastSquares(ctx)
	} else {
		err = t.lars(ctx, lambda1, nil)
	}
	t.connect(p.links, cuts)
	return t, err
}

func (p *problem) fit(ctx context.Context, lambda1 float64) (*Path, error) {
	t, err := p.start(ctx, lambda1)
	if err != nil {
		return nil, err
	}
	if p.design.p > mostWithInactiveEvents {
		t.lump()
	}
	p.keepHistory(t)
	t.history.rss = p.design.rss(t.coefficients())
	report, end := rising(p.opt.Progress), p.opt.end()
	t.afterEvent = func() { report(max(1-float64(t.count)/float64(p.design.p), t.now/end)) }
	if err := t.follow(ctx, end); err != nil {
		return nil, err
	}
	path := &Path{
		curve: newCurve(t, end, p.design), events: t.history.events, links: p.links,
		lambda1: lambda1, rows: len(p.design.rows), hasIntercept: p.opt.Intercept,
	}
	if !t.stationary() || path.curve.check() != nil {
		return nil, errPrecision()
	}
	report(1)
	return path, nil
}

// sample visits the solutions at increasing values of lambda2, and keeps no path.
func (p *problem) sample(ctx context.Context, lambda1 float64, lambda2s []float64, visit func(i int, penalised []float64)) error {
	t, err := p.start(ctx, lambda1)
	if err != nil {
		return err
	}
	t.lump()
	for i, lambda2 := range lambda2s {
		if err := t.follow(ctx, lambda2); err != nil {
			return err
		}
		visit(i, t.coefficients())
	}
	if !t.stationary() {
		return errPrecision()
	}
	return nil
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
