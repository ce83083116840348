package onedim

import (
	"context"

	"github.com/fusepath/fusepath/internal/parallel"
)

// spanSize is how many boundaries or observations a goroutine takes at a time.
const spanSize = 1 << 14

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
	r := rounds{remaining: make([]boundary, n+1), times: make([]float64, n+1), pieceSize: pieceSize}
	r.times[0], r.times[n] = never, never
	for read := data.readBoundaries; len(r.remaining) > 2; read = r.readRemaining {
		before := len(r.remaining)
		if err := r.run(ctx, read); err != nil {
			return nil, err
		}
		r.resizePieces(before)
	}
	return r.times, ctx.Err()
}

// rounds is what one round hands to the next.
type rounds struct {
	remaining []boundary
	times     []float64
	pieceSize int
	// Room for large pieces, by boundary. Most signals never need it.
	links []link
	due   []float64
}

// A reader fills dst with boundaries from start on, stopping before end. It
// returns how many it gave, and where to go on.
type reader func(dst []boundary, start, end int) (count, next int)

func (r *rounds) readRemaining(dst []boundary, start, end int) (count, next int) {
	count = copy(dst, r.remaining[start:end])
	return count, start + count
}

// run runs every piece once. Each span packs its survivors as it goes, so the
// first round touches little more memory than they take.
func (r *rounds) run(ctx context.Context, read reader) error {
	all, size := r.remaining, max(spanSize, r.pieceSize)
	if r.pieceSize > tournamentSize && r.links == nil {
		r.links, r.due = make([]link, len(all)), make([]float64, len(all))
	}
	survivors := make([][]boundary, (len(all)+size-1)/size)
	err := parallel.Spans(ctx, len(all), size, func(start, end int) {
		p, kept := r.newPiece(start, end), start
		for next := start; next < end; {
			var count int
			count, next = read(all[kept:min(kept+r.pieceSize, end)], next, end)
			kept += p.run(ctx, all[kept:kept+count])
		}
		survivors[start/size] = all[start:kept]
	})
	kept := 0
	for _, span := range survivors {
		kept += copy(all[kept:], span)
	}
	r.remaining = all[:kept]
	return err
}

// newPiece returns the piece that a span uses again and again.
func (r *rounds) newPiece(start, end int) *piece {
	if r.pieceSize <= tournamentSize {
		return &piece{links: make([]link, r.pieceSize), queue: new(tournament), times: r.times}
	}
	end = min(end, start+r.pieceSize)
	return &piece{links: r.links[start:end], queue: newHeap(r.due[start:end:end]), times: r.times}
}

// resizePieces enlarges the pieces after a round that fused little, and much
// more after one that fused next to nothing.
func (r *rounds) resizePieces(before int) {
	after, growth := len(r.remaining), 1
	if fused := before - after; fused <= before/64 {
		growth = 1024
	} else if fused <= before/4 {
		growth = 32
	}
	r.pieceSize = min(r.pieceSize, after/growth+1) * growth
}
