package cgh

import "math"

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
	spread := pooledSpread(a, b)
	a.spread, b.spread = spread, spread
	score := math.Abs(b.level-a.level) / (t.noise * math.Sqrt(a.variance(t.waves)+b.variance(t.waves)))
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

// prune removes breakpoints until all have the needed support, and reports
// whether any went. Of neighbouring ones the weaker goes first, since its
// removal may strengthen the other.
func (t *track) prune(needed float64) bool {
	// runs[:kept] is a stack in which a weak breakpoint waits for a weaker one after it.
	runs, kept := t.runs, 1
	for next := 1; next < len(runs); {
		if kept == 0 || !t.goesFirst(runs[kept-1], runs[next:], needed) {
			runs[kept] = runs[next]
			kept, next = kept+1, next+1
			continue
		}
		kept--
		runs[next] = join(runs[kept], runs[next])
		if kept > 0 { // step back, as the breakpoint that waited may now be the weakest
			kept, next = kept-1, next-1
			runs[next] = runs[kept]
		}
	}
	t.runs = runs[:kept]
	return kept < len(runs)
}

// goesFirst reports whether the breakpoint after left lacks support, and has no more than the next.
func (t *track) goesFirst(left run, rest []run, needed float64) bool {
	support := t.support(left, rest[0])
	return support < needed && (len(rest) == 1 || support <= t.support(rest[0], rest[1]))
}
