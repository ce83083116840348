package changepoint

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// setAsideStrays replaces the values that belong to no level. A given least
// size of a segment spares the runs that have it.
func (t *track) setAsideStrays(stretches []stretch, minSize int) {
	longest := cmp.Or(minSize, len(t.y)/4+1) - 1
	observed, reach := slices.Clone(t.y), min(longest, usualReach)
	t.replaceOutliers(observed, stretches, reach)
	if wider := min(t.reachFor(observed), longest, (len(t.y)-1)/2); wider > reach {
		copy(t.y, observed)
		t.outliers = nil
		t.replaceOutliers(observed, stretches, wider)
	}
	for _, s := range stretches {
		t.sharpenSteps(s, min(longest, longestPassage))
	}
	slices.Sort(t.outliers)
	t.outliers = slices.Compact(t.outliers)
}

// reachFor returns the reach at which outliers, as common as those found, seldom outvote the rest by chance.
func (t *track) reachFor(observed []float64) int {
	var above, below float64
	for _, i := range t.outliers {
		if observed[i] > t.y[i] {
			above++
		} else {
			below++
		}
	}
	n, reach := float64(len(t.y)), usualReach
	for ; reach < widestReach && max(above, below) >= fewestRows; reach++ {
		if n*(distuv.Binomial{N: float64(2*reach + 1), P: max(above, below) / n}).Survival(float64(reach)) < crowdsByChance {
			break
		}
	}
	if reach > usualReach && period(floats.SubTo(make([]float64, len(t.y)), observed, t.y)) > 0 {
		return usualReach // weekends and the like do not come by chance
	}
	return reach
}

// replaceOutliers puts the median of its neighbourhood for each value that is far from most of it.
func (t *track) replaceOutliers(observed []float64, stretches []stretch, reach int) {
	var buffer [2*widestReach + 1]float64
	for _, s := range stretches {
		limit := outlierLimit * outlierLimit * s.typical * s.typical
		for i := s.start; i < s.end; i++ {
			from := min(max(i-reach, 0), len(observed)-2*reach-1)
			window, far := observed[from:from+2*reach+1], 0
			isFar := func(v, weight float64) bool { return (v-observed[i])*(v-observed[i])*min(t.weights[i], weight) > limit }
			for j, v := range window {
				if isFar(v, t.weights[from+j]) {
					far++
				}
			}
			if far <= reach {
				continue
			}
			sorted := buffer[:copy(buffer[:], window)]
			slices.Sort(sorted)
			if isFar(sorted[reach], t.weights[i]) {
				t.y[i], t.outliers = sorted[reach], append(t.outliers, i)
			}
		}
	}
}

// sharpenSteps puts the few rows that lie part of the way up a large step at its
// nearer level. Each is its own neighbourhood's median, and would pass for a segment.
func (t *track) sharpenSteps(s stretch, longest int) {
	y, limit := t.y, 2*passageLimit*passageLimit*s.typical*s.typical
	isSteep := func(i int, direction float64) bool {
		rise := y[i] - y[i-1]
		return rise*rise*t.link(i) > limit && rise*direction > 0
	}
	width := func(rows []float64) float64 { return slices.Max(rows) - slices.Min(rows) }
	for foot := max(s.start, flankRows); foot < min(s.end, len(y)-flankRows); foot++ {
		top := foot
		for top+1 < len(y) && isSteep(top+1, y[foot+1]-y[foot]) {
			top++
		}
		if between := top - foot - 1; between > 0 && between <= longest && top+flankRows < len(y) &&
			max(width(y[foot-flankRows:foot+1]), width(y[top:top+flankRows+1])) < flankShare*math.Abs(y[top]-y[foot]) {
			for i := foot + 1; i < top; i++ {
				nearer := y[foot]
				if math.Abs(y[i]-y[top]) < math.Abs(y[i]-nearer) {
					nearer = y[top]
				}
				y[i], t.outliers = nearer, append(t.outliers, i)
			}
		}
		foot = max(foot, top-1)
	}
}
