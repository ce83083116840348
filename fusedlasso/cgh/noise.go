package cgh

import (
	"math"

	"github.com/fusepath/fusepath/internal/criterion"
)

// measureNoise estimates the standard deviation of a probe of the tracks' mean weight
// from the differences between neighbours, in stretches all over them.
func measureNoise(tracks []*track) (noise, meanWeight float64) {
	const stretch, enough = 64, 1 << 15
	probes, weighted := 0, false
	for _, t := range tracks {
		probes, weighted = probes+len(t.y), weighted || t.roots != nil
		meanWeight += t.meanWeight * float64(len(t.y))
	}
	meanWeight /= float64(probes)
	y := make([]float64, 0, min(probes, enough))
	var weights []float64
	var ends []int
	for _, t := range tracks {
		for from := 0; from < len(t.y); from += stretch * (1 + probes/enough) {
			to := min(from+stretch, len(t.y))
			y = append(y, t.y[from:to]...)
			for i := from; i < to && weighted; i++ {
				weights = append(weights, t.root(i)*t.root(i)*relativeWeight(t.meanWeight, meanWeight))
			}
			ends = append(ends, len(y))
		}
	}
	isFlat := flatStretches(y)
	return criterion.Noise(y, weights, func(yield func(int, int) bool) {
		start := 0
		for _, end := range ends {
			for i := start + 1; i < end; i++ {
				if !isFlat[i-1] && !isFlat[i] && !yield(i-1, i) {
					return
				}
			}
			start = end
		}
	}), meanWeight
}

// flatStretches marks the long stretches of one value, or of bins without reads.
// They say nothing of the noise in the rest, if there is a rest.
func flatStretches(y []float64) []bool {
	const fewestOthers = 20
	isEmpty := func(v float64) bool { return v < emptyBin && v > 4*emptyBin } // lower values are in some other unit
	isFlat, others := make([]bool, len(y)), len(y)
	for start, end := 0, 1; end <= len(y); end++ {
		if end < len(y) && (y[end] == y[start] || isEmpty(y[end]) && isEmpty(y[start])) {
			continue
		}
		for i := start; i < end && end-start >= shortestDeletion; i++ {
			isFlat[i], others = true, others-1
		}
		start = end
	}
	if others < fewestOthers {
		clear(isFlat)
	}
	return isFlat
}

// cautiousNoise is the noise that steps are judged by. In a tiny sample the
// measured one is uncertain, and rounding can make it 0 by chance: there, a
// probe unlike both its neighbours shows that the sample is not free of noise.
func cautiousNoise(measured float64, tracks []*track) float64 {
	const tiny = 50
	probes := 0
	for _, t := range tracks {
		probes += len(t.y)
	}
	if probes >= tiny {
		return max(measured, leastNoise(tracks))
	}
	blip := 0.0
	for _, t := range tracks {
		for i := 1; i+1 < len(t.y) && measured == 0; i++ {
			blip = max(blip, min(math.Abs(t.y[i]-t.y[i-1]), math.Abs(t.y[i]-t.y[i+1])))
		}
	}
	return max(measured*(1+2/float64(max(probes, 1))), blip/3, leastNoise(tracks))
}

// leastNoise is what a sample without noise is taken to have, so that its
// steps can be counted in standard deviations without losing precision.
func leastNoise(tracks []*track) float64 {
	const resolution = 1e-5 // of the range, in which lone outliers have no part
	span := 0.0
	for _, t := range tracks {
		low, high := math.Inf(1), math.Inf(-1)
		for i := 1; i < len(t.y); i++ {
			if a, b := t.y[i-1], t.y[i]; a < low && b < low {
				low = max(a, b)
			}
			if a, b := t.y[i-1], t.y[i]; a > high && b > high {
				high = min(a, b)
			}
		}
		span = max(span, high-low)
	}
	return max(resolution*span, 1e-300)
}
