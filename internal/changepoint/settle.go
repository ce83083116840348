package changepoint

import (
	"math"
	"slices"
)

// A judge weighs changes by one model of the noise.
type judge interface {
	// gain is how much the change between two segments lowers -2 log of the likelihood.
	gain(a, b segment) float64
	// placeOdds appends the log-likelihood of that change before each of the rows first to last.
	placeOdds(odds []float64, a, b segment, first, last int) []float64
}

func neededGain(rows int) float64 { return neededPerLog*math.Log(float64(rows)) + neededBase }

// improve moves each change to its most plausible place, and removes those that lack support.
func improve(j judge, y, weights []float64, ends []int, shortest int, needed float64) []int {
	segments := measure(y, weights, ends)
	var odds []float64
	for k := 1; k < len(segments); k++ {
		a, b := &segments[k-1], &segments[k]
		first, last := a.Start+shortest, b.End-shortest
		odds = j.placeOdds(odds[:0], *a, *b, first, last)
		if best, ok := BestPlace(odds); ok {
			a.End, b.Start = first+best, first+best
		}
	}
	return endsOf(Prune(measure(y, weights, endsOf(segments)), needed, func(a, b segment) float64 {
		if min(a.End-a.Start, b.End-b.Start) < shortest {
			return -1 / (1 + j.gain(a, b)) // these go first, the smallest step first
		}
		return j.gain(a, b)
	}, join))
}

// propose returns the changes among the runs that are worth placing and judging.
func (t *track) propose(fine []Run) []int {
	z := t.noise
	ofMeans := z.variance / ((1 - z.correlation) * (1 - z.correlation))
	runs, _ := t.coarsen(fine, min(proposedShare*neededGain(t.rows)*ofMeans, surePenalty*z.variance), misfit{})
	return endsOfRuns(runs)
}

// settle returns the changes that have support. Each round measures the noise
// afresh, since false changes hide some of it.
func (t *track) settle(fine []Run, z noise) []int {
	t.noise = z
	ends := t.propose(fine)
	if len(ends) == 1 {
		t.noise = t.misfitOf(ends, false).explain().noise
	}
	for round := range mostRounds {
		if len(ends) == 1 {
			break
		}
		t.measureDepartures(ends)
		next := improve(t, t.y, t.weights, ends, t.shortest, neededGain(t.rows))
		if round > 0 && slices.Equal(next, ends) {
			break
		}
		ends = next
		t.noise = t.misfitOf(ends, false).explain().noise
	}
	return ends
}

func (t *track) gain(a, b segment) float64 {
	z := t.noise
	marginal := z.variance / (1 - z.correlation*z.correlation)
	// A segment that scatters more than the noise, or lies beside one that does, has a less certain mean.
	scatter := func(squares float64, rows int) float64 {
		const priorRows = 4
		return (squares/marginal + priorRows) / float64(rows+priorRows)
	}
	pooled := max(scatter(a.squares+b.squares, b.End-a.Start-2), 1)
	trusted := func(s segment) float64 { return s.Weight / max(scatter(s.squares, s.End-s.Start-1), pooled) }
	meansWeight := 1 / (1/trusted(a) + 1/trusted(b)) / t.drift
	ofMeans, ofJump := z.evidence(meansWeight, t.link(b.Start))
	step, jump := b.Mean-a.Mean, t.y[b.Start]-t.y[b.Start-1]
	score := ofMeans*step + ofJump*jump
	gain := score * score / ((ofMeans + ofJump) * z.variance)

	// The lighter segment's mean is a sum of few values, with tails like a Poisson count's:
	// Bennett's inequality says how much less a large step then means.
	light := a
	if b.Weight < a.Weight {
		light = b
	}
	variance := marginal * float64(light.End-light.Start) / light.Weight
	u := max(t.grain, t.tail*math.Sqrt(variance)) * math.Abs(light.Mean-join(a, b).Mean) / variance
	if u > 1e-3 {
		gain *= 2 * ((1+u)*math.Log1p(u) - u) / (u * u)
	}
	n := float64(t.rows)
	return n * math.Log1p(gain/n) // as the variance is only estimated
}

func (t *track) placeOdds(odds []float64, a, b segment, first, last int) []float64 {
	ofMeans, ofJump := t.noise.evidence(1, 1)
	step, middle, total := (b.Mean-a.Mean)/t.noise.variance, a.Mean/2+b.Mean/2, 0.0
	for i := first; i <= last; i++ {
		odds = append(odds, total+ofJump*t.link(i)*step*(t.y[i]-t.y[i-1]-(b.Mean-a.Mean)/2))
		total += ofMeans * t.weights[i] * step * (middle - t.y[i])
	}
	return odds
}
