package cgh

import (
	"math"

	"github.com/fusepath/fusepath/internal/robust"
)

// waveScales is the number of lengths at which waves are measured: 1, 2, 4 and so on.
const waveScales = 13

// waves[k] is the variance that waves add to the mean of 2^k neighbours, in
// units of a probe's. Unlike the noise of single probes, it hardly averages out.
type waves [waveScales]float64

// The model of waves was tuned on labelled tumours, against the cost on
// profiles without waves: see docs/cgh-accuracy.md.
const (
	// Before its probes are seen, a chromosome is taken to be as wavy as arrays usually are.
	usualWave, usualWaveDoubt = 0.15, 0.1
	// From one scale to the next, waves keep waveDecay of their variance, give or take a share of waveDrift.
	waveDecay, waveDrift = 0.75, 0.22
	// Waves count for what they are above this many of their standard errors.
	waveCaution = 0.35
	// Probes answer unevenly to a change in copies. So where there are waves, well
	// above clearWave, a share of the variance of the chromosome's levels is added to them.
	clearWave, unevenShare = 0.012, 0.05
	// In that variance a level counts as at most this many standard deviations from the mean.
	farthestLevel = 3
)

// at interpolates the waves for a mean of n probes.
func (w *waves) at(n int) float64 {
	scale, fraction := math.Modf(math.Log2(float64(n)))
	k := int(scale)
	if k >= waveScales-1 {
		return w[waveScales-1]
	}
	return w[k] + (w[k+1]-w[k])*fraction
}

// measureWaves goes from the finest scale to the coarsest, as a Kalman filter
// does through time: what one scale shows is the guess for the next. So waves
// are known even at lengths at which false breakpoints still hide them.
func (t *track) measureWaves() {
	const largestSquare = 9 // of a step, in variances: one that spans an unseen breakpoint has little say
	sums, uneven := t.residualSums(), unevenShare*t.levelVariance()
	probe, _ := t.contrast(sums, 1, math.Inf(1))
	wave, doubt := usualWave, usualWaveDoubt*usualWaveDoubt
	for k := 1; k < waveScales; k++ {
		length := float64(int(1) << k)
		expected := 1/length + wave
		if variance, count := t.contrast(sums, 1<<k, largestSquare*expected*probe); count > 0 && probe > 0 {
			// Overlapping steps give their mean square a relative variance of 3/count.
			gain := doubt / (doubt + 3/count*expected*expected)
			wave, doubt = max(wave+gain*(variance/probe-expected), 0), (1-gain)*doubt
		}
		sure := max(wave-waveCaution*math.Sqrt(doubt), 0)
		t.waves[k] = sure + uneven*sure*sure/(sure*sure+clearWave*clearWave)
		wave, doubt = waveDecay*wave, waveDecay*waveDecay*(doubt+waveDrift*waveDrift*(wave*wave+doubt))
	}
	t.waves[0] = t.waves[1]
}

// levelVariance is that of the fitted levels over the probes, in units of the noise.
func (t *track) levelVariance() (variance float64) {
	mean, perProbe := 0.0, 1/float64(len(t.y))
	for _, r := range t.runs {
		mean += r.level * float64(r.len()) * perProbe
	}
	for _, r := range t.runs {
		distance := robust.Clip((r.level-mean)/t.noise, farthestLevel)
		variance += distance * distance * float64(r.len()) * perProbe
	}
	return variance
}

// residualSums returns the running sum of the clipped residuals from the runs.
func (t *track) residualSums() []float64 {
	if t.sums == nil {
		t.sums = make([]float64, len(t.y)+1)
	}
	sum := 0.0
	for _, r := range t.runs {
		perSpread := 1 / (t.noise * r.spread)
		for i := r.start; i < r.end; i++ {
			sum += robust.Clip((t.y[i]-r.level)*t.root(i)*perSpread, huberLimit)
			t.sums[i+1] = sum
		}
	}
	return t.sums
}

// contrast estimates the variance of a block's mean, up to limit, from the steps
// between neighbouring blocks within the runs. It also counts the blocks seen.
func (t *track) contrast(sums []float64, length int, limit float64) (variance, count float64) {
	const enough = 1 << 13
	stride, steps, scale := max(length/2, 1+len(t.y)/enough), 0.0, 0.5/float64(length*length)
	for _, r := range t.runs {
		for i := r.start + length; i+length <= r.end; i += stride {
			step := sums[i+length] - 2*sums[i] + sums[i-length]
			variance, steps = variance+min(step*step*scale, limit), steps+1
		}
	}
	return variance / max(steps, 1), steps * min(float64(stride)/float64(length), 1)
}
