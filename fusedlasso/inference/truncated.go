package inference

import "math"

type interval struct{ low, high float64 }

// intervals are the values to which a Gaussian of variance 1 is confined.
type intervals []interval

// pValue returns the chance, at mean 0, of a value as far from 0 as seen.
func (set intervals) pValue(seen float64) float64 {
	size, inf := math.Abs(seen), math.Inf(1)
	beyond := logSum(set.logMass(0, -inf, -size), set.logMass(0, size, inf))
	return min(math.Exp(beyond-set.logMass(0, -inf, inf)), 1)
}

// meanWithTail returns the mean at which a value above seen has the given
// chance. That chance rises with the mean.
func (set intervals) meanWithTail(seen, chance float64) float64 {
	const farthest, steps = 1e6, 60
	low, high, inf := seen-farthest, seen+farthest, math.Inf(1)
	for range steps {
		mean := (low + high) / 2
		if set.logMass(mean, seen, inf)-set.logMass(mean, -inf, inf) < math.Log(chance) {
			low = mean
		} else {
			high = mean
		}
	}
	return (low + high) / 2
}

// logMass returns the logarithm of the Gaussian's mass on the part of the set
// between two values. The masses themselves underflow beyond 38 deviations.
func (set intervals) logMass(mean, from, to float64) float64 {
	total := math.Inf(-1)
	for _, part := range set {
		low, high := max(part.low, from)-mean, min(part.high, to)-mean
		if high < 0 {
			low, high = -high, -low
		}
		if low < high {
			total = logSum(total, logTail(low)+math.Log(-math.Expm1(logTail(high)-logTail(low))))
		}
	}
	return total
}

// logTail returns the logarithm of a standard Gaussian's mass above z.
func logTail(z float64) float64 {
	const asymptotic = 30 // from here the series is right to 1e-7
	if z < asymptotic {
		return math.Log(math.Erfc(z/math.Sqrt2) / 2)
	}
	return -z*z/2 - math.Log(z*math.Sqrt(2*math.Pi)) + math.Log1p((3/(z*z)-1)/(z*z))
}

func logSum(a, b float64) float64 {
	if math.IsInf(min(a, b), -1) {
		return max(a, b)
	}
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}
