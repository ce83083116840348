package fusedlasso

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// Counts tie so often that their groups understate the degrees of freedom, and
// BIC or SURE would leave them unsmoothed. So lambda2 is chosen by the deviance
// of events that were held out. Thinning gives two independent parts of a Poisson
// count, and splits a binomial one's trials.
const (
	heldShare = 0.2
	// Splits are repeated until about heldNodes nodes have been scored.
	fewestSplits, mostSplits, heldNodes = 2, 10, 50_000
	// The candidates start this far below the noise of a count, and grow by √2
	// until patience of them in a row have done worse than the best.
	firstCandidate, patience, mostCandidates = 1.0 / 16, 4, 60
)

const heldOutDeviance = "held-out deviance"

// A split is the rates and weights of two parts of the data.
type split struct{ y, weights, heldY, heldWeights []float64 }

func (o *observations) split(g *graph.Graph, source rand.Source) split {
	thin := func(count float64) float64 {
		if count == 0 {
			return 0
		}
		return distuv.Binomial{N: count, P: heldShare, Src: source}.Rand()
	}
	n := len(o.rows)
	s := split{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}
	for i, row := range o.rows {
		count, exposure := o.counts[row], o.exposure(row)
		held, heldExposure := thin(count), heldShare*exposure
		if o.family.isBounded() {
			heldExposure = held + thin(exposure-count)
		}
		s.y[i], s.weights[i] = (count-held)/(exposure-heldExposure), o.weight(row)*(1-heldExposure/exposure)
		s.heldY[i], s.heldWeights[i] = held/heldExposure, o.weight(row)*heldExposure/exposure
	}
	standIn(g, s.y, s.weights, stat.Mean(o.used(o.observed), o.used(o.weights)))
	return s
}

// chooseByDeviance returns the lambda2 whose fit best predicts held-out events.
func (o *observations) chooseByDeviance(g *graph.Graph, opt Options) (Curve, error) {
	y, weights := o.used(o.observed), o.used(o.weights)
	mean, exposure := stat.Mean(y, weights), 1.0
	if weights != nil {
		exposure = stat.Mean(weights, nil)
	}
	variance := mean
	if o.family.isBounded() {
		variance *= 1 - mean
	}
	curve := Curve{Criterion: heldOutDeviance, Sigma: math.Sqrt(variance)}
	splits, source := make([]split, min(max(heldNodes/len(y), fewestSplits), mostSplits)), rand.NewPCG(1, 1)
	for k := range splits {
		splits[k] = o.split(g, source)
	}
	edgeWeight := 1.0
	if weights := g.Weights(); len(weights) > 0 {
		edgeWeight = stat.Mean(weights, nil)
	}
	lambda2 := firstCandidate * math.Sqrt(variance*exposure) / edgeWeight / max(float64(g.EdgeCount())/float64(len(y))/2, 1)
	for len(curve.Scores) < mostCandidates && (len(curve.Scores) == 0 || len(curve.Scores)-floats.MinIdx(curve.Scores) <= patience) {
		score := 0.0
		for _, s := range splits {
			// The noise of a count grows as its root.
			means, err := graph.Solve(opt.context(), s.y, g, 0, lambda2*math.Sqrt(1-heldShare), graph.Options{Weights: s.weights})
			if err != nil {
				return curve, err
			}
			score += s.deviance(o.family, means, mean) / heldShare / float64(len(splits))
		}
		curve.Lambda2s, curve.Scores = append(curve.Lambda2s, lambda2), append(curve.Scores, score)
		lambda2 *= math.Sqrt2
	}
	curve.Lambda2 = curve.Lambda2s[slices.Index(curve.Scores, slices.Min(curve.Scores))]
	return curve, nil
}

func (s split) deviance(m family, means []float64, overall float64) (total float64) {
	for i, mean := range means {
		if s.heldWeights[i] > 0 { // a trace of the overall mean keeps an event possible everywhere
			total += s.heldWeights[i] * m.deviance(s.heldY[i], mean+1e-6*(overall-mean))
		}
	}
	return total
}
