package cgh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/robust"
)

// A track is one chromosome of one sample on its way to being segmented.
type track struct {
	y          []float64
	roots      []float64 // square roots of the weights over their mean; nil if all are equal
	meanWeight float64
	positions  []int
	gaps       []int // the probes that follow a gap

	noise    float64   // standard deviation of a probe of the mean weight
	lone     []float64 // how far the outliers stand out, in rising order
	lambda2  float64   // at which the Fused Lasso proposes breakpoints, in units of the noise
	shortest int       // the fewest probes in a proposed segment
	waves    waves
	levels   levels

	runs []run
	sums []float64 // scratch for measureWaves
}

func newTrack(c Chromosome) *track {
	t := &track{y: c.Log2, meanWeight: 1, positions: c.Start, gaps: findGaps(c.Start, c.End), roots: slices.Clone(c.Weight)}
	if t.roots != nil {
		t.meanWeight = max(floats.Sum(c.Weight)/float64(len(c.Weight)), math.SmallestNonzeroFloat64)
	}
	for i, w := range t.roots {
		t.roots[i] = math.Sqrt(relativeWeight(w, t.meanWeight))
	}
	return t
}

// relativeWeight is bounded, which keeps every probe visible in a running sum.
func relativeWeight(weight, mean float64) float64 {
	const lightest = 1e-6
	return min(max(weight/mean, lightest), 1/lightest)
}

// A run is a provisional segment, the probes [start, end).
type run struct {
	start, end int
	level      float64
	weight     float64
	spread     float64 // robust standard deviation of its probes, in units of the noise
	isFitted   bool    // to its present probes
}

func (r run) len() int { return r.end - r.start }

// part returns the probes [start, end) of r, yet to be fitted.
func (r run) part(start, end int) run {
	return run{start: start, end: end, level: r.level, spread: r.spread, weight: r.weight * float64(end-start) / float64(r.len())}
}

// variance is that of the run's level, in units of the noise.
func (r run) variance(waves *waves) float64 {
	return r.spread * r.spread * (1/r.weight + waves.at(r.len()))
}

func (t *track) root(i int) float64 {
	if t.roots == nil {
		return 1
	}
	return t.roots[i]
}

// canBreakBefore is false between probes at one position, whose order means nothing.
func (t *track) canBreakBefore(i int) bool { return t.positions[i] != t.positions[i-1] }

const (
	// Residuals count in full up to huberLimit standard deviations, and no more beyond.
	huberLimit = 1.5
	// huberVariance is the variance of a standard normal value clipped at huberLimit.
	huberVariance = 0.7785
	// A run's spread is drawn towards the expected one as if by this many probes.
	spreadPrior = 20.0
)

// refit moves a run's level and spread one Newton step towards Huber's joint estimate.
func (t *track) refit(r *run, expectedSpread float64) {
	var weight, inside, pull, squares float64
	limit, perNoise := huberLimit*r.spread, 1/t.noise
	for i := r.start; i < r.end; i++ {
		root := t.root(i)
		residual := (t.y[i] - r.level) * root * perNoise
		clipped := robust.Clip(residual, limit)
		weight += root * root
		pull += root * clipped
		squares += clipped * clipped
		inside += root * root * (0.5 + math.Copysign(0.5, limit-math.Abs(residual)))
	}
	r.weight = weight
	r.level += t.noise * pull / max(inside, weight/2)
	r.spread = math.Sqrt((squares/huberVariance + spreadPrior*expectedSpread*expectedSpread) / (float64(r.len()-1) + spreadPrior))
}

// expectedSpread is 1, unless a short run lies among probes that are clearly
// noisier than the chromosome, as in a deep deletion. Its own few would not show that.
func (t *track) expectedSpread(r run) float64 {
	const (
		window     = 21
		medianStep = 0.954 // between two standard normal values
		clearly    = 1.7
	)
	if r.len() > 3*window || len(t.y) <= window {
		return 1
	}
	var steps [window]float64
	from := min(max((r.start+r.end-window)/2, 1), len(t.y)-window)
	for k := range steps {
		i := from + k
		steps[k] = math.Abs(t.y[i]-t.y[i-1]) * min(t.root(i), t.root(i-1))
	}
	slices.Sort(steps[:])
	if spread := steps[window/2] / (medianStep * t.noise); spread > clearly {
		return min(spread, 1e12)
	}
	return 1
}

// guess starts a run at the median of a few of its probes.
func (t *track) guess(r *run) {
	var buffer [9]float64
	few := buffer[:min(len(buffer), r.len())]
	for k := range few {
		few[k] = t.y[r.start+k*r.len()/len(few)]
	}
	slices.Sort(few)
	r.level, r.spread, r.isFitted = few[len(few)/2], 1, false
}

// fit brings a run that has changed to Huber's estimates, near enough.
func (t *track) fit(r *run) {
	const mostSteps = 8
	for step := 0; step < mostSteps && !r.isFitted; step++ {
		before := *r
		t.refit(r, t.expectedSpread(*r))
		r.isFitted = math.Abs(r.level-before.level) < 0.05*t.noise && math.Abs(r.spread-before.spread) < 0.1*r.spread
	}
}

func (t *track) refitAll() {
	for i := range t.runs {
		t.fit(&t.runs[i])
	}
}

// join pools two neighbouring runs.
func join(a, b run) run {
	weight := a.weight + b.weight
	return run{
		start: a.start, end: b.end, weight: weight,
		level:  a.level + (b.level-a.level)*(b.weight/weight),
		spread: pooledSpread(a, b),
	}
}

func pooledSpread(a, b run) float64 {
	n, m := float64(a.len()), float64(b.len())
	return math.Sqrt((n*a.spread*a.spread + m*b.spread*b.spread) / (n + m))
}
