package onedim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/validate"
)

const (
	// A signal is cut into at most maxStretches stretches of at least leastStretch
	// points, which are scanned at once.
	leastStretch = 1 << 15
	maxStretches = 32
	// A scan adds light points to heavy ones, and loses as many digits as their
	// ratio has. Beyond this ratio the path, which loses none, gives the solution.
	scanWeightRatio = 1e5
	// allFused is beyond the last knot of any signal that is scanned.
	allFused = 0x1p700
)

// Solve returns the exact solution at one pair of penalties, without a path. It
// takes O(n) time at worst, and uses all cores, on whose number the result does
// not depend. Weights more than 1e5 apart take the time of [Fit].
//
// The method is that of L. Condat, "A Direct Algorithm for 1-D Total Variation
// Denoising" (2013), https://doi.org/10.1109/LSP.2013.2278339.
func Solve(ctx context.Context, y []float64, lambda1, lambda2 float64, opt Options) ([]float64, error) {
	return solve(ctx, y, lambda1, lambda2, opt, max(leastStretch, (len(y)+maxStretches-1)/maxStretches))
}

func solve(ctx context.Context, y []float64, lambda1, lambda2 float64, opt Options, stretch int) ([]float64, error) {
	if ctx == nil {
		return nil, errors.New("onedim: the context is nil")
	}
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return nil, fmt.Errorf("onedim: %w", err)
	}
	if len(y) > 0 && (opt.Weights == nil || len(opt.Weights) == len(y)) {
		s := scanner{y: y, weights: opt.Weights, lambda1: lambda1, lambda2: min(lambda2, allFused)}
		if done, err := s.scanAll(ctx, stretch); err != nil {
			return nil, err
		} else if done {
			return s.solution, nil
		}
	}
	path, err := Fit(ctx, y, opt) // which also names what is wrong with bad input
	if err != nil {
		return nil, err
	}
	return path.At(lambda1, lambda2)
}

// scanAll fills in the solution, unless the data are out of a scan's range.
//
// What follows a boundary depends only on its place and direction. So each
// stretch is scanned as if the signal began there. Then the true scan runs on
// over each seam until it finds a boundary that the stretch found too.
func (s *scanner) scanAll(ctx context.Context, stretch int) (done bool, err error) {
	n := len(s.y)
	count := (n + stretch - 1) / stretch
	s.solution = make([]float64, n)
	if count > 1 {
		s.signs = make([]int8, n+1)
	}
	extents, ends := make([]extent, count), make([]cursor, count)
	err = parallel.Spans(ctx, n, stretch, func(start, end int) {
		if extents[start/stretch] = s.extentOf(start, end); extents[start/stretch].isSafe() {
			ends[start/stretch], _ = s.run(ctx, cursor{start: start}, end, false)
		}
	})
	if whole := unionOf(extents); err != nil || !whole.isSafe() || (whole.largest > 0 && whole.largest < math.Ldexp(1, -minExponent)) {
		return false, err
	}
	for at, met := ends[0], false; at.start < n && ctx.Err() == nil; {
		if at, met = s.run(ctx, at, n, true); met {
			at = ends[(at.start-1)/stretch]
		}
	}
	return true, ctx.Err()
}

// An extent bounds some values and their weights. Any of its fields may be NaN.
type extent struct{ largest, lightest, heaviest float64 }

func (s *scanner) extentOf(start, end int) extent {
	e := extent{largestMagnitude(s.y[start:end]), 1, 1}
	if s.weights != nil {
		// As integers, negative weights and NaN are larger than any good one.
		lightest, heaviest := uint64(math.MaxUint64), uint64(0)
		for _, w := range s.weights[start:end] {
			lightest, heaviest = min(lightest, math.Float64bits(w)), max(heaviest, math.Float64bits(w))
		}
		e.lightest, e.heaviest = math.Float64frombits(lightest), math.Float64frombits(heaviest)
	}
	return e
}

func unionOf(extents []extent) extent {
	if i := slices.IndexFunc(extents, func(e extent) bool { return !e.isSafe() }); i >= 0 {
		return extents[i]
	}
	whole := extents[0]
	for _, e := range extents {
		whole = extent{max(whole.largest, e.largest), min(whole.lightest, e.lightest), max(whole.heaviest, e.heaviest)}
	}
	return whole
}

// isSafe reports whether a scan's sums neither overflow nor lose a light point.
func (e extent) isSafe() bool {
	const moderate = 1 << minExponent
	return e.largest < 1<<maxExponent && e.lightest > 1.0/moderate && e.lightest <= e.heaviest &&
		e.heaviest < moderate && e.heaviest <= scanWeightRatio*e.lightest
}
