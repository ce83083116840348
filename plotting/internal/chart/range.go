package chart

import (
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/validate"
)

// A Range is an interval of finite numbers. It is empty when Min > Max.
type Range struct{ Min, Max float64 }

// RangeOf returns the range of the finite values.
func RangeOf(lists ...[]float64) Range {
	r := Range{math.Inf(1), math.Inf(-1)}
	for _, values := range lists {
		for _, v := range values {
			r.Include(v)
		}
	}
	return r
}

// Bulk returns about the range left when the given fraction of the finite values is cut from each end.
func Bulk(values []float64, tail float64) Range {
	const sampleSize = 20000
	var sample []float64
	for i := 0; i < len(values); i += len(values)/sampleSize + 1 {
		if validate.IsFinite(values[i]) {
			sample = append(sample, values[i])
		}
	}
	slices.Sort(sample)
	cut := int(tail * float64(len(sample)))
	if r := RangeOf(sample[cut : len(sample)-cut]); r.Min < r.Max {
		return r
	}
	return RangeOf(values)
}

// Include extends r to v, if that is finite.
func (r *Range) Include(v float64) {
	if !validate.IsFinite(v) {
		return
	}
	if v < r.Min {
		r.Min = v
	}
	if v > r.Max {
		r.Max = v
	}
}

// Empty reports whether r holds no number.
func (r Range) Empty() bool { return r.Min > r.Max }

// Fraction maps Min to 0 and Max to 1. Halving keeps the widest ranges from overflowing.
func (r Range) Fraction(v float64) float64 { return (v/2 - r.Min/2) / r.half() }

// At is the inverse of Fraction.
func (r Range) At(fraction float64) float64 { return r.Min*(1-fraction) + r.Max*fraction }

func (r Range) half() float64 { return r.Max/2 - r.Min/2 }

// Padded returns a range of positive length with a margin, a fraction of r's length, at each end.
func (r Range) Padded(margin float64) Range {
	r = r.widened()
	return r.grown(2 * margin * r.half())
}

// widened gives room to a range too short to be divided.
func (r Range) widened() Range {
	size := max(math.Abs(r.Min), math.Abs(r.Max))
	switch {
	case r.Empty():
		return Range{0, 1}
	case size < 1e-300:
		return Range{-1, 1}
	case r.half() <= size*1e-14:
		return r.grown(size / 10)
	}
	return r
}

func (r Range) grown(by float64) Range {
	return Range{max(r.Min-by, -math.MaxFloat64), min(r.Max+by, math.MaxFloat64)}
}
