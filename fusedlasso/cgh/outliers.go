package cgh

import (
	"math"
	"slices"
)

// outlierRates returns the shares of probes that stand out from both their
// neighbours by over four standard deviations, and by over six.
func outlierRates(tracks []*track, noise float64) (mild, gross float64) {
	probes := 0.0
	for _, t := range tracks {
		for i := 1; i+1 < len(t.y); i++ {
			before, after := t.y[i]-t.y[i-1], t.y[i]-t.y[i+1]
			if size := min(math.Abs(before), math.Abs(after)) * t.root(i); size > 4*noise && (before > 0) == (after > 0) {
				if mild++; size > 6*noise {
					gross++
				}
			}
		}
		probes += float64(len(t.y))
	}
	// A few outliers in a small sample say little about their rate.
	return max(mild-2, 0) / probes, max(gross-2, 0) / probes
}

// candidateLambda2 returns the lambda2, in standard deviations, at which the
// path gives the candidates. A run of n probes that stands h high survives to
// n·h/2, and where the tails are heavy, chance makes such runs higher: the
// highest grows as the logarithm of the chromosome's probes.
func candidateLambda2(mildRate float64, probes int) float64 {
	const gaussianRate, heavyRate = 0.0005, 0.002
	const ifGaussian, usualProbes = 3, 5000
	ifHeavy := 6.5 * max(math.Log(float64(probes))/math.Log(usualProbes), 1)
	heaviness := min(max((mildRate-gaussianRate)/(heavyRate-gaussianRate), 0), 1)
	return ifGaussian + heaviness*(ifHeavy-ifGaussian)
}

// shortestSegment returns the fewest probes that a segment may have: three, or
// more where gross outliers are so common that they fall side by side by
// chance, as empty bins do in shallow sequencing.
func shortestSegment(grossRate float64) int {
	const falseRuns = 1e-5 // tolerated for each probe
	// Common outliers hide each other and crowd together, so in places the rate is far higher.
	rate := min(grossRate*(1+10*grossRate), 0.17)
	// They make up the majority of 2n-1 probes with a chance of less than (4·rate)^n.
	return max(3, int(math.Ceil(math.Log(falseRuns)/math.Log(4*rate))))
}

// runningMedian fills dst with the medians of the 2*reach+1 values around
// y[from], y[from+1] and so on. Near an end, the window stays inside y.
func runningMedian(dst, y []float64, from, reach int) {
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
