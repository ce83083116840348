package cgh

import "math"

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

// measureContrasts reads the residuals a stretch at a time. Of a long chromosome, some stretches are enough.
func (t *track) measureContrasts() {
	const stretch, enough = 1 << 11, 1 << 16
	var buffer [stretch]float64
	t.contrasts = contrasts{}
	runs := t.runs
	for from := 0; from < len(t.y); from += stretch * (1 + len(t.y)/enough) {
		residuals := buffer[:min(stretch, len(t.y)-from)]
		for i := range residuals {
			for runs[0].end <= from+i {
				runs = runs[1:]
			}
			residuals[i] = clip((t.y[from+i]-runs[0].level)*t.root(from+i)/(t.noise*runs[0].spread), huberLimit)
		}
		t.contrasts.add(residuals)
	}
}

// add overwrites its argument.
func (c *contrasts) add(sums []float64) {
	for k := 0; k < waveScales && len(sums) > 1; k++ {
		squares := 0.0
		for i := 1; i < len(sums); i++ {
			squares += (sums[i] - sums[i-1]) * (sums[i] - sums[i-1])
		}
		c[k].squares += math.Ldexp(squares, -k)
		c[k].count += float64(len(sums) - 1)
		for i := range len(sums) / 2 {
			sums[i] = sums[2*i] + sums[2*i+1]
		}
		sums = sums[:len(sums)/2]
	}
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
