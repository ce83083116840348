package changepoint

import "slices"

// counts judges changes by a deviance.
type counts struct {
	Series
	dispersion float64 // how many times the family's variance the means have
}

// confirm keeps the changes that the deviance supports, and places them by it.
func (s Series) confirm(t *track, ends []int) []int {
	if s.Weights == nil {
		s.Weights = slices.Repeat([]float64{1}, len(s.Y))
	}
	rho := t.noise.correlation
	for range 3 {
		c := counts{s, max(s.pearson(ends), 1) * (1 + rho) / (1 - rho)}
		ends = improve(c, s.Y, s.Weights, ends, t.shortest, 1)
	}
	return ends
}

// pearson returns the residuals' variance as a multiple of the family's.
func (s Series) pearson(ends []int) float64 {
	total := 0.0
	for _, r := range measure(s.Y, s.Weights, ends) {
		if r.squares > 0 {
			near := r.Mean * (1 - 1e-4) // close to a mean, the deviance is the squared distance over the variance
			total += r.squares * s.Deviance(near, r.Mean) / ((near - r.Mean) * (near - r.Mean))
		}
	}
	return total / float64(max(len(s.Y)-len(ends), 1))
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
