package changepoint

import (
	"math"
	"slices"
)

const (
	plausibleOdds = 0.15 // of the likeliest place's likelihood
	nearbyRows    = 12   // the likelihood within this distance counts for a place
)

// BestPlace takes the log-likelihood of a change at each of some consecutive
// places, and overwrites it. Of the plausible places it returns the one with the
// most likelihood nearby. Where the step is clear that is the likeliest; where
// it is faint, it is less often far off than the likeliest.
func BestPlace(odds []float64) (best int, ok bool) {
	if len(odds) == 0 {
		return 0, false
	}
	greatest := slices.Max(odds)
	for i, logOdds := range odds {
		if odds[i] = 0; logOdds > greatest-20 {
			odds[i] = math.Exp(logOdds - greatest)
		}
	}
	most := 0.0
	for i, own := range odds {
		if own < plausibleOdds {
			continue
		}
		near := 0.0
		for j := max(i-nearbyRows, 0); j <= min(i+nearbyRows, len(odds)-1); j++ {
			distance := float64((j-i)*(j-i)) * (1 / float64((nearbyRows+1)*(nearbyRows+1)))
			near += odds[j] * (1 - distance*distance)
		}
		if near > most {
			best, most = i, near
		}
	}
	return best, most > 0
}
