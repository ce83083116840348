package criterion

import (
	"iter"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/validate"
)

const (
	// medianOfAbsGaussian is the median of |Z| for a standard Gaussian Z.
	medianOfAbsGaussian = 0.6744897501960817
	// A difference beyond jumpCutoff standard deviations is taken for a jump.
	// Cutting a Gaussian there leaves it a standard deviation of cutDeviation.
	jumpCutoff   = 3.5
	cutDeviation = 0.99693952
	// medianSample bounds the differences that are sorted for the first guess.
	medianSample = 501
	// Lone values are noise, and not features, if there are at least fewestLone of
	// them, and one in every loneSpacing observations.
	fewestLone  = 3
	loneSpacing = 100
)

// Noise estimates the standard deviation of the noise in y, for an observation
// of weight 1, from the differences between neighbours, which pairs lists.
// Weights are inverse variances, and may be nil.
//
// The median difference gives a first guess that jumps cannot move. The root
// mean square of the differences that are not jumps then refines it, since the
// median of rounded data can be far off.
//
// Where most neighbours are equal, the data are either free of noise, and the
// result is 0, or rounded more coarsely than the noise. The latter shows as
// 1 % or more of lone values, unlike all their neighbours; the result is then
// at least the error of rounding.
func Noise(y, weights []float64, pairs iter.Seq2[int, int]) float64 {
	d := differences{sizes: make([]float64, 0, len(y))}
	for u, v := range pairs {
		if size, finite := difference(y, weights, u, v); finite {
			d.sizes = append(d.sizes, size)
		}
	}
	return d.noise(y, pairs)
}

// differences holds the sizes of the steps between neighbours.
type differences struct {
	sizes  []float64
	shares []float64 // how much each counts; nil if all count alike
}

func (d differences) noise(y []float64, pairs iter.Seq2[int, int]) float64 {
	if len(d.sizes) == 0 {
		return 0
	}
	if guess := sampleMedian(d.evenSample()) / medianOfAbsGaussian; guess > 0 {
		return d.refine(d.refine(guess))
	}
	if loneValues(y, pairs) < max(fewestLone, len(y)/loneSpacing) {
		return 0
	}
	step := sampleMedian(slices.DeleteFunc(slices.Clone(d.sizes), func(size float64) bool { return size == 0 }))
	// One step of the rounding is √2·step in the data, and errs by 1/√12 of that.
	return max(d.refine(0.75*step), step/math.Sqrt(6))
}

// difference returns |y[u] - y[v]|, scaled to the noise's deviation.
func difference(y, weights []float64, u, v int) (size float64, finite bool) {
	scale := 1 / math.Sqrt2
	if weights != nil {
		light, heavy := min(weights[u], weights[v]), max(weights[u], weights[v])
		scale = math.Sqrt(light / (1 + light/heavy))
	}
	size = math.Abs(y[u]-y[v]) * scale
	return size, validate.IsFinite(size)
}

// sampleMedian returns the lower median of a sample of values, or 0 of none.
// Golden-ratio strides spread the sample without locking on to a period.
func sampleMedian(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sample := slices.Clone(values[:min(len(values), medianSample)])
	if len(values) > medianSample {
		for i := range sample {
			_, place := math.Modf(float64(i) * math.Phi)
			sample[i] = values[int(place*float64(len(values)))]
		}
	}
	slices.Sort(sample)
	return sample[(len(sample)-1)/2]
}

// refine returns the deviation of the sizes that are not jumps, given a guess at it.
func (d differences) refine(guess float64) float64 {
	squares, count := 0.0, 0.0
	for i, size := range d.sizes {
		if z := size / guess; z <= jumpCutoff {
			share := 1.0
			if d.shares != nil {
				share = d.shares[i]
			}
			squares += share * z * z
			count += share
		}
	}
	if squares == 0 {
		return guess
	}
	return guess * math.Sqrt(squares/count) / cutDeviation
}

// loneValues counts the observations that have two or more neighbours and equal none.
func loneValues(y []float64, pairs iter.Seq2[int, int]) int {
	unequal := make([]uint8, len(y))
	repeated := make([]bool, len(y))
	for u, v := range pairs {
		if y[u] == y[v] {
			repeated[u], repeated[v] = true, true
		} else {
			unequal[u], unequal[v] = min(unequal[u]+1, 2), min(unequal[v]+1, 2)
		}
	}
	count := 0
	for i := range y {
		if unequal[i] == 2 && !repeated[i] {
			count++
		}
	}
	return count
}

// Chain lists the neighbours of a sequence of n observations, for Noise.
func Chain(n int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := 1; i < n; i++ {
			if !yield(i-1, i) {
				return
			}
		}
	}
}
