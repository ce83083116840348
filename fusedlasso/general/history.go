package general

import (
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/option"
)

const (
	// Up to this many columns a path lists every coefficient at every knot, which
	// takes at most about 100 MB. Beyond it, wide data gets an outline.
	mostListedColumns = 3000
	// maxRuns keeps the listed coefficients within 8 GB.
	maxRuns = 400_000_000
)

// history records a path as the tracker follows it. A nil history records nothing.
type history struct {
	knots    []float64
	segments []segment
	events   []Event
	rss      float64 // at the end of the last closed segment
	runs     int     // in all segments
	ends     []int32 // scratch

	// The last segment is open until the active groups change: it holds slopes,
	// which closing multiplies by the time that has passed.
	open    bool
	elapsed float64

	log []change // nil until a segment needs an outline
}

// keepHistory makes the tracker record its path from now on.
func (p *problem) keepHistory(t *tracker) {
	if t.history = new(history); len(t.groupOf) <= p.mostListed {
		t.watch.leeway = nil
	}
}

func (h *history) record(t *tracker, kind EventKind, active bool, columns, sizes [2]int) {
	if h != nil {
		h.events = append(h.events, Event{Lambda2: t.now, Kind: kind, Columns: columns, Sizes: sizes, Active: active})
	}
}

func (h *history) change(index int, to state) {
	if h != nil && h.log != nil {
		h.log = append(h.log, newChange(index, to))
	}
}

// extend lengthens the open segment by step, opening one if need be.
func (h *history) extend(t *tracker, step float64) error {
	if h == nil {
		return nil
	}
	if !h.open {
		var s segment
		if t.watch.lenient() {
			s = h.outline(t)
		} else {
			s = h.snapshot(t)
		}
		s.rss = t.system.rss(t, h.rss)
		h.knots, h.segments = append(h.knots, t.now), append(h.segments, s)
		h.open, h.elapsed, h.runs = true, 0, h.runs+len(s.values)
	}
	if !math.IsInf(step, 1) {
		h.elapsed += step
	}
	if h.runs > maxRuns {
		return option.Errorf("the path would take more than 8 GB: stop it sooner with %v, or raise lambda1 or %v", option.Name("MaxLambda2"), ridgeOption)
	}
	return nil
}

// bend closes the open segment.
func (h *history) bend() {
	if h == nil || !h.open {
		return
	}
	s := &h.segments[len(h.segments)-1]
	for i := range s.changes {
		s.changes[i] *= h.elapsed
	}
	s.rss[1] *= h.elapsed
	s.rss[2] = s.rss[2] * h.elapsed * h.elapsed
	h.rss, h.open = s.rssAt(1), false
}

// snapshot returns the tracker's coefficients and their slopes as a segment.
func (h *history) snapshot(t *tracker) segment {
	h.ends = h.ends[:0]
	last := t.groupOf[0]
	for k, f := range t.groupOf {
		if f != last && (f.active || last.active) {
			h.ends = append(h.ends, int32(k))
		}
		last = f
	}
	h.ends = append(h.ends, int32(len(t.groupOf)))
	s := segment{ends: slices.Clone(h.ends), values: make([]float64, len(h.ends)), changes: make([]float64, len(h.ends))}
	for run, end := range s.ends {
		if f := t.groupOf[end-1]; f.active {
			s.values[run], s.changes[run] = f.level, f.slope
		}
	}
	return s
}

// outline returns the misfit and its motion as a segment.
func (h *history) outline(t *tracker) segment {
	if h.log == nil {
		for e, sign := range t.sign {
			h.log = append(h.log, newChange(e, sign))
		}
		for k, f := range t.groupOf {
			h.log = append(h.log, newChange(len(t.sign)+k, f.state()))
		}
	}
	s := t.watch.leeway.system
	return segment{logged: len(h.log), values: slices.Clone(s.misfit), changes: slices.Clone(s.motion)}
}
