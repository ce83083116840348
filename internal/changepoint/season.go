package changepoint

import (
	"math"
	"math/cmplx"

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
	// A slow season has little in its fresh part, but a swing that chance does not give.
	swings := highest > 2*leastEcho && lowest < -2*leastEcho
	if best == 0 || !swings && !repeats(residuals, best, max(sums[1]/sums[0], 0)) {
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

// withoutSeason subtracts, in place, the harmonics of a period. It measures
// them afresh every so many cycles, as a season drifts.
func withoutSeason(y []float64, period int) []float64 {
	cyclic := aboveAverage(y, period)
	blocks := max(len(y)/(cyclesInBlock*period), 1)
	cycle := exactPeriod(cyclic[:len(y)/blocks], period)
	for b := range blocks {
		start, end := b*len(y)/blocks, (b+1)*len(y)/blocks
		whole := cyclic[start:][:min(int(math.Round(math.Floor(float64(end-start)/cycle)*cycle)), end-start)]
		for h := 1.0; h <= min(cycle/2, mostHarmonics); h++ {
			wave, turn := harmonic(whole, h/cycle), cmplx.Rect(1, 2*math.Pi*h/cycle)
			if 2*h < cycle { // the fastest wave is its own mirror image
				wave *= 2
			}
			for i := start; i < end; i++ {
				y[i], wave = y[i]-real(wave), wave*turn
			}
		}
	}
	return y
}

// aboveAverage returns each value less the mean of the period around it.
func aboveAverage(y []float64, period int) []float64 {
	above, from, sum := make([]float64, len(y)), 0, 0.0
	for _, v := range y[:period] {
		sum += v - y[0]
	}
	for i, v := range y {
		if from < min(i-period/2, len(y)-period) {
			from, sum = from+1, sum+y[from+period]-y[from]
		}
		above[i] = v - y[0] - sum/float64(period)
	}
	return above
}

// harmonic returns the Fourier coefficient at a frequency, in cycles a row.
func harmonic(y []float64, frequency float64) complex128 {
	sum, wave, turn := complex(0, 0), complex(1/float64(len(y)), 0), cmplx.Rect(1, -2*math.Pi*frequency)
	for _, v := range y {
		sum, wave = sum+complex(v*real(wave), v*imag(wave)), wave*turn
	}
	return sum
}

// exactPeriod refines a long period, whose peak of autocorrelation is broad,
// and which need not be whole: a year has 52.18 weeks.
func exactPeriod(cyclic []float64, period int) float64 {
	best := float64(period)
	if period <= 2*mostHarmonics {
		return best
	}
	most := 1.01 * cmplx.Abs(harmonic(cyclic, 1/best))
	for step := -50; step <= 50; step++ {
		cycle := float64(period) * (1 + float64(step)/1000)
		if strength := cmplx.Abs(harmonic(cyclic, 1/cycle)); strength > most {
			best, most = cycle, strength
		}
	}
	return best
}
