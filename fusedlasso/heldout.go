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
	// Among fewestEdges or more, a dispersion beyond overdispersed is no chance.
	// The coarseness of small counts alone takes it up to 2.9.
	fewestEdges, overdispersed = 30, 3.0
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

// moveToLeastDeviance completes a fit of counts on g by held-out events.
func (f *Fit) moveToLeastDeviance(g *graph.Graph, opt Options) (*Fit, error) {
	if dispersion := f.data.dispersion(g); dispersion > overdispersed {
		f.remarkf("neighbours differ about %.0f times as much, in variance, as %s counts would, and the excess is fitted as signal: if it is noise, fit the rates without %v",
			dispersion, f.data.family.Family, familyOption)
	}
	curve, err := f.data.chooseByDeviance(g, opt)
	return f.moveToLeast(opt.context(), 0, curve, err)
}

// dispersion returns the variance of typical neighbours' differences as a multiple of the family's.
func (o *observations) dispersion(g *graph.Graph) float64 {
	const medianOfChiSquared = 0.455
	edges := g.Edges()
	if len(edges) < fewestEdges {
		return 0
	}
	ratios := make([]float64, len(edges))
	for k, e := range edges {
		u, v := o.rows[e[0]], o.rows[e[1]]
		areOutcomes := o.family.isBounded() && o.exposure(u)+o.exposure(v) == 2 // which cannot vary more
		if step := o.observed[u] - o.observed[v]; step != 0 && !areOutcomes {
			mean := o.observed[v] + step*o.weight(u)/(o.weight(u)+o.weight(v))
			ratios[k] = step * step / o.family.variance(mean) / (1/o.exposure(u) + 1/o.exposure(v))
		}
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2] / medianOfChiSquared
}

// chooseByDeviance returns the lambda2 whose fit best predicts held-out events.
func (o *observations) chooseByDeviance(g *graph.Graph, opt Options) (Curve, error) {
	y, weights := o.used(o.observed), o.used(o.weights)
	mean, exposure := stat.Mean(y, weights), 1.0
	if weights != nil {
		exposure = stat.Mean(weights, nil)
	}
	variance := o.family.variance(mean)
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
	curve.Lambda2 = curve.Lambda2s[floats.MinIdx(curve.Scores)]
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
