package changepoint

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat/distuv"
)

// season returns the period of what the segments leave, or of the segments
// themselves where they are many and sloped or very short, like weekends.
func (t *track) season(ends []int, sloped bool) int {
	if len(ends) >= 2*fewestCycles && (sloped || len(t.y) < shortestSteps*len(ends)) {
		if rows := period(t.residuals([]int{len(t.y)}, true)); rows > 0 {
			return rows
		}
	}
	return period(t.residuals(ends, sloped))
}

// period returns the lag at which the residuals clearly repeat, or 0: the first
// peak of their autocorrelation that no later one much exceeds.
func period(residuals []float64) int {
	residuals = residuals[:min(len(residuals), longestSample)]
	n := len(residuals)
	if n < 2*fewestRows {
		return 0
	}
	padded := make([]float64, 1<<int(math.Ceil(math.Log2(1.5*float64(n)))))
	copy(padded, residuals)
	transform := fourier.NewFFT(len(padded))
	spectrum := transform.Coefficients(nil, padded)
	for i, c := range spectrum {
		spectrum[i] = complex(real(c)*real(c)+imag(c)*imag(c), 0)
	}
	sums := transform.Sequence(padded, spectrum)
	best, highest, lowest := 0, 0.0, 1.0
	for lag := 1; lag <= n/fewestCycles; lag++ {
		r := sums[lag] / sums[0]
		lowest = min(lowest, r)
		isPeak := sums[lag] >= sums[lag-1] && sums[lag] >= sums[lag+1]
		if isPeak && r-lowest > leastEcho && r > max(leastEcho, 1.2*highest) {
			best, highest = lag, r
		}
	}
	for divisor := 4; divisor > 1; divisor-- { // twice a period is a period too
		if lag := best / divisor; lag > 1 && best%divisor == 0 && sums[lag] > max(0.6*sums[best], sums[lag-1], sums[lag+1]) {
			best = lag
		}
	}
	if best == 0 || !repeats(residuals, best, max(sums[1]/sums[0], 0)) {
		return 0
	}
	return best
}

// repeats tests whether the fresh part of the residuals has means that go by the place in the cycle.
func repeats(residuals []float64, period int, correlation float64) bool {
	sums, counts, total, fourth := make([]float64, period), make([]float64, period), 0.0, 0.0
	for i := 1; i < len(residuals); i++ {
		fresh := residuals[i] - correlation*residuals[i-1]
		sums[i%period], counts[i%period], total = sums[i%period]+fresh, counts[i%period]+1, total+fresh*fresh
		fourth += fresh * fresh * fresh * fresh
	}
	if total*total < 12*fourth { // a few values hold it all, and may line up by chance
		return false
	}
	between := 0.0
	for phase, sum := range sums {
		between += sum * sum / counts[phase]
	}
	f := distuv.F{D1: float64(period - 1), D2: float64(len(residuals) - 1 - period)}
	return between >= total || f.Survival(between/f.D1/((total-between)/f.D2)) < 1e-3/float64(len(residuals))
}

// withoutSeason subtracts, in place, each phase's mean distance from the moving average of a period.
func withoutSeason(y []float64, period int) []float64 {
	sums, counts, window := make([]float64, period), make([]float64, period), 0.0
	for i, v := range y {
		if window += v - y[0]; i >= period {
			window -= y[i-period] - y[0]
			middle := i - period/2
			sums[middle%period] += y[middle] - y[0] - window/float64(period)
			counts[middle%period]++
		}
	}
	for i := range y {
		y[i] -= sums[i%period] / counts[i%period]
	}
	return y
}
