// Package robust holds what keeps stray values from passing for changes.
package robust

import (
	"math"
	"slices"
)

// Clip limits v to ±limit. It has no branch, as on noise one would be mispredicted.
func Clip(v, limit float64) float64 { return max(-limit, min(v, limit)) }

// StandsOut returns how far y[i] lies beyond both its neighbours, or 0 if it lies between them.
func StandsOut(y []float64, i int) float64 {
	before, after := y[i]-y[i-1], y[i]-y[i+1]
	return max(min(before, after), min(-before, -after), 0)
}

// ShortestRun returns the fewest values in a row that outliers of the given
// rate imitate with at most the given chance at each place.
func ShortestRun(rate, chance float64) int {
	// Common outliers hide each other and crowd together, so in places the rate is far higher.
	rate = min(rate*(1+10*rate), 0.17)
	// They make up the majority of 2n-1 values with a chance of less than (4·rate)^n.
	return int(math.Ceil(math.Log(chance) / math.Log(4*rate)))
}

// RunningMedian fills dst with the medians of the 2*reach+1 values around
// y[from], y[from+1] and so on. Near an end, the window stays inside y.
func RunningMedian(dst, y []float64, from, reach int) {
	width := min(2*reach+1, len(y))
	windowAt := func(i int) int { return min(max(from+i-reach, 0), len(y)-width) }
	if width == 5 { // the usual case, without branches
		for i := range dst {
			w := (*[5]float64)(y[windowAt(i):])
			a, b := max(min(w[0], w[1]), min(w[2], w[3])), min(max(w[0], w[1]), max(w[2], w[3]))
			dst[i] = max(min(a, b), min(max(a, b), w[4]))
		}
		return
	}
	first := windowAt(0)
	sorted := slices.Sorted(slices.Values(y[first : first+width]))
	for i := range dst {
		if windowAt(i) > first {
			replaceSorted(sorted, y[first], y[first+width])
			first++
		}
		dst[i] = sorted[width/2]
	}
}

func replaceSorted(sorted []float64, leaving, entering float64) {
	i := slices.Index(sorted, leaving)
	for ; i > 0 && sorted[i-1] > entering; i-- {
		sorted[i] = sorted[i-1]
	}
	for ; i+1 < len(sorted) && sorted[i+1] < entering; i++ {
		sorted[i] = sorted[i+1]
	}
	sorted[i] = entering
}
