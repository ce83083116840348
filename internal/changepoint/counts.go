package changepoint

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// counts judges changes by a deviance.
type counts struct {
	Series
	dispersion float64 // how many times the family's variance the means have
}

// findAmongCounts searches bins that hold a few events each, whose noise is
// near enough to Gaussian. The deviance then places and judges the changes.
func (s Series) findAmongCounts() (Findings, error) {
	n, shortest := len(s.Y), cmp.Or(s.MinSize, defaultMinSize)
	if s.Weights == nil {
		s.Weights = slices.Repeat([]float64{1}, n)
	}
	variance := s.variance(measure(s.Y, s.Weights, []int{n})[0].Mean)
	binned, rows := s.binned(eventsInBin / variance)
	found, err := binned.Find()
	if err != nil {
		return found, err
	}
	ends := make([]int, len(found.Ends))
	for k, end := range found.Ends {
		ends[k] = rows[end-1]
	}
	found.Readings, found.Outliers, found.Filled, found.Period = n, nil, nil, (found.Period*n+len(rows)/2)/len(rows)
	found.standard = standard{}
	if (found.Sloped || found.Period > 0) && shortestOf(ends) >= shortest { // the deviance would take these for noise
		found.Ends = ends
		return found, nil
	}
	// A burst may lie within a bin, so the rows propose changes too.
	candidates, err := s.Propose(s.Y, s.Weights, candidateLambda2*math.Sqrt(variance*stat.Mean(s.Weights, nil)))
	if err != nil {
		return found, err
	}
	ends = append(ends, endsOfRuns(Partition(s.Y, s.Weights, candidates, proposedShare*neededGain(n)*variance))...)
	ends = slices.Compact(slices.Sorted(slices.Values(ends)))
	rho := found.Correlation
	for round := range mostRounds / 2 {
		if round == mostRounds/2-1 && s.MinSize == 0 { // a burst in one row is not to be spread over two
			shortest = 1
		}
		ends = improve(counts{s, max(s.dispersion(ends), 1) * (1 + rho) / (1 - rho)}, s.Y, s.Weights, ends, shortest, neededGain(n))
	}
	found.Ends, found.Sloped, found.Wanders = ends, false, false
	return found, nil
}

// binned joins rows until each bin has the given weight, and returns the row after each.
func (s Series) binned(least float64) (binned Series, ends []int) {
	weight := 0.0
	for i, w := range s.Weights {
		if weight += w; weight >= least {
			ends, weight = append(ends, i+1), 0
		}
	}
	ends = append(ends[:max(len(ends)-1, 0)], len(s.Y)) // the last bin takes the rest
	binned.Propose = s.Propose
	for _, bin := range measure(s.Y, s.Weights, ends) {
		binned.Y, binned.Weights = append(binned.Y, bin.Mean), append(binned.Weights, bin.Weight)
	}
	return binned, ends
}

// variance is the family's: close to a mean, the deviance is the squared distance over it.
func (s Series) variance(mean float64) float64 {
	near := mean * (1 - 1e-4)
	return (near - mean) * (near - mean) / s.Deviance(near, mean)
}

// dispersion returns the residuals' variance as a multiple of the family's. Of
// its two usual measures it takes the lower, as one rare event can inflate Pearson's.
func (s Series) dispersion(ends []int) float64 {
	var pearson, deviance float64
	for _, r := range measure(s.Y, s.Weights, ends) {
		if r.squares == 0 {
			continue
		}
		pearson += r.squares / s.variance(r.Mean)
		for i := r.Start; i < r.End; i++ {
			deviance += s.Weights[i] * s.Deviance(s.Y[i], r.Mean)
		}
	}
	return min(pearson, deviance) / float64(max(len(s.Y)-len(ends), 1))
}

func (c counts) gain(a, b segment) float64 {
	mean := join(a, b).Mean
	return (a.Weight*c.Deviance(a.Mean, mean) + b.Weight*c.Deviance(b.Mean, mean)) / c.dispersion
}

func (c counts) placeOdds(odds []float64, a, b segment, first, last int) []float64 {
	// One more row at the joint mean keeps a level off 0 and 1, where an event is impossible.
	both := join(a, b)
	level := func(s segment) float64 { return s.Mean + (both.Mean-s.Mean)/float64(s.End-s.Start+1) }
	left, right, total := level(a), level(b), 0.0
	for i := first; i <= last && left != right; i++ {
		odds = append(odds, total)
		total += c.Weights[i] * (c.Deviance(c.Y[i], right) - c.Deviance(c.Y[i], left)) / (2 * c.dispersion)
	}
	return odds
}
