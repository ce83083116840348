package inference

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/criterion"
)

// The constants were chosen by the simulation in the tests.
const (
	// A boundary is clear, and ends its neighbour's window, if its squared step in
	// standard errors reaches clearSupport·log(rows). That is BIC's price for a change.
	clearSupport = 2
	// A window passes faint boundaries for at most reachSegments segments of
	// average length, or leastReach rows. That keeps the total cost linear.
	reachSegments, leastReach = 8, 128
	// differenceFreedom is the degrees of freedom, for each row, of a variance
	// estimated from the differences of neighbours.
	differenceFreedom = 2.0 / 3
)

// A study is a series with the boundaries that were selected on it.
type study struct {
	Options
	data       stretch
	boundaries []int
	selection  Selection
	reach      int     // in rows
	allowance  float64 // the factor on standard errors for Sigma's being an estimate
}

func newStudy(y []float64, boundaries []int, selection Selection, opt Options) *study {
	s := &study{Options: opt, data: stretch{0, y, opt.Weights}, boundaries: boundaries, selection: selection, allowance: 1}
	// A power of two hardly depends on the step that is being varied.
	s.reach = max(leastReach, 1<<bits.Len(uint(reachSegments*len(y)/(len(boundaries)+1))))
	if opt.Sigma == 0 && len(y) > 1 {
		s.Sigma = s.data.noise() / math.Sqrt(1-opt.Correlation)
		level := (1 + opt.Confidence) / 2
		s.allowance = distuv.StudentsT{Sigma: 1, Nu: differenceFreedom * float64(len(y)-1)}.Quantile(level) / distuv.UnitNormal.Quantile(level)
	}
	return s
}

// A stretch is consecutive rows of a series, from the row start on.
type stretch struct {
	start           int
	values, weights []float64
}

func (s stretch) end() int { return s.start + len(s.values) }

func (s stretch) part(start, end int) stretch {
	part := stretch{start: start, values: s.values[start-s.start : end-s.start]}
	if s.weights != nil {
		part.weights = s.weights[start-s.start : end-s.start]
	}
	return part
}

func (s stretch) weight(row int) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[row-s.start]
}

// noise estimates the deviation at weight 1 from the differences of neighbours.
// Among ties a robust estimate takes rare events for jumps and finds no noise,
// which would make every step certain. So where one stands alone, all differences count.
func (s stretch) noise() float64 {
	y := s.values
	if sigma := criterion.Noise(y, s.weights, criterion.Chain(len(y))); sigma > 0 {
		return sigma
	}
	norm, hasLoneValue := 0.0, false
	for i := 1; i < len(y); i++ {
		norm = math.Hypot(norm, (y[i]-y[i-1])/math.Sqrt(1/s.weight(i)+1/s.weight(i-1)))
		hasLoneValue = hasLoneValue || i > 1 && y[i-1] != y[i] && y[i-1] != y[i-2]
	}
	if !hasLoneValue {
		return 0
	}
	return norm / math.Sqrt(float64(len(y)-1))
}

// run sums up the rows between two cuts, which may come in either order.
func (s stretch) run(cut, other int) changepoint.Run {
	r := changepoint.Run{Start: min(cut, other), End: max(cut, other)}
	values, sum := s.part(r.Start, r.End).values, 0.0
	for i, value := range values {
		weight := s.weight(r.Start + i)
		r.Weight, sum = r.Weight+weight, sum+weight*(value-values[0])
	}
	r.Mean = values[0] + sum/r.Weight
	return r
}

// A window is the rows whose means are compared across the boundary at row.
type window struct{ start, row, end int }

// window returns the window of the boundary at row, or the zero window if there is none.
func (s *study) window(data stretch, boundaries []int, row int) window {
	i, found := slices.BinarySearch(boundaries, row)
	if !found {
		return window{}
	}
	return window{s.side(data, boundaries, i, -1).Start, row, s.side(data, boundaries, i, 1).End}
}

// side returns the rows from the i-th boundary to the nearest clear one in a
// direction. Faint boundaries go weakest first, as if the i-th were certain.
func (s *study) side(data stretch, boundaries []int, i, direction int) changepoint.Run {
	var runs []changepoint.Run
	row := boundaries[i]
	limit := min(max(row+direction*s.reach, data.start), data.end())
	for cut := row; (limit-cut)*direction > 0; {
		next := max(direction*data.end(), data.start)
		if i += direction; i >= 0 && i < len(boundaries) {
			next = boundaries[i]
		}
		if len(runs) > 0 && (next-limit)*direction > 0 {
			next = limit
		}
		runs, cut = append(runs, data.run(cut, next)), next
	}
	needed := clearSupport * math.Log(float64(len(s.data.values))) * (1 + s.Correlation) / (1 - s.Correlation)
	return changepoint.Prune(runs, needed, s.support, join)[0]
}

func (s *study) support(a, b changepoint.Run) float64 {
	step := (a.Mean - b.Mean) / s.Sigma
	return step * step / (1/a.Weight + 1/b.Weight)
}

func join(a, b changepoint.Run) changepoint.Run {
	weight := a.Weight + b.Weight
	return changepoint.Run{Start: min(a.Start, b.Start), End: max(a.End, b.End), Weight: weight, Mean: a.Mean + (b.Mean-a.Mean)*(b.Weight/weight)}
}
