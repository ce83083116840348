// Package onedim computes the whole solution path of the one-dimensional Fused
// Lasso Signal Approximator, which minimises
//
//	1/2 Σ w[i]·(y[i]-b[i])² + lambda1 Σ w[i]·|b[i]| + lambda2 Σ |b[i+1]-b[i]|
//
// As lambda2 grows, neighbouring groups of equal values fuse and never split,
// so the path is just the n-1 times at which the boundaries vanish. [Fit] finds
// them exactly, in O(n log n) time at worst and O(n) memory. The solution at any
// (lambda1, lambda2) is then read off in O(n).
//
// The source is section 2 of H. Hoefling, "A Path Algorithm for the Fused Lasso
// Signal Approximator" (2010).
package onedim

import (
	"context"
	"errors"
	"fmt"

	"github.com/fusepath/fusepath/internal/parallel"
)

// Options adjusts [Fit]. The zero value is the unweighted problem.
type Options struct {
	// Weights holds a positive weight for each observation; nil means all 1.
	// The largest may be at most 1e150 times the smallest.
	Weights []float64
}

// spanSize is how many boundaries or observations a goroutine takes at a time.
const spanSize = 1 << 14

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

// fuseTimes returns the lambda2 at which each boundary fuses, indexed by the
// number of observations to its left. The two ends count as boundaries that
// never do.
//
// It works in rounds. Each cuts the remaining boundaries into pieces and lets
// every piece follow its own band of the path, as far as its surroundings
// cannot matter. A round either leaves at most 3/4 of the boundaries or makes
// the pieces larger, and a piece that holds both ends finishes the path, so the
// rounds together cost O(n log n).
func fuseTimes(ctx context.Context, data signal, pieceSize int) ([]float64, error) {
	n := len(data.y)
	times := make([]float64, n+1)
	times[0], times[n] = never, never
	remaining := make([]boundary, n+1)
	read := data.readBoundaries
	for len(remaining) > 2 {
		kept, err := round(ctx, remaining, read, times, pieceSize)
		if err != nil {
			return nil, err
		}
		pieceSize = nextPieceSize(pieceSize, len(remaining), kept)
		remaining = remaining[:kept]
		read = func(dst []boundary, start, end int) (int, int) {
			count := copy(dst, remaining[start:end])
			return count, start + count
		}
	}
	return times, ctx.Err()
}

// nextPieceSize enlarges the pieces after a round that fused little, and much
// more after one that fused next to nothing.
func nextPieceSize(size, before, after int) int {
	growth := 1
	if fused := before - after; fused <= before/64 {
		growth = 1024
	} else if fused <= before/4 {
		growth = 32
	}
	return min(size, after/growth+1) * growth
}

// A reader fills dst with boundaries from start on, stopping before end. It
// returns how many it gave, and where to go on.
type reader func(dst []boundary, start, end int) (count, next int)

// round runs every piece, moves the survivors to the front of all, and returns
// their number.
func round(ctx context.Context, all []boundary, read reader, times []float64, pieceSize int) (int, error) {
	size := max(spanSize, pieceSize)
	survivors := make([][]boundary, (len(all)+size-1)/size)
	err := parallel.Spans(ctx, len(all), size, func(start, end int) {
		p := newPiece(min(pieceSize, end-start), times)
		kept := start
		for next := start; next < end; {
			var count int
			count, next = read(all[kept:min(kept+pieceSize, end)], next, end)
			kept += p.run(ctx, all[kept:kept+count])
		}
		survivors[start/size] = all[start:kept]
	})
	kept := 0
	for _, span := range survivors {
		kept += copy(all[kept:], span)
	}
	return kept, err
}
