package cgh

import (
	"math"

	"github.com/fusepath/fusepath/internal/criterion"
)

// measureNoise estimates the standard deviation of a probe of average weight
// from the differences between neighbours, in stretches all over the genome.
func measureNoise(tracks []*track) float64 {
	const stretch, enough = 64, 1 << 15
	probes, weighted := 0, false
	for _, t := range tracks {
		probes, weighted = probes+len(t.y), weighted || t.roots != nil
	}
	y := make([]float64, 0, min(probes, enough))
	var weights []float64
	var ends []int
	for _, t := range tracks {
		for from := 0; from < len(t.y); from += stretch * (1 + probes/enough) {
			to := min(from+stretch, len(t.y))
			y = append(y, t.y[from:to]...)
			for i := from; i < to && weighted; i++ {
				weights = append(weights, t.root(i)*t.root(i))
			}
			ends = append(ends, len(y))
		}
	}
	return criterion.Noise(y, weights, func(yield func(int, int) bool) {
		start := 0
		for _, end := range ends {
			for i := start + 1; i < end; i++ {
				if !yield(i-1, i) {
					return
				}
			}
			start = end
		}
	})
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

// waveScales is the number of lengths at which waves are measured: 1, 2, 4 and so on.
const waveScales = 7

// waves[k] is how many times more the mean of 2^k neighbours varies than it
// would if probes were independent.
type waves [waveScales]float64

// measureWaves compares neighbouring blocks of residuals at each scale. It
// counts only an excess that chance does not explain.
func measureWaves(tracks []*track) waves {
	var total contrasts
	for _, t := range tracks {
		for k, c := range t.contrasts {
			total[k].squares += c.squares
			total[k].count += c.count
		}
	}
	w := waves{1}
	for k := 1; k < waveScales; k++ {
		w[k] = w[k-1]
		if c := total[k]; c.count > 10 && total[0].squares > 0 {
			ratio := (c.squares / c.count) / (total[0].squares / total[0].count)
			// Overlapping contrasts give their mean square a relative variance of 3/count.
			w[k] = max(w[k], ratio/(1+2*math.Sqrt(3/c.count)))
		}
	}
	return w
}

// contrasts sums, by scale, the squared differences between neighbouring
// blocks' sums, each divided by the length of a block.
type contrasts [waveScales]struct{ squares, count float64 }

// contrastsOf overwrites its argument.
func contrastsOf(sums []float64) (c contrasts) {
	for k := 0; k < waveScales && len(sums) > 1; k++ {
		squares := 0.0
		for i := 1; i < len(sums); i++ {
			squares += (sums[i] - sums[i-1]) * (sums[i] - sums[i-1])
		}
		c[k].squares, c[k].count = math.Ldexp(squares, -k), float64(len(sums)-1)
		for i := range len(sums) / 2 {
			sums[i] = sums[2*i] + sums[2*i+1]
		}
		sums = sums[:len(sums)/2]
	}
	return c
}

// inflation interpolates the waves for a mean of n probes.
func (w waves) inflation(n int) float64 {
	scale, fraction := math.Modf(math.Log2(float64(n)))
	k := int(scale)
	if k >= waveScales-1 {
		return w[waveScales-1]
	}
	return w[k] + (w[k+1]-w[k])*fraction
}
