package graph

import (
	"context"
	"slices"

	"github.com/fusepath/fusepath/internal/parallel"
)

// One queue of a million groups waits on memory. But with equal weights, groups
// that are still apart at some λ2 have had no effect on each other until then.
// So the path goes in epochs. Pooling finds the groups at the epoch's end; their
// pasts are followed apart, in cache and on all cores; and a sort interleaves them.

const (
	// windowSize groups, with their queue, fit a core's cache.
	windowSize = 1 << 12
	// epochShare of the hitting times, at least, fall within an epoch. More would
	// let one group outgrow any window.
	epochShare = 0.3
)

// runEpochs follows the path while there are too many groups for one window.
func (t *rankTracker) runEpochs(ctx context.Context) error {
	for t.groupCount > 2*windowSize && t.now < t.end {
		until, before := min(t.epochEnd(), t.end), t.groupCount
		seams := t.seamsAt(until)
		windows := make([][]step, len(seams)-1)
		err := parallel.For(ctx, len(windows), func(i int) {
			w := rankTracker{clock: t.clock, ranking: t.ranking, groups: t.groups, hits: queue{place: t.hits.place}}
			w.opt, w.end, w.path = Options{}, until, &Path{steps: make([]step, 0, seams[i+1].fuses)}
			_ = w.run(ctx, seams[i].place, seams[i+1].place) // without splits only ctx can stop it
			windows[i] = w.path.steps
		})
		if err != nil {
			return err
		}
		t.interleave(windows)
		t.now = until
		if t.report(); 8*t.groupCount > 7*before { // rounding has defeated the epoch
			break
		}
	}
	return nil
}

// epochEnd samples the hitting times, which fuses can only bring forward.
func (t *rankTracker) epochEnd() float64 {
	var times []float64
	for k, start := 0, t.groups[0].end; int(start) < t.n; k, start = k+1, t.groups[start].end {
		if g := &t.groups[start]; k%(t.groupCount/sampleSize) == 0 {
			times = append(times, t.hittingTime(&g.course, &t.groups[g.below].course, 1))
		}
	}
	return sampleQuantile(times, epochShare)
}

// A seam is a place between windows, with the fuses expected in the one below.
type seam struct{ place, fuses int32 }

// seamsAt pools adjacent violators at lambda2, and cuts the ranking into windows
// between the groups that this leaves.
func (t *rankTracker) seamsAt(lambda2 float64) []seam {
	type block struct {
		anchor, offset, weight float64 // its value is anchor + offset
		start, fuses           int32
	}
	blocks := make([]block, 0, t.groupCount/2)
	for start := int32(0); int(start) < t.n; start = t.groups[start].end {
		g := &t.groups[start]
		b := block{g.anchor, g.offset - lambda2*g.drop, g.weight, start, 0}
		for len(blocks) > 0 {
			below := &blocks[len(blocks)-1]
			gap, weight := (b.anchor-below.anchor)+(b.offset-below.offset), b.weight+below.weight
			if gap > 0 {
				break
			}
			b = block{below.anchor, below.offset + gap*(b.weight/weight), weight, below.start, below.fuses + b.fuses + 1}
			blocks = blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	seams, fuses := []seam{{}}, int32(0)
	for _, b := range blocks {
		if fuses >= windowSize {
			seams, fuses = append(seams, seam{b.start, fuses}), 0
		}
		fuses += b.fuses
	}
	return append(seams, seam{int32(t.n), fuses})
}

// interleave adds the windows' steps to the path in order of λ2, and gives one
// knot to those that differ by rounding.
func (t *rankTracker) interleave(windows [][]step) {
	count := 0
	for _, steps := range windows {
		count += len(steps)
	}
	all, times := make([]*step, 0, count), make([]float64, 0, count)
	for _, steps := range windows {
		for i := range steps {
			all, times = append(all, &steps[i]), append(times, steps[i].lambda2)
		}
	}
	order, knot := orderOf(times), t.path.lastKnot()
	t.path.steps, t.groupCount = slices.Grow(t.path.steps, count)[:len(t.path.steps)+count], t.groupCount-count
	steps := t.path.steps[len(t.path.steps)-count:]
	_ = parallel.Spans(context.Background(), count, windowSize, func(start, end int) {
		for i := start; i < end; i++ {
			steps[i] = *all[order[i]]
		}
	})
	for i := range steps {
		if steps[i].lambda2 > knot*(1+sameTime) {
			knot = steps[i].lambda2
		}
		steps[i].lambda2 = knot
	}
}
