package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/option"
)

// maxLengthRatio is how far apart the lengths of columns may be that share a
// coefficient. Past it, the rounding of the long one outweighs the short one's data.
const maxLengthRatio = 1e7

// terms holds each column's penalties and size.
type terms struct {
	l1, ridges []float64 // by column
	covariates []int     // the columns under no penalty, in order
	linked     []int     // the columns that have an edge

	lengths    []float64 // of the columns of X, each with the root of its ridge appended
	explained  float64   // the length of the longest projection of y on one column
	solveError float64   // the relative error of a solve, where it is not refined
}

func newTerms(l *links, l1 []float64, ridge float64) *terms {
	t := &terms{l1: slices.Clone(l1), ridges: slices.Repeat([]float64{ridge}, l.nodes), lengths: make([]float64, l.nodes)}
	if l1 == nil {
		t.l1 = slices.Repeat([]float64{1}, l.nodes)
	}
	for k, weight := range t.l1 {
		if len(l.Of(int32(k))) > 0 {
			t.linked = append(t.linked, k)
		} else if weight == 0 {
			t.covariates, t.ridges[k] = append(t.covariates, k), 0
		}
	}
	return t
}

// covariate returns a column's place among the covariates, if it has one.
func (t *terms) covariate(k int) (place int, ok bool) { return slices.BinarySearch(t.covariates, k) }

// measure takes a column's products with itself, ridge included, and with y.
func (t *terms) measure(k int, square, withResponse float64) {
	if t.lengths[k] = math.Sqrt(square); square > 0 {
		t.explained = max(t.explained, math.Abs(withResponse)/t.lengths[k])
	}
}

// checkUnits refuses columns whose lengths are too far apart to share a coefficient.
func (t *terms) checkUnits() error {
	if len(t.linked) == 0 {
		return nil
	}
	byLength := func(j, k int) int { return cmp.Compare(t.lengths[j], t.lengths[k]) }
	long, short := slices.MaxFunc(t.linked, byLength), slices.MinFunc(t.linked, byLength)
	if ratio := t.lengths[long] / t.lengths[short]; ratio > maxLengthRatio {
		return option.Errorf("the matrix X is too ill-conditioned: column %d is %.1g times the size of column %d, and the limit is %g; "+
			"rescale them, or set %v", long, ratio, short, maxLengthRatio, standardizeOption)
	}
	return nil
}
