package trend

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/validate"
)

// Options adjusts a fit. The zero value is the unweighted Fused Lasso.
type Options struct {
	// Degree is 0 for steps, 1 for joined lines and 2 for joined parabolas.
	Degree int
	// Positions must not decrease; nil means 0, 1, 2, ... Rows at one position
	// share a fitted value. Weights must be positive; nil means all 1.
	Positions, Weights []float64
}

// A Trend is a fit of joined pieces.
type Trend struct {
	Degree int
	Lambda float64
	Values []float64 // one for each row
	Pieces []Piece   // from left to right
}

// A Piece is a longest stretch of a trend that is one polynomial. At position x it is
//
//	Level + Slope·(x-From) + Curvature/2·(x-From)²
type Piece struct {
	Start, End int // the rows Start to End-1; every row is in one piece
	// From is the position of row Start. To is where the next piece takes over,
	// or the last position.
	From, To     float64
	Level, Slope float64 // at From
	Curvature    float64 // the second derivative; 0 below degree 2
}

// String describes the trend in one line.
func (t Trend) String() string {
	return fmt.Sprintf("trend of degree %d on %d rows, lambda %.4g, pieces: %d", t.Degree, len(t.Values), t.Lambda, len(t.Pieces))
}

// Solve returns the exact minimiser at lambda, a value for each row. It takes a
// few dozen passes over the data. Where positions or weights are so uneven that
// rounding would spoil the answer, it returns an error.
func Solve(ctx context.Context, y []float64, lambda float64, opt Options) ([]float64, error) {
	t, err := Fit(ctx, y, lambda, opt)
	return t.Values, err
}

// Fit is [Solve] with the pieces of the solution. The penalty flattens each bend,
// and often spreads it over a few short pieces; [Choose] does neither.
func Fit(ctx context.Context, y []float64, lambda float64, opt Options) (Trend, error) {
	s, err := newSeries(y, opt)
	if err != nil {
		return Trend{}, err
	}
	if err := validate.Lambda("lambda", lambda); err != nil {
		return Trend{}, err
	}
	sp := s.newSpline(nil)
	if err := sp.solve(validate.OrBackground(ctx), min(math.Ldexp(lambda, s.penaltyExponent()), math.MaxFloat64/4)); err != nil {
		return Trend{}, err
	}
	t := sp.trend(lambda, opt)
	if lambda == 0 && len(s.y) == len(y) {
		t.Values = slices.Clone(y) // to the last bit
	}
	return t, nil
}

// solve makes the spline the exact solution at a price for each unit of bend.
func (sp *spline) solve(ctx context.Context, price float64) error {
	switch {
	case sp.degree == 0:
		return sp.solveSteps(ctx, price)
	case price > 0:
		return sp.minimise(ctx, price)
	}
	sp.pieces = make([]piece, sp.lastOrigin())
	for j := range sp.pieces {
		sp.pieces[j].origin = j
	}
	sp.fit(0)
	copy(sp.values, sp.y)
	return ctx.Err()
}

// solveSteps leaves degree 0 to the Fused Lasso's own solver.
func (sp *spline) solveSteps(ctx context.Context, price float64) (err error) {
	if sp.values, err = onedim.Solve(ctx, sp.y, 0, price, onedim.Options{Weights: sp.w}); err != nil {
		return err
	}
	sp.pieces = append(sp.pieces[:0], piece{coefficients: polynomial{sp.values[0]}})
	for i, value := range sp.values[1:] {
		if step := value - sp.values[i]; step != 0 {
			sp.pieces = append(sp.pieces, piece{origin: i + 1, coefficients: polynomial{value}, bend: step})
		}
	}
	return nil
}

// leastBend is the effect on the values, as a share of the data's half range,
// below which a bend is the rounding of a tie and starts no piece.
const leastBend = 1e-12

// trend returns the spline in the caller's rows and units.
func (sp *spline) trend(lambda float64, opt Options) Trend {
	n := sp.rows[len(sp.x)]
	t := Trend{Degree: opt.Degree, Lambda: lambda, Values: make([]float64, n)}
	for i, value := range sp.values {
		for row := sp.rows[i]; row < sp.rows[i+1]; row++ {
			t.Values[row] = sp.centre + value*sp.yUnit
		}
	}
	for j := range sp.pieces {
		p := &sp.pieces[j]
		start, from := sp.rows[p.origin], sp.x[p.origin]*sp.xUnit
		if j > 0 {
			next, _ := sp.after(j)
			linear, quadratic := sp.basis(p.origin, min(next+sp.degree, len(sp.x)-1))
			if math.Abs(p.bend)*(polynomial{1, linear, quadratic})[sp.degree] < leastBend {
				continue
			}
			before := &t.Pieces[len(t.Pieces)-1]
			before.End, before.To = start, from
		}
		slope, curvature := p.coefficients[1], 2*p.coefficients[2]
		if sp.degree == 2 {
			slope -= p.coefficients[2] * (sp.x[p.origin+1] - sp.x[p.origin])
		}
		t.Pieces = append(t.Pieces, Piece{
			Start: start, End: n, From: from, To: sp.x[len(sp.x)-1] * sp.xUnit,
			Level: t.Values[start], Slope: slope * sp.yUnit / sp.xUnit, Curvature: curvature * sp.yUnit / sp.xUnit / sp.xUnit,
		})
	}
	return t
}
