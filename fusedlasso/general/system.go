package general

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// epsilon is the gap between 1 and the next float64.
	epsilon = 0x1p-52
	// maxRefinements allows for one bit gained a step.
	maxRefinements = 60
)

func errPrecision() error {
	return option.Errorf("the path cannot be followed in floating-point arithmetic: "+
		"X is too ill-conditioned (set %v), or the edge weights and penalties are too extreme", ridgeOption)
}

// A system holds the linear equations of the active groups. Its matrix is the
// Gram matrix of the grouped design, which has one column, a sum of columns of X,
// for each. A [gramSystem] works from X'X, and a [wideSystem] from X itself.
type system interface {
	// fill adds every column, as a group of its own, to an empty system.
	fill(groups []*group)
	// The changes are made while the groups still have their old nodes.
	add(f *group)
	remove(f *group)
	merge(kept, gone *group)

	// solve sets the slope of each active group, with their drives as the
	// right-hand side. With the response added to that, it gives their levels.
	solve(ctx context.Context, withResponse bool) error
	// pull returns, for the nodes of f at least, the gradient of the loss at that
	// solution. It may leave out a term that is the same throughout an active group.
	pull(f *group) []float64
	// noise returns the lengths that the rounding of the slopes and of the pull are
	// relative to, given the largest contribution of one slope to the fitted values.
	// It gives the worst case only if the tracker has met a cycle.
	noise(largest float64, cycled bool) (slopes, pull float64)

	// advance tells the system that the levels have moved along the slopes.
	advance(step float64)
	// rss returns the residual sum of squares as a polynomial in the time from now,
	// given its value by the last such polynomial.
	rss(t *tracker, last float64) [3]float64
	// gradient returns that of the loss, computed afresh.
	gradient(beta []float64) []float64
}

// span bounds the length of a group's summed column.
func (f *group) span() float64 { return f.length * math.Sqrt(f.size()) }

// largestEffect returns the largest contribution of a group to X times coefficients.
func largestEffect(groups []*group, coefficients []float64) float64 {
	largest := 0.0
	for i, f := range groups {
		if effect := f.length * math.Abs(coefficients[i]); !(effect <= largest) {
			largest = effect
		}
	}
	return largest
}

// totalEffect bounds the sum of those contributions.
func totalEffect(groups []*group, coefficients []float64) float64 {
	total := 0.0
	for i, f := range groups {
		total += f.span() * math.Abs(coefficients[i])
	}
	return total
}

// norm is the Euclidean one, without overflow.
func norm(v []float64) float64 {
	if square := vector.Dot(v, v); square > 1e-280 && square < 1e280 {
		return math.Sqrt(square)
	}
	return floats.Norm(v, 2)
}
