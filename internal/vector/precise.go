package vector

import "math"

// The functions here keep a sum as an unevaluated pair hi + lo, which doubles
// its precision: Ogita, Rump and Oishi, "Accurate sum and dot product" (2005),
// doi:10.1137/030601818.

// TwoSum returns the rounded a + b and its exact rounding error.
func TwoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// addProduct returns hi + lo + a*b as a pair.
func addProduct(hi, lo, a, b float64) (float64, float64) {
	product := float64(a * b) // the conversion keeps the compiler from fusing it into the sum
	sum, rest := TwoSum(hi, product)
	return sum, lo + (math.FMA(a, b, -product) + rest)
}

// DotPrecisely returns hi + lo + a.b as a pair.
func DotPrecisely(hi, lo float64, a, b []float64) (float64, float64) {
	b = b[:len(a):len(b)]
	if !hasAVX2 {
		return DotPreciselyPlain(hi, lo, a, b)
	}
	var sums [8]float64
	dotPreciselyAVX2(&sums, a, b)
	for lane, v := range sums[:4] {
		sum, rest := TwoSum(hi, v)
		hi, lo = sum, lo+(rest+sums[4+lane])
	}
	return TwoSum(hi, lo)
}

// DotPreciselyPlain is the twin of [DotPrecisely]. It gives the same bits on
// every processor.
func DotPreciselyPlain(hi, lo float64, a, b []float64) (float64, float64) {
	for i, v := range a {
		hi, lo = addProduct(hi, lo, v, b[i])
	}
	return TwoSum(hi, lo)
}

// AddScaledPrecisely adds scale * (xHi + xLo) to hi + lo.
func AddScaledPrecisely(hi, lo []float64, scale float64, xHi, xLo []float64) {
	lo, xHi, xLo = lo[:len(hi):len(lo)], xHi[:len(hi):len(xHi)], xLo[:len(hi):len(xLo)]
	if hasAVX2 {
		addScaledPreciselyAVX2(hi, lo, scale, xHi, xLo)
		return
	}
	for i := range hi {
		hi[i], lo[i] = addProduct(hi[i], lo[i]+scale*xLo[i], scale, xHi[i])
	}
}
