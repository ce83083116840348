package general

import "math"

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
