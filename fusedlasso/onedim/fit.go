// Package onedim computes the whole solution path of the one-dimensional Fused
// Lasso Signal Approximator, which minimises
//
//	1/2 Σ w[i]·(y[i]-b[i])² + lambda1 Σ w[i]·|b[i]| + lambda2 Σ |b[i+1]-b[i]|
//
// As lambda2 grows, neighbouring groups of equal values fuse and never split,
// so the path is just the n-1 times at which the boundaries vanish. [Fit] finds
// them exactly, in O(n log n) time at worst and O(n) memory. The solution at any
// (lambda1, lambda2) is then read off in O(n). [Solve] finds one solution
// without the path, several times faster.
//
// The source is section 2 of H. Hoefling, "A Path Algorithm for the Fused Lasso
// Signal Approximator" (2010), https://doi.org/10.1198/jcgs.2010.09208.
package onedim

import (
	"context"
	"errors"
	"fmt"
)

// Options adjusts [Fit] and [Solve]. The zero value is the unweighted problem.
type Options struct {
	// Weights holds a positive weight for each observation; nil means all 1.
	// The largest may be at most 1e150 times the smallest.
	Weights []float64
}

// Fit returns the exact path of y. It uses all cores, and its result does not
// depend on their number. If ctx is cancelled it returns ctx's error.
func Fit(ctx context.Context, y []float64, opt Options) (*Path, error) {
	if ctx == nil {
		return nil, errors.New("onedim: the context is nil")
	}
	data, err := newSignal(y, opt.Weights)
	if err != nil {
		return nil, fmt.Errorf("onedim: %w", err)
	}
	times, err := fuseTimes(ctx, data, tournamentSize)
	if err != nil {
		return nil, err
	}
	return newPath(data, times), nil
}
