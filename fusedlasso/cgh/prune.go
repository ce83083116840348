package cgh

import (
	"math"

	"github.com/fusepath/fusepath/internal/changepoint"
)

// A step must reach baseScore + searchScore·√(2·log(ways)) standard errors,
// where ways counts the places that the shorter of its two runs could have had.
// The second term is what the best of that many tries reaches by chance.
const (
	baseScore   = 2.4
	searchScore = 0.9
)

// A step of clearScore standard errors needs no help from the levels seen elsewhere.
const clearScore = 12

// support is the step between two runs as a share of the step that it takes to be believed.
func (t *track) support(a, b run) float64 {
	if t.followsGap(b.start) {
		return math.Inf(1)
	}
	spread := pooledSpread(a, b)
	a.spread, b.spread = spread, spread
	score := math.Abs(b.level-a.level) / (t.noise * math.Sqrt(a.variance(&t.waves)+b.variance(&t.waves)))
	shorter := min(a.len(), b.len())
	if shorter < t.shortest || !t.canBreakBefore(b.start) {
		return -1 / (1 + score) // these go first, the smallest step first
	}
	if score < clearScore {
		score = math.Sqrt(max(0, score*score+2*t.priorLogOdds(a, b)))
	}
	ways := float64(a.len()+b.len()) / float64(shorter)
	return score / (baseScore + searchScore*math.Sqrt(2*math.Log(ways)))
}

// prune removes breakpoints until all have the needed support, and reports whether any went.
func (t *track) prune(needed float64) bool {
	before := len(t.runs)
	t.runs = changepoint.Prune(t.runs, needed, t.support, join)
	return len(t.runs) < before
}
