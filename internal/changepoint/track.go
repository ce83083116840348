package changepoint

import (
	"cmp"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/robust"
)

// A track is a series made ready for the search: without its outliers, and in
// units in which neighbours differ by noise of variance 1/weight.
type track struct {
	y, weights []float64
	given      []float64 // the weights before those of the noise's stretches
	shortest   int
	outliers   []int
	grain      float64 // the values' least step, which gives their noise heavy tails
	variance   float64 // of y
	standard
}

// A standard is what a whole series has taught of how to judge a change.
type standard struct {
	rows  int
	unit  float64 // of the track, in those of the series at weight 1; 0 if the noise changes its size
	noise noise
	drift float64 // as from measureDrift
	tail  float64 // as from measureTail
}

func newTrack(s Series) *track {
	t := &track{y: nearOne(s.Y), shortest: cmp.Or(s.MinSize, defaultMinSize), standard: standard{rows: len(s.Y)}}
	if s.Weights == nil {
		t.weights = slices.Repeat([]float64{1}, len(s.Y))
	} else {
		t.weights = nearOne(s.Weights)
		for i, w := range t.weights {
			t.weights[i] = max(w, lightestWeight)
		}
	}
	sizes := make([]float64, len(t.y))
	for i := 1; i < len(sizes); i++ {
		sizes[i] = math.Abs(t.y[i]-t.y[i-1]) * math.Sqrt(t.link(i)/2)
	}
	sizes[0] = sizes[1]
	_, overall := spread(sizes)
	overall = max(overall, 1e-100)
	t.grain = grainOf(t.y)
	stretches := noiseStretches(sizes, overall)
	if s.MinSize != 1 && len(t.y) >= fewestRows {
		t.setAsideStrays(stretches, s.MinSize)
	}
	if t.standardize(overall); len(stretches) == 1 {
		t.unit = math.Ldexp(overall, exponentOf(s.Y)) * math.Exp2(float64(exponentOf(s.Weights))/2)
	}
	if t.given = t.weights; len(stretches) > 1 {
		t.weights = slices.Clone(t.given)
		for _, s := range stretches {
			for i := s.start; i < s.end; i++ {
				t.weights[i] *= (overall / s.deviation) * (overall / s.deviation)
			}
		}
	}
	t.variance = t.lineOf(0, len(t.y)).yy / float64(len(t.y))
	return t
}

// exponentOf returns the power of two just above the largest magnitude, or 0 if there is none.
func exponentOf(values []float64) int {
	largest := 0.0
	for _, v := range values {
		largest = max(largest, math.Abs(v))
	}
	_, exponent := math.Frexp(largest)
	return exponent
}

// nearOne returns a copy scaled by a power of two so that nothing overflows.
func nearOne(values []float64) []float64 {
	exponent := exponentOf(values)
	half, rest := math.Ldexp(1, -exponent/2), math.Ldexp(1, exponent/2-exponent)
	scaled := make([]float64, len(values))
	for i, v := range values {
		scaled[i] = v * half * rest
	}
	return scaled
}

// link is the weight that rows i-1 and i have as a pair: their harmonic mean.
func (t *track) link(i int) float64 {
	a, b := t.weights[i-1], t.weights[i]
	if a == b {
		return a
	}
	return 2 * a * b / (a + b)
}

// standardize takes the values to units of the noise at the mean weight. It
// shortens jumps so large that sums of squares would lose the noise beside them.
func (t *track) standardize(deviation float64) {
	mean := 0.0
	for _, w := range t.weights {
		mean += w / float64(len(t.weights))
	}
	perNoise := math.Sqrt(mean) / deviation
	t.grain *= perNoise
	last, level := t.y[0], 0.0
	for i, v := range t.y {
		level += robust.Clip((v-last)*perNoise, jumpLimit)
		last, t.y[i] = v, level
		t.weights[i] /= mean
	}
}

// grainOf returns the step between values that are rounded or counted. Where
// most neighbours tie, it is the size of the usual departure.
func grainOf(y []float64) float64 {
	least, ties := math.Inf(1), 0
	for i := 1; i < len(y); i++ {
		if size := math.Abs(y[i] - y[i-1]); size == 0 {
			ties++
		} else if size < least {
			least = size
		}
	}
	if ties == 0 {
		return 0
	}
	if 2*ties < len(y) {
		return least
	}
	sizes := make([]float64, len(y))
	for i := 1; i < len(y); i++ {
		sizes[i] = math.Abs(y[i] - y[i-1])
	}
	return medianOfPositive(sizes)
}

// every returns the rows 1 to n, as candidates.
func every(n int) []int {
	ends := make([]int, n)
	for i := range ends {
		ends[i] = i + 1
	}
	return ends
}
