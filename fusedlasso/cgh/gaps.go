package cgh

import "slices"

// A gap is a stretch without probes of at least leastGap positions, and of
// meanSpacings times the chromosome's mean spacing or medianSpacings times the
// median one. The last finds the gaps between the few genes of a panel.
const (
	leastGap       = 1_000_000
	meanSpacings   = 20
	medianSpacings = 2000
)

// findGaps lists the probes that follow a gap.
func findGaps(starts, ends []int) (gaps []int) {
	if len(starts) < 2 {
		return nil
	}
	reached := ends[0]
	var widths []float64
	for i := 1; i < len(starts); i++ {
		if width := float64(starts[i]) - float64(reached); width >= leastGap {
			gaps, widths = append(gaps, i), append(widths, width)
		}
		reached = max(reached, ends[i])
	}
	if gaps == nil {
		return nil
	}
	limit := meanSpacings * (float64(starts[len(starts)-1]) - float64(starts[0])) / float64(len(starts)-1)
	if slices.Min(widths) < limit {
		limit = min(limit, medianSpacings*medianSpacing(starts))
	}
	wide := gaps[:0]
	for k, i := range gaps {
		if widths[k] >= limit {
			wide = append(wide, i)
		}
	}
	return wide
}

// medianSpacing is that of the distinct positions, of which there must be two.
func medianSpacing(starts []int) float64 {
	var spacings []float64
	for i := 1; i < len(starts); i++ {
		if starts[i] > starts[i-1] {
			spacings = append(spacings, float64(starts[i])-float64(starts[i-1]))
		}
	}
	slices.Sort(spacings)
	return spacings[(len(spacings)-1)/2]
}

func (t *track) followsGap(i int) bool {
	_, found := slices.BinarySearch(t.gaps, i)
	return found
}

// cutAtGaps ends a run at every gap.
func (t *track) cutAtGaps() {
	var runs []run
	gaps := t.gaps
	for _, r := range t.runs {
		for ; len(gaps) > 0 && gaps[0] < r.end; gaps = gaps[1:] {
			if gaps[0] > r.start {
				runs, r = append(runs, r.part(r.start, gaps[0])), r.part(gaps[0], r.end)
			}
		}
		runs = append(runs, r)
	}
	for i, r := range runs {
		if t.followsGap(r.start) || t.followsGap(r.end) {
			t.guess(&runs[i])
		}
	}
	t.runs = runs
}
