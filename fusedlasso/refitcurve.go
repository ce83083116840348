package fusedlasso

import (
	"cmp"
	"math"
	"slices"
)

// refittedBIC scores the path's segmentations by BIC at unshrunk levels, in
// noise of the given kind, down to as many segments as were found. Its least point
// is the solution on the path that is most like those. A change counts thrice: for
// its level, and twice for its place.
func (c chain) refittedBIC(y, weights []float64, segments int, sigma, correlation float64) Curve {
	times := c.FuseTimes()
	boundaries := latest(times, min(20*segments, 3*segments+2000)+200) // ample, as false boundaries go first
	// Each boundary that is left has a run on either side, kept at the runs' ends.
	type run struct {
		weight, mean float64
		first, last  int
	}
	runs, rss, unit := make([]run, len(boundaries)+1), 0.0, sigma*math.Sqrt((1+correlation)/(1-correlation))
	if unit == 0 {
		return Curve{Criterion: "BIC", Lambda2s: []float64{0}, Scores: []float64{0}}
	}
	add := func(a run, weight, mean float64) run {
		step, share := mean-a.mean, weight/(a.weight+weight)
		rss += a.weight * share * step * step
		return run{a.weight + weight, a.mean + share*step, a.first, a.last}
	}
	k := 0
	for i, v := range y {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		runs[k].first, runs[k].last = k, k
		if runs[k] = add(runs[k], weight, v/unit-y[0]/unit); k < len(boundaries) && boundaries[k] == i {
			k++
		}
	}
	order := sequence(len(boundaries))
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(times[boundaries[a]], times[boundaries[b]]) })
	curve, perChange, least := Curve{Criterion: "BIC", Sigma: sigma}, 3*math.Log(float64(len(y))), math.Inf(1)
	for gone, b := range order {
		joined := add(runs[b], runs[b+1].weight, runs[b+1].mean)
		joined.last = runs[b+1].last
		runs[joined.first], runs[joined.last] = joined, joined
		lambda2, left := min(times[boundaries[b]], math.MaxFloat64), len(order)-gone-1
		if left > 0 && times[boundaries[order[gone+1]]] == lambda2 {
			continue
		}
		if left+1 < segments && curve.Scores != nil {
			break
		}
		score := rss + perChange*float64(left)
		curve.Lambda2s, curve.Scores = append(curve.Lambda2s, lambda2), append(curve.Scores, score)
		if score < least {
			curve.Lambda2, least = lambda2, score
		}
	}
	return curve
}

// latest returns, in order, the indices of the count greatest times, with any that tie.
func latest(times []float64, count int) []int {
	floor, kept := 0.0, []float64(nil)
	trim := func() {
		if slices.Sort(kept); len(kept) > count {
			kept = slices.Delete(kept, 0, len(kept)-count)
			floor = kept[0]
		}
	}
	for _, time := range times {
		if time > floor {
			if kept = append(kept, time); len(kept) > 4*count {
				trim()
			}
		}
	}
	trim()
	var indices []int
	for i, time := range times {
		if time >= floor {
			indices = append(indices, i)
		}
	}
	return indices
}
