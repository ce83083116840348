package changepoint

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// measureDepartures measures how the residuals differ from a Gaussian autoregression.
func (t *track) measureDepartures(ends []int) {
	residuals := t.residuals(ends, false)
	for i := range residuals {
		residuals[i] *= math.Sqrt(t.weights[i])
	}
	t.drift, t.tail = measureDrift(residuals[:min(len(residuals), longestSample)], t.noise.correlation), measureTail(residuals)
}

// measureDrift returns how many times more the means of long stretches vary than
// the autoregression implies. Slow waves under independent noise make it large.
func measureDrift(residuals []float64, rho float64) float64 {
	squares, excess := floats.Dot(residuals, residuals), 0.0
	for lag := 2; rho > 0 && lag <= min(driftLags, len(residuals)/10); lag++ {
		r := floats.Dot(residuals[lag:], residuals[:len(residuals)-lag]) / squares
		if !(r > 0) {
			break
		}
		excess += 2 * (r - math.Pow(rho, float64(lag)))
	}
	return min(1+max(excess, 0)*(1-rho)/(1+rho), mostDrift)
}

// measureTail returns the step, in deviations, of the Poisson count whose
// kurtosis is that of the residuals, less what chance would give.
func measureTail(residuals []float64) float64 {
	var second, fourth float64
	for _, r := range residuals {
		second, fourth = second+r*r, fourth+r*r*r*r
	}
	n := float64(len(residuals))
	excess := n*fourth/(second*second) - 3 - 1.5*math.Sqrt(24/n)
	if !(excess > lightestTail*lightestTail) {
		return lightestTail
	}
	return min(math.Sqrt(excess), heaviestTail)
}
