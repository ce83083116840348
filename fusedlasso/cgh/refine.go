package cgh

import (
	"math"

	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/robust"
)

// refine moves every breakpoint to its most plausible place, given the levels
// on its two sides, and refits those.
func (t *track) refine() {
	var odds []float64
	for i := 1; i < len(t.runs); i++ {
		left, right := &t.runs[i-1], &t.runs[i]
		if t.followsGap(right.start) {
			continue
		}
		first, last := t.searchRange(*left, *right)
		odds = t.placeOdds(odds[:0], *left, *right, first, last)
		if best, ok := changepoint.BestPlace(odds); ok && first+best != left.end {
			left.end, right.start = first+best, first+best
			left.isFitted, right.isFitted = false, false
		}
	}
	t.refitAll()
}

// searchRange bounds where a breakpoint may move. The doubt about its place grows as (noise/step)².
func (t *track) searchRange(left, right run) (first, last int) {
	doubt := t.noise * pooledSpread(left, right) / (right.level - left.level)
	reach := int(min(10+40*doubt*doubt, float64(right.end-left.start)))
	return max(left.end-reach, left.start+1), min(left.end+reach, right.end-1)
}

// Noise is taken to follow Student's t, whose tails leave an outlier little say.
const studentDegrees = 8.0

// placeCaution widens its variance, as the levels on the two sides are uncertain too.
const placeCaution = 1.2

// placeOdds appends the log-likelihood of a breakpoint before each of the probes
// first to last. The two levels are first drawn
// towards those seen elsewhere on the chromosome.
func (t *track) placeOdds(odds []float64, left, right run, first, last int) []float64 {
	perScale := 1 / (t.noise * pooledSpread(left, right) * math.Sqrt(placeCaution*studentDegrees))
	both := join(left, right)
	_, left.level = t.lookUp(left, both)
	_, right.level = t.lookUp(right, both)
	logOdds := 0.0
	for i := first; i <= last; i++ {
		if t.canBreakBefore(i) {
			odds = append(odds, logOdds)
		} else {
			odds = append(odds, math.Inf(-1))
		}
		scale := t.root(i) * perScale
		ifLeft, ifRight := robust.Clip((t.y[i]-left.level)*scale, 1e12), robust.Clip((t.y[i]-right.level)*scale, 1e12)
		logOdds += (studentDegrees + 1) / 2 * math.Log((1+ifRight*ifRight)/(1+ifLeft*ifLeft))
	}
	return odds
}
