package trend

import (
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

const (
	maxDegree = 2
	// Within these ratios to the heaviest weight and to the span of the
	// positions, no sum of squares underflows.
	lightestWeight, narrowestGap = 1e-100, 1e-30
)

// A series is a checked input, with one point for each distinct position. Its
// units are powers of two near the data's own, so that scale affects no rounding.
type series struct {
	degree  int
	x, y, w []float64
	rows    []int   // the first row of each point, and then the number of rows
	scatter float64 // the weighted squared error of the rows about their points

	centre, xUnit, yUnit, wUnit float64
}

func newSeries(y []float64, opt Options) (*series, error) {
	if err := check(y, opt); err != nil {
		return nil, err
	}
	n := len(y)
	low, high := slices.Min(y), slices.Max(y)
	s := &series{degree: opt.Degree, centre: low/2 + high/2, xUnit: 1, yUnit: unitOf(high/2 - low/2), wUnit: 1}
	if opt.Positions != nil {
		s.xUnit = unitOf(opt.Positions[n-1]/2 - opt.Positions[0]/2)
	}
	if opt.Weights != nil {
		s.wUnit = unitOf(slices.Max(opt.Weights))
	}
	s.x, s.y, s.w, s.rows = make([]float64, 0, n), make([]float64, 0, n), make([]float64, 0, n), make([]int, 0, n+1)
	for row, value := range y {
		x, w := float64(row), 1.0
		if opt.Positions != nil {
			x = opt.Positions[row] / s.xUnit
		}
		if opt.Weights != nil {
			w = opt.Weights[row] / s.wUnit
		}
		if w < lightestWeight {
			return nil, fmt.Errorf("weights[%d] is %v, less than %v times the largest", row, opt.Weights[row], lightestWeight)
		}
		value = (value - s.centre) / s.yUnit
		switch last := len(s.x) - 1; {
		case last >= 0 && x == s.x[last]:
			gap, share := value-s.y[last], w/(s.w[last]+w)
			s.scatter += s.w[last] * share * gap * gap
			s.y[last], s.w[last] = s.y[last]+share*gap, s.w[last]+w
		case last >= 0 && x-s.x[last] < narrowestGap:
			return nil, fmt.Errorf("positions[%d] is nearer to the one before than %v times their span: make the two equal", row, narrowestGap)
		default:
			s.x, s.y, s.w, s.rows = append(s.x, x), append(s.y, value), append(s.w, w), append(s.rows, row)
		}
	}
	s.rows = append(s.rows, n)
	s.degree = min(s.degree, len(s.x)-1) // so few points are fitted exactly either way
	return s, nil
}

func check(y []float64, opt Options) error {
	if opt.Degree < 0 || opt.Degree > maxDegree {
		return option.Errorf("%v is %d: it must be 0 (steps), 1 (lines) or 2 (parabolas)", option.Name("Degree"), opt.Degree)
	}
	if err := validate.Response(y); err != nil {
		return err
	}
	if opt.Positions != nil && len(opt.Positions) != len(y) {
		return fmt.Errorf("there are %d positions for %d observations", len(opt.Positions), len(y))
	}
	for i, x := range opt.Positions {
		if !validate.IsFinite(x) {
			return fmt.Errorf("positions[%d] is %v: positions must be finite", i, x)
		}
		if i > 0 && x < opt.Positions[i-1] {
			return fmt.Errorf("positions[%d] is %v, after %v: sort the rows by position", i, x, opt.Positions[i-1])
		}
	}
	return validate.Weights(opt.Weights, len(y))
}

// unitOf returns the greatest power of two that is at most size, or 1/2 for 0.
func unitOf(size float64) float64 {
	_, exponent := math.Frexp(size)
	return math.Ldexp(1, exponent-1)
}

// penaltyExponent returns the power of two that turns the caller's lambda into
// the price, in the series' units, of a change in a piece's leading coefficient.
func (s *series) penaltyExponent() int {
	factorial := s.degree / 2 // 0! = 1! = 2⁰, and 2! = 2¹
	return factorial - math.Ilogb(s.yUnit) - math.Ilogb(s.wUnit) - s.degree*math.Ilogb(s.xUnit)
}

// A polynomial holds the coefficients of 1, x-x[f] and (x-x[f])·(x-x[f+1]), for
// some point f, its origin. Where two pieces join at f they agree at degree
// points from f on, and so differ only in the leading coefficient.
type polynomial [maxDegree + 1]float64

// basis returns the second and third terms of a polynomial with the given
// origin, at a point. Those beyond the degree are 0.
func (s *series) basis(origin, point int) (linear, quadratic float64) {
	if s.degree > 0 {
		linear = s.x[point] - s.x[origin]
	}
	if s.degree > 1 {
		quadratic = linear * (s.x[point] - s.x[origin+1])
	}
	return linear, quadratic
}

// A shift turns coefficients a about one origin into those about another:
// a[0] + linear·a[1] + quadratic·a[2], a[1] + slope·a[2], and a[2].
type shift struct{ linear, quadratic, slope float64 }

func (s *series) shift(from, to int) (m shift) {
	if m.linear, m.quadratic = s.basis(from, to); s.degree > 1 {
		m.slope = m.linear + (s.x[to+1] - s.x[from+1])
	}
	return m
}

// back turns a linear form in the new coefficients into one in the old.
func (m shift) back(f0, f1, f2 float64) (float64, float64, float64) {
	return f0, f0*m.linear + f1, f0*m.quadratic + f1*m.slope + f2
}

// lastOrigin returns the origin of a piece that would start after the last point.
func (s *series) lastOrigin() int { return len(s.x) - s.degree }

// firstPoint returns the first point that a piece does not share with the one before.
func (s *series) firstPoint(origin int) int {
	if origin == 0 {
		return 0
	}
	return origin + s.degree
}
