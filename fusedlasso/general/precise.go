package general

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// X'X has the square of the condition number of X, so for an ill-conditioned X
// its rounding alone would cost most of the answer's digits. The functions here
// keep sums as unevaluated pairs hi + lo, which doubles the precision (Ogita,
// Rump and Oishi's Dot2).

// epsilon is the gap between 1 and the next float64.
const epsilon = 0x1p-52

// twoSum returns the rounded a + b and its exact rounding error.
func twoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// twoProduct returns the rounded a * b and its exact rounding error.
func twoProduct(a, b float64) (product, rest float64) {
	product = float64(a * b) // the conversion keeps the compiler from fusing it into a later sum
	return product, math.FMA(a, b, -product)
}

// dotPrecisely returns hi + lo + a.b as a pair.
func dotPrecisely(hi, lo float64, a, b []float64) (float64, float64) {
	b = b[:len(a)]
	for i, v := range a {
		product, productRest := twoProduct(v, b[i])
		sum, sumRest := twoSum(hi, product)
		hi, lo = sum, lo+(productRest+sumRest)
	}
	return twoSum(hi, lo)
}

// A vector holds hi + lo. In ordinary precision lo is nil.
type vector struct{ hi, lo []float64 }

func newVector(n int, precise bool) vector {
	v := vector{hi: make([]float64, n)}
	if precise {
		v.lo = make([]float64, n)
	}
	return v
}

func (v vector) clear() {
	clear(v.hi)
	clear(v.lo)
}

func (v vector) at(k int) float64 {
	if v.lo == nil {
		return v.hi[k]
	}
	return v.hi[k] + v.lo[k]
}

func (v vector) set(k int, value float64) {
	v.hi[k] = value
	if v.lo != nil {
		v.lo[k] = 0
	}
}

// sum returns start plus the elements at the given indices.
func (v vector) sum(start float64, indices []int) float64 {
	if v.lo == nil {
		for _, k := range indices {
			start += v.hi[k]
		}
		return start
	}
	lo := 0.0
	for _, k := range indices {
		sum, rest := twoSum(start, v.hi[k])
		start, lo = sum, lo+(rest+v.lo[k])
	}
	return start + lo
}

// addScaled adds scale * x to v.
func (v vector) addScaled(scale float64, x vector) {
	if v.lo == nil {
		floats.AddScaled(v.hi, scale, x.hi)
		return
	}
	hi, lo, xLo := v.hi[:len(x.hi)], v.lo[:len(x.hi)], x.lo[:len(x.hi)]
	for k, xHi := range x.hi {
		product, productRest := twoProduct(scale, xHi)
		sum, sumRest := twoSum(hi[k], product)
		hi[k] = sum
		lo[k] += productRest + sumRest + scale*xLo[k]
	}
}

// addCombination adds the sum of scales[i] * rows[i] to v.
func (v vector) addCombination(scales []float64, rows []vector) {
	i := 0
	for ; v.lo == nil && i+4 <= len(rows); i += 4 {
		addScaled4(v.hi, scales[i:], rows[i].hi, rows[i+1].hi, rows[i+2].hi, rows[i+3].hi)
	}
	for ; i < len(rows); i++ {
		v.addScaled(scales[i], rows[i])
	}
}
