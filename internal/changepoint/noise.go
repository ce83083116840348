package changepoint

import (
	"math"
)

// noise is a first-order autoregression: each value is correlation times the
// last, plus a fresh part with this variance at weight 1.
//
// Its likelihood has two sums of squares: (1-correlation)² times that of the
// residuals, and correlation times that of their differences. So a change shows
// both in the means on its two sides and in the jump between its two rows.
type noise struct {
	correlation, variance float64
}

// evidence returns the weights of a step's two measures: the difference of the
// means, whose weight in independent noise is given, and the jump at a link.
func (z noise) evidence(meansWeight, link float64) (ofMeans, ofJump float64) {
	return (1 - z.correlation) * (1 - z.correlation) * meansWeight, z.correlation * link
}

// correlations are those tried.
var correlations = []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.58, 0.65, 0.7, 0.75, 0.8, 0.84, 0.87, 0.9, 0.925, 0.95, 0.965, 0.98, 0.99, 0.995, 0.999, 0.9999}

// An account explains a track by changes and noise. The lower its cost, which
// is -2 log of its probability, the better.
type account struct {
	noise
	cost float64
}

// A boundary is what the likelihood needs to know of a change.
type boundary struct {
	meansWeight, link float64
	mismatch          float64 // the jump between its two rows, less the step
}

// misfit holds the residuals of a segmentation in sums.
type misfit struct {
	rows                 int
	squares, differences float64 // the latter within segments only
	boundaries           []boundary
	prior                float64 // the variance of the levels
}

// explain returns the likeliest noise for the residuals. The levels are
// integrated out, so that many short segments cannot hide a correlation.
func (m misfit) explain() account {
	n, k := float64(m.rows), float64(len(m.boundaries))
	ways, _ := math.Lgamma(n)
	chosen, _ := math.Lgamma(k + 1)
	others, _ := math.Lgamma(n - k)
	places := 2*(ways-chosen-others) + 2*math.Log(k+1)
	best := account{cost: math.Inf(1)}
	previous := math.Inf(1)
	for i, rho := range correlations {
		z := noise{correlation: rho}
		squares := ((1-rho)*(1-rho)+2*rho*(1-rho)/n)*m.squares + rho*m.differences
		for _, b := range m.boundaries {
			ofMeans, ofJump := z.evidence(b.meansWeight, b.link)
			squares += b.mismatch * b.mismatch * ofMeans * ofJump / (ofMeans + ofJump)
		}
		z.variance = max(squares/max(n-k-1, 1), 1e-12)
		product, levels := 1+(1-rho)*(1-rho)*n*m.prior/z.variance, 0.0
		for _, b := range m.boundaries {
			ofMeans, ofJump := z.evidence(b.meansWeight, b.link)
			// One logarithm serves many factors.
			if product *= 1 + (ofMeans+ofJump)*m.prior/z.variance; product > 1e100 {
				product, levels = 1, levels+math.Log(product)
			}
		}
		cost := n*math.Log(z.variance) - k - math.Log(1-rho*rho) + places + levels + math.Log(product)
		if i > 1 && cost > previous+2 {
			break
		}
		if previous = cost; rho > 0 {
			cost += math.Log(n)
		}
		if cost < best.cost {
			best = account{z, cost}
		}
	}
	return best
}

// misfitOf measures the residuals about each segment's level or line.
func (t *track) misfitOf(ends []int, sloped bool) misfit {
	m := misfit{rows: len(t.y), prior: t.variance}
	start, last, before := 0, 0.0, 0.0
	for _, end := range ends {
		l := t.lineOf(start, end)
		if !sloped {
			l.xy = 0
		}
		slope := l.slope()
		for i := start; i < end; i++ {
			residual := t.y[i] - l.y - slope*(float64(i)-l.x)
			m.squares += t.weights[i] * residual * residual
			if i > start {
				m.differences += t.link(i) * (residual - last) * (residual - last)
			} else if i > 0 {
				m.boundaries = append(m.boundaries, boundary{1 / (1/before + 1/l.weight), t.link(i), residual - last})
			}
			last = residual
		}
		start, before = end, l.weight
	}
	return m
}

func (t *track) boundaries(runs []Run) []boundary {
	boundaries := make([]boundary, len(runs)-1)
	for k, b := range runs[1:] {
		a := runs[k]
		boundaries[k] = boundary{1 / (1/a.Weight + 1/b.Weight), t.link(b.Start), t.y[b.Start] - t.y[b.Start-1] - (b.Mean - a.Mean)}
	}
	return boundaries
}

// coarsen returns the best partition that joins some of the runs, and adds what that loses to m.
func (t *track) coarsen(runs []Run, penalty float64, m misfit) ([]Run, misfit) {
	means, weights := make([]float64, len(runs)), make([]float64, len(runs))
	for i, r := range runs {
		means[i], weights[i] = r.Mean, r.Weight
	}
	coarse := Partition(means, weights, every(len(runs)), penalty)
	for c, joined := range coarse {
		for k, r := range runs[joined.Start:joined.End] {
			m.squares += r.Weight * (r.Mean - joined.Mean) * (r.Mean - joined.Mean)
			if i := r.Start; k > 0 {
				m.differences += t.link(i) * (t.y[i] - t.y[i-1]) * (t.y[i] - t.y[i-1])
			}
		}
		coarse[c].Start, coarse[c].End = runs[joined.Start].Start, runs[joined.End-1].End
	}
	m.boundaries = t.boundaries(coarse)
	return coarse, m
}

// likeliestNoise tries ever coarser partitions, down to none, and returns the
// noise of the best account. Neither many changes in independent noise nor few in correlated
// noise is assumed: the two compete.
func (t *track) likeliestNoise(fine []Run) noise {
	base := t.misfitOf(endsOfRuns(fine), false)
	best := account{cost: math.Inf(1)}
	runs, m, count := fine, base, 0
	for penalty := finestPenalty; ; {
		if len(runs) != count && 3*len(runs) <= len(t.y)+2 { // more would leave no noise to measure
			if a := m.explain(); a.cost < best.cost {
				best = a
			}
		}
		if count = len(runs); count == 1 {
			return best.noise
		}
		if count > sampleSize { // among so many, little is lost by going on from here, and faster
			fine, base, penalty = runs, m, penalty*penaltyGrowth
		}
		penalty *= penaltyGrowth
		runs, m = t.coarsen(fine, penalty, base)
	}
}
