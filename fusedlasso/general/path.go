package general

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/internal/validate"
)

var errNoPath = errors.New("general: the path is empty: it must come from a fit or a stored path")

// Path holds the solutions for every lambda2 at one lambda1. It is immutable
// and safe for concurrent use.
type Path struct {
	curve        curve
	events       []Event
	links        *links
	lambda1      float64
	rows         int
	hasIntercept bool
}

// orEmpty lets a nil path behave as the zero Path.
func (p *Path) orEmpty() *Path {
	if p == nil {
		return &Path{}
	}
	return p
}

// covers checks that the path has a solution at lambda2.
func (p *Path) covers(lambda2 float64) error {
	if p.Len() == 0 {
		return errNoPath
	}
	if err := validate.Lambda("lambda2", lambda2); err != nil {
		return wrap(err)
	}
	if lambda2 > p.curve.end {
		return fmt.Errorf("general: lambda2 is %v, but the path stops at MaxLambda2 = %v", lambda2, p.curve.end)
	}
	return nil
}

// Len returns the number of coefficients, which is that of the columns of X.
func (p *Path) Len() int { return len(p.orEmpty().curve.scales) }

// Lambda1 returns the lambda1 at which the path was fitted.
func (p *Path) Lambda1() float64 { return p.orEmpty().lambda1 }

// MaxLambda2 returns the lambda2 at which the path stops: +Inf for a whole path.
func (p *Path) MaxLambda2() float64 { return p.orEmpty().curve.end }

// Knots returns 0 and then, in increasing order, each lambda2 at which the
// active groups change. The coefficients are linear between knots, and those of a
// whole path are constant after the last.
func (p *Path) Knots() []float64 { return slices.Clone(p.orEmpty().curve.knots) }

// Events returns the events in the order in which they happen. Where several
// share a lambda2, one may undo another. With more than 10,000 columns, the
// fusions and splits of inactive groups, which move no coefficient, may be left out.
func (p *Path) Events() []Event { return slices.Clone(p.orEmpty().events) }

// At returns the coefficients at lambda2, in the units of X, in O(p) time; in
// O(n p) where thousands of columns have far more groups than there are rows.
func (p *Path) At(lambda2 float64) ([]float64, error) {
	if err := p.covers(lambda2); err != nil {
		return nil, err
	}
	return p.curve.coefficients(lambda2), nil
}

// Intercept returns the constant term at lambda2: 0 without [Options.Intercept].
func (p *Path) Intercept(lambda2 float64) (float64, error) {
	if err := p.covers(lambda2); err != nil {
		return 0, err
	}
	return p.curve.intercept(lambda2), nil
}

// Predict returns the fitted value at lambda2 for each row of x, intercept included.
func (p *Path) Predict(x mat.Matrix, lambda2 float64) ([]float64, error) {
	if err := p.covers(lambda2); err != nil {
		return nil, err
	}
	return p.curve.predict(x, lambda2)
}

// DF returns the degrees of freedom at lambda2: the number of groups with a
// nonzero coefficient, plus 1 for an intercept. With [Options.Ridge] that is an
// upper bound.
func (p *Path) DF(lambda2 float64) (int, error) {
	if err := p.covers(lambda2); err != nil {
		return 0, err
	}
	return p.df(lambda2), nil
}

func (p *Path) df(lambda2 float64) int {
	df := p.curve.countNonzeroGroups(p.links, lambda2)
	if p.hasIntercept {
		df++
	}
	return df
}

// RSS returns the residual sum of squares at lambda2, each square times the
// weight of its row.
func (p *Path) RSS(lambda2 float64) (float64, error) {
	if err := p.covers(lambda2); err != nil {
		return 0, err
	}
	return p.rss(lambda2), nil
}

func (p *Path) rss(lambda2 float64) float64 {
	s, fraction := p.curve.locate(lambda2)
	return s.rssAt(fraction)
}

// corners returns the knots, and the end of a path that stops early.
func (p *Path) corners() []float64 {
	if math.IsInf(p.curve.end, 1) {
		return p.Knots()
	}
	return append(p.Knots(), p.curve.end)
}

// Trajectory returns the corners of one column's coefficient as a line in
// lambda2: its values at the knots, and at MaxLambda2 if that is finite.
func (p *Path) Trajectory(column int) (lambda2s, values []float64, err error) {
	if p.Len() == 0 {
		return nil, nil, errNoPath
	}
	if values, err = p.curve.trajectory(column); err != nil {
		return nil, nil, err
	}
	if lambda2s = p.corners(); len(lambda2s) > len(values) {
		values = append(values, p.curve.coefficients(p.curve.end)[column])
	}
	return lambda2s, values, nil
}

// String describes the path in one line.
func (p *Path) String() string {
	if p.Len() == 0 {
		return "empty regression path"
	}
	extent := fmt.Sprintf("constant from lambda2 = %.4g", p.curve.knots[len(p.curve.knots)-1])
	if !math.IsInf(p.curve.end, 1) {
		extent = fmt.Sprintf("up to lambda2 = %.4g", p.curve.end)
	}
	return fmt.Sprintf("regression path at lambda1 = %.4g: %d x %d design, %d knots, %d events, %s",
		p.lambda1, p.rows, p.Len(), len(p.curve.knots), len(p.events), extent)
}
