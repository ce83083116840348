package cgh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/internal/validate"
)

// A gcCurve is a bias as a function of GC content: lines between knots, and flat beyond them.
type gcCurve struct{ knots, heights []float64 }

// A gcPair is two neighbouring probes.
type gcPair struct{ from, to, step float64 } // their GC contents, and the change in ratio

const (
	// mostGCPairs fix a curve of a few knots to a hundredth of the noise.
	mostGCPairs = 100_000
	// pairsPerKnot keeps the curve's own error under a third of the noise.
	pairsPerKnot = 25
	// gcEvidence, for each free height, is the chi-square that a curve must reach.
	// Chance gives about 1.5, as neighbouring pairs share a probe.
	gcEvidence = 8
)

// correctGC removes any bias by GC content, and returns its standard deviation, or 0.
//
// The curve is fitted to the differences between neighbouring probes, in which
// copy number cancels. A fit to the ratios themselves would take the gain of a
// chromosome that is rich in GC for bias.
func (p *Profile) correctGC() float64 {
	pairs := p.gcPairs()
	curve := gcCurve{knots: gcKnots(pairs)}
	if len(curve.knots) < 2 || !curve.fit(pairs) {
		return 0
	}
	biases := make([]float64, len(pairs))
	for i, pair := range pairs {
		biases[i] = curve.at(pair.from)
	}
	slices.Sort(biases)
	typical := biases[len(biases)/2]
	p.subtract(func(c *Chromosome, i int) float64 {
		if c.GC == nil || math.IsNaN(c.GC[i]) {
			return 0
		}
		return curve.at(c.GC[i]) - typical
	})
	return stat.StdDev(biases, nil)
}

func (p Profile) gcPairs() (pairs []gcPair) {
	stride := 1 + p.Probes()/mostGCPairs
	for _, c := range p.Chromosomes {
		for i := 1; i < len(c.GC); i += stride {
			if min(c.Log2[i-1], c.Log2[i]) >= emptyBin && validate.IsFinite(c.GC[i-1]+c.GC[i]) {
				pairs = append(pairs, gcPair{c.GC[i-1], c.GC[i], c.Log2[i] - c.Log2[i-1]})
			}
		}
	}
	return pairs
}

// gcKnots returns quantiles of GC content, closer in rank at the ends, where the bias bends most.
func gcKnots(pairs []gcPair) (knots []float64) {
	const mostKnots = 11
	contents := make([]float64, len(pairs))
	for i, pair := range pairs {
		contents[i] = pair.from
	}
	slices.Sort(contents)
	n := min(len(pairs)/pairsPerKnot, mostKnots)
	for k := 0; k < n && n > 1; k++ {
		rank := (1 - math.Cos(math.Pi*float64(k)/float64(n-1))) / 2
		knots = append(knots, contents[int(rank*float64(len(contents)-1))])
	}
	return slices.Compact(knots)
}

// locate returns the knot at or below a GC content, and how far that is towards the next.
func (g gcCurve) locate(gc float64) (knot int, share float64) {
	knot, _ = slices.BinarySearch(g.knots, gc)
	knot = min(max(knot-1, 0), len(g.knots)-2)
	return knot, min(max((gc-g.knots[knot])/(g.knots[knot+1]-g.knots[knot]), 0), 1)
}

func (g gcCurve) at(gc float64) float64 {
	k, share := g.locate(gc)
	return (1-share)*g.heights[k] + share*g.heights[k+1]
}

// fit finds the heights by reweighted least squares, with Cauchy's weights so
// that breakpoints and outliers count for little. It reports whether the curve stands out from chance.
func (g *gcCurve) fit(pairs []gcPair) bool {
	const rounds, cauchyWidth, ridge = 5, 2.385, 1e-3 // the ridge fixes the curve's level, which differences leave open
	n := len(g.knots)
	g.heights = make([]float64, n)
	var evidence float64
	for range rounds {
		residuals, noise := g.residuals(pairs)
		gram, moments := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
		row := mat.NewVecDense(n, nil)
		for i, pair := range pairs {
			g.design(row.RawVector().Data, pair)
			z := residuals[i] / (cauchyWidth * noise)
			gram.SymRankOne(gram, 1/(1+z*z), row)
			moments.AddScaledVec(moments, pair.step/(1+z*z), row)
		}
		for k := range n {
			gram.SetSym(k, k, gram.At(k, k)+ridge)
		}
		heights := mat.NewVecDense(n, g.heights)
		if err := heights.SolveVec(gram, moments); err != nil {
			return false
		}
		evidence = mat.Dot(heights, moments) / (noise * noise)
	}
	return evidence > gcEvidence*float64(n+1)
}

// design sets row to what each height adds to a pair's step.
func (g gcCurve) design(row []float64, pair gcPair) {
	clear(row)
	k, share := g.locate(pair.to)
	row[k], row[k+1] = 1-share, share
	k, share = g.locate(pair.from)
	row[k], row[k+1] = row[k]-(1-share), row[k+1]-share
}

// residuals returns the sizes of what the curve leaves of the steps, and their robust standard deviation.
func (g gcCurve) residuals(pairs []gcPair) (sizes []float64, noise float64) {
	const normalQuartile, leastNoise = 0.6745, 1e-3
	sizes = make([]float64, len(pairs))
	for i, pair := range pairs {
		sizes[i] = math.Abs(pair.step - g.at(pair.to) + g.at(pair.from))
	}
	return sizes, max(slices.Sorted(slices.Values(sizes))[len(sizes)/2]/normalQuartile, leastNoise)
}
