package general

import (
	"math"
	"slices"
)

// history records a path as the tracker follows it. A nil history records nothing.
type history struct {
	knots    []float64
	segments []segment
	events   []Event
	rss      float64 // at the end of the last closed segment

	// The last segment is open until the active sets change: it holds slopes,
	// which closing multiplies by the time that has passed.
	open    bool
	elapsed float64
}

func (h *history) record(t *tracker, kind EventKind, active bool, columns, sizes [2]int) {
	if h != nil {
		h.events = append(h.events, Event{Lambda2: t.now, Kind: kind, Columns: columns, Sizes: sizes, Active: active})
	}
}

// extend lengthens the open segment by step, opening one if need be.
func (h *history) extend(t *tracker, step float64) {
	if h == nil {
		return
	}
	if !h.open {
		h.knots, h.segments = append(h.knots, t.now), append(h.segments, snapshot(t, h.rss))
		h.open, h.elapsed = true, 0
	}
	if !math.IsInf(step, 1) {
		h.elapsed += step
	}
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
func snapshot(t *tracker, rss float64) segment {
	ends := make([]int32, 0, len(t.setOf))
	for k, f := range t.setOf[:len(t.setOf)-1] {
		if next := t.setOf[k+1]; next != f && (f.active || next.active) {
			ends = append(ends, int32(k+1))
		}
	}
	ends = slices.Clone(append(ends, int32(len(t.setOf))))
	s := segment{ends: ends, values: make([]float64, len(ends)), changes: make([]float64, len(ends))}
	for run, end := range ends {
		if f := t.setOf[end-1]; f.active {
			s.values[run], s.changes[run] = f.level, f.slope
		}
	}

	// At an optimum the loss's gradient is minus the penalties', which gives the
	// residual sum of squares without the data.
	s.rss[0] = rss
	for _, f := range t.system.sets {
		ridge := float64(len(f.nodes)) * t.gram.ridges[f.nodes[0]]
		s.rss[1] -= 2 * f.slope * (t.lambda1*f.sign*f.l1 + ridge*f.level + t.lambda2*f.boundary)
		s.rss[2] -= f.slope * (ridge*f.slope + t.penaltySlope(f))
	}
	return s
}
