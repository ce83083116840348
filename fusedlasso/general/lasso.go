package general

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/internal/validate"
)

// LassoPath holds the lasso's solutions for every lambda1, which are those of
// the Fused Lasso at lambda2 = 0. It is immutable and safe for concurrent use.
type LassoPath struct {
	curve  curve // in the time -lambda1
	events []LassoEvent
}

// LassoEvent is a column's entry to the lasso's model, or its drop.
type LassoEvent struct {
	Lambda1 float64
	Kind    EventKind // Activate or Deactivate, as lambda1 falls
	Column  int
}

// Lasso returns the exact path in lambda1 of 1/2 |y - X b|^2 + lambda1 sum a_j |b_j|,
// by LARS with drops (Efron, Hastie, Johnstone and Tibshirani, 2004,
// doi:10.1214/009053604000000067). It needs of x what [Fit] does. [Options.MaxLambda2] has no effect. With no edges, every
// column of L1 weight 0 is a covariate.
func Lasso(ctx context.Context, x mat.Matrix, y []float64, opt Options) (*LassoPath, error) {
	data, err := newObservations(x, y, opt)
	if err != nil {
		return nil, wrap(err)
	}
	prepared, err := newProblem(ctx, data, newLinks(len(data.rows[0]), nil, nil), opt)
	if err != nil {
		return nil, wrap(err)
	}
	path, err := prepared.lasso(ctx)
	return path, wrap(err)
}

func (p *problem) lasso(ctx context.Context) (*LassoPath, error) {
	t, report := p.newTracker(), rising(p.opt.Progress)
	p.keepHistory(t)
	progress := func() { report(float64(min(len(t.history.events), p.design.p)) / float64(p.design.p+1)) }
	if err := t.lars(ctx, 0, progress); err != nil {
		return nil, err
	}
	t.history.bend()
	if err := t.history.extend(t, 0); err != nil { // the least-squares fit is the last knot
		return nil, err
	}
	path := &LassoPath{curve: newCurve(t, 0, p.design)}
	for _, e := range t.history.events {
		path.events = append(path.events, LassoEvent{Lambda1: math.Abs(e.Lambda2), Kind: e.Kind, Column: e.Columns[0]})
	}
	report(1)
	return path, nil
}

// orEmpty lets a nil path behave as the zero LassoPath.
func (p *LassoPath) orEmpty() *LassoPath {
	if p == nil {
		return &LassoPath{}
	}
	return p
}

func (p *LassoPath) covers(lambda1 float64) error {
	if p.Len() == 0 {
		return errNoPath
	}
	return wrap(validate.Lambda("lambda1", lambda1))
}

// Len returns the number of coefficients, which is that of the columns of X.
func (p *LassoPath) Len() int { return len(p.orEmpty().curve.scales) }

// Knots returns the values of lambda1 between which the coefficients are
// linear, falling from the least at which all are 0 down to 0.
func (p *LassoPath) Knots() []float64 {
	knots := slices.Clone(p.orEmpty().curve.knots)
	for i, time := range knots {
		knots[i] = math.Abs(time)
	}
	return knots
}

// Events returns the events in the order of falling lambda1.
func (p *LassoPath) Events() []LassoEvent { return slices.Clone(p.orEmpty().events) }

// At returns the coefficients at lambda1, in the units of X.
func (p *LassoPath) At(lambda1 float64) ([]float64, error) {
	if err := p.covers(lambda1); err != nil {
		return nil, err
	}
	return p.curve.coefficients(-lambda1), nil
}

// Intercept returns the constant term at lambda1: 0 without [Options.Intercept].
func (p *LassoPath) Intercept(lambda1 float64) (float64, error) {
	if err := p.covers(lambda1); err != nil {
		return 0, err
	}
	return p.curve.intercept(-lambda1), nil
}

// Predict returns the fitted value at lambda1 for each row of x, intercept included.
func (p *LassoPath) Predict(x mat.Matrix, lambda1 float64) ([]float64, error) {
	if err := p.covers(lambda1); err != nil {
		return nil, err
	}
	return p.curve.predict(x, -lambda1)
}

// Trajectory returns the knots and one column's coefficient at each.
func (p *LassoPath) Trajectory(column int) (lambda1s, values []float64, err error) {
	if p.Len() == 0 {
		return nil, nil, errNoPath
	}
	if values, err = p.curve.trajectory(column); err != nil {
		return nil, nil, err
	}
	return p.Knots(), values, nil
}

// String describes the path in one line.
func (p *LassoPath) String() string {
	if p.Len() == 0 {
		return "empty lasso path"
	}
	return fmt.Sprintf("lasso path: %d columns, %d knots, zero from lambda1 = %.4g", p.Len(), len(p.curve.knots), math.Abs(p.curve.knots[0]))
}
