package cgh

import (
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/robust"
)

// An outlier stands out from both its neighbours by this many standard deviations.
const mildOutlier, grossOutlier = 4, 6

// falseRuns is the chance, at each probe, with which outliers may pass for a segment.
const falseRuns = 1e-5

// measureOutliers notes how far each stands out, and sets what depends on their number.
func (t *track) measureOutliers() {
	for i := 1; i+1 < len(t.y); i++ {
		if size := robust.StandsOut(t.y, i) * t.root(i); size > mildOutlier*t.noise {
			// In a noisy stretch, such as a deep deletion, it may be no outlier after all.
			t.lone = append(t.lone, size/t.expectedSpread(run{start: i, end: i + 1}))
		}
	}
	slices.Sort(t.lone)
	t.lambda2 = candidateLambda2(t.outlierRate(mildOutlier*t.noise), len(t.y))
	t.shortest = shortestSegment(t.outlierRate(grossOutlier * t.noise))
}

// outlierRate is the share of probes that stand out by size or more. The first two say little about it.
func (t *track) outlierRate(size float64) float64 {
	within, _ := slices.BinarySearch(t.lone, size)
	return float64(max(len(t.lone)-within-2, 0)) / float64(len(t.y))
}

// candidateLambda2 returns the lambda2, in standard deviations, at which the
// Fused Lasso gives the candidates. A run of n probes that stands h high survives to
// n·h/2, and where the tails are heavy, chance makes such runs higher: the
// highest grows as the logarithm of the chromosome's probes.
func candidateLambda2(mildRate float64, probes int) float64 {
	const gaussianRate, heavyRate = 0.0005, 0.002
	const ifGaussian, usualProbes = 3, 5000
	ifHeavy := 6.5 * max(math.Log(float64(probes))/math.Log(usualProbes), 1)
	heaviness := min(max((mildRate-gaussianRate)/(heavyRate-gaussianRate), 0), 1)
	return ifGaussian + heaviness*(ifHeavy-ifGaussian)
}

// shortestSegment returns the fewest probes that a proposed segment may have: three, or
// more where gross outliers are so common that they fall side by side by
// chance, as empty bins do in shallow sequencing.
func shortestSegment(grossRate float64) int {
	return max(3, robust.ShortestRun(grossRate, falseRuns))
}
