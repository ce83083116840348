package inference

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Options.Local first sees this many boundaries, and rows, beyond each end of the window.
const marginBoundaries, marginRows = 2, 32

// test tests the i-th boundary.
func (s *study) test(ctx context.Context, i int) (Boundary, error) {
	w := s.window(s.data, s.boundaries, s.boundaries[i])
	step := s.data.run(w.row, w.end).Mean - s.data.run(w.start, w.row).Mean
	b := Boundary{Row: w.row, Start: w.start, End: w.end, Step: step, Low: step, High: step}
	if s.Sigma == 0 {
		return b, nil
	}
	l, err := s.lineFor(ctx, w)
	if err != nil {
		return b, err
	}
	seen := step / l.standardError
	selected, err := search(seen, func(z float64) (bool, error) { return l.selects(ctx, z-seen) })
	if err != nil {
		return b, err
	}
	tail := (1 - s.Confidence) / 2
	b.PValue = selected.pValue(seen)
	b.Low, b.High = selected.meanWithTail(seen, tail)*l.standardError, selected.meanWithTail(seen, 1-tail)*l.standardError
	return b, nil
}

// A line is the series that differ from the data only in one window's step: all
// that is independent of the step stays as it is.
type line struct {
	*study
	seen          window
	standardError float64

	moved     stretch   // the rows that the window's rule can look at
	direction []float64 // their change for one standard error

	// The selection is repeated on the rows from start to before end. Within
	// fringe of those, its boundaries give way to the ones that were seen.
	repeat     Selection
	start, end int
	fringe     [2]int
}

// lineFor returns the line with the shortest stretch tried that reproduces the window.
func (s *study) lineFor(ctx context.Context, w window) (*line, error) {
	n := len(s.data.values)
	first, _ := slices.BinarySearch(s.boundaries, w.start)
	last, _ := slices.BinarySearch(s.boundaries, w.end)
	for widening := 1; ; widening *= 2 {
		l := &line{study: s, seen: w, repeat: s.selection, end: n}
		if i := first - widening*marginBoundaries; s.Local != nil && i >= 0 && w.start > widening*marginRows {
			l.start = min(s.boundaries[i], w.start-widening*marginRows)
			l.repeat, l.fringe[0] = s.Local, (w.start-l.start)/2
		}
		if i := last + widening*marginBoundaries; s.Local != nil && i < len(s.boundaries) && w.end+widening*marginRows < n {
			l.end = max(s.boundaries[i], w.end+widening*marginRows)
			l.repeat, l.fringe[1] = s.Local, (l.end-w.end)/2
		}
		l.aim(max(min(l.start, w.row-s.reach), 0), min(max(l.end, w.row+s.reach), n))
		if same, err := l.selects(ctx, 0); same || err != nil {
			return l, err
		}
		if l.end-l.start == n {
			return nil, errors.New("the selection gave different boundaries for the same data")
		}
	}
}

// aim sets the direction, for the rows from start to before end, to their covariance with the step.
func (l *line) aim(start, end int) {
	w, data := l.seen, l.data
	before, after := data.run(w.start, w.row).Weight, data.run(w.row, w.end).Weight
	contrast := make([]float64, end-start) // on noise scaled to one variance
	for row := w.start; row < w.end; row++ {
		if contrast[row-start] = math.Sqrt(data.weight(row)) / after; row < w.row {
			contrast[row-start] = -math.Sqrt(data.weight(row)) / before
		}
	}
	l.direction = make([]float64, len(contrast))
	var earlier, later, variance float64
	for i, c := range contrast {
		earlier = c + l.Correlation*earlier
		l.direction[i] = earlier
	}
	for i, c := range slices.Backward(contrast) {
		l.direction[i] += l.Correlation * later
		later = c + l.Correlation*later
		variance += c * l.direction[i]
	}
	l.standardError = l.Sigma * l.allowance * math.Sqrt(variance)
	for i := range l.direction {
		l.direction[i] *= l.standardError / variance / math.Sqrt(data.weight(start+i))
	}
	l.moved = data.part(start, end)
	l.moved.values = slices.Clone(l.moved.values)
}

// selects reports whether the boundary, with the same window, is still selected
// once its step has been changed by so many standard errors.
func (l *line) selects(ctx context.Context, change float64) (bool, error) {
	for i, slope := range l.direction {
		l.moved.values[i] = l.data.values[l.moved.start+i] + change*slope
	}
	part := l.moved.part(l.start, l.end)
	found, err := l.repeat.run(ctx, part.values, part.weights)
	if err != nil {
		return false, err
	}
	low, high := l.start+l.fringe[0], l.end-l.fringe[1]
	boundaries := slices.Clone(between(l.boundaries, l.moved.start, low))
	for _, row := range between(found, low-l.start, high-l.start) {
		boundaries = append(boundaries, l.start+row)
	}
	boundaries = append(boundaries, between(l.boundaries, high, l.moved.end())...)
	return l.window(l.moved, boundaries, l.seen.row) == l.seen, nil
}

// between returns the sorted rows that lie from low to before high.
func between(rows []int, low, high int) []int {
	first, _ := slices.BinarySearch(rows, low)
	last, _ := slices.BinarySearch(rows, high)
	return rows[first:last]
}
