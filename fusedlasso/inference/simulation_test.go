package inference

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/changepoint"
)

var wanted = flag.Int("boundaries", 120, "how many boundaries each simulation tests")

// changes is the selection of the default fit.
func changes(ctx context.Context, y, weights []float64) ([]int, error) {
	found, err := changepoint.Series{Y: y, Weights: weights, Propose: func(y, weights []float64, lambda2 float64) ([]int, error) {
		boundaries, err := AtLambda2(lambda2)(ctx, y, weights)
		return append(boundaries, len(y)), err
	}}.Find()
	if err != nil {
		return nil, err
	}
	return found.Ends[:len(found.Ends)-1], nil
}

// A scenario is a selection on series of 200 rows, unless it says otherwise,
// whose noise has deviation 1 at weight 1.
type scenario struct {
	name          string
	selection     Selection
	opt           Options
	rows          int
	step          float64 // halfway along
	slow          bool
	localSegments int // if set, Local is fixed at the lambda2 that leaves so many
}

func (s scenario) draw(r *rand.Rand) (y, truth []float64) {
	y = make([]float64, max(s.rows, len(s.opt.Weights)))
	if len(y) == 0 {
		y = make([]float64, 200)
	}
	truth = make([]float64, len(y))
	noise, rho := r.NormFloat64(), s.opt.Correlation
	for i := range y {
		noise = rho*noise + math.Sqrt(1-rho*rho)*r.NormFloat64()
		if y[i] = noise; s.opt.Weights != nil {
			y[i] /= math.Sqrt(s.opt.Weights[i])
		}
		truth[i] = s.step * float64(2*i/len(y))
		y[i] += truth[i]
	}
	return y, truth
}

// rates are shares of the boundaries tested, but found is a share of the series:
// those with p ≤ 0.05 at a boundary within 10 rows of the middle.
type rates struct {
	boundaries, series                  int
	rejected, belowHalf, covered, found float64
}

func (s scenario) simulate(t *testing.T) (got rates) {
	if s.slow && *wanted < 1000 {
		t.Skip("slow: run with -boundaries 1000 or more")
	}
	r := rand.New(rand.NewPCG(1, uint64(len(s.name))))
	share := func(yes bool) float64 {
		if yes {
			return 1
		}
		return 0
	}
	for ; got.boundaries < *wanted || s.step > 0 && got.series < *wanted/3; got.series++ {
		y, truth := s.draw(r)
		if s.localSegments > 0 {
			s.opt.Local = AtLambda2(lambda2For(t, y, s.localSegments))
		}
		result, err := Test(t.Context(), y, s.selection, s.opt)
		if err != nil {
			t.Fatal(err)
		}
		means := stretch{values: truth, weights: s.opt.Weights}
		for _, b := range result.Boundaries {
			step := means.run(b.Row, b.End).Mean - means.run(b.Start, b.Row).Mean
			got.boundaries++
			got.rejected += share(b.PValue <= 0.05)
			got.belowHalf += share(b.PValue <= 0.5)
			got.covered += share(b.Low <= step && step <= b.High)
		}
		got.found += share(slices.ContainsFunc(result.Boundaries, func(b Boundary) bool {
			return b.PValue <= 0.05 && math.Abs(float64(b.Row-len(y)/2)) <= 10
		}))
	}
	count := float64(got.boundaries)
	got.rejected, got.belowHalf, got.covered, got.found = got.rejected/count, got.belowHalf/count, got.covered/count, got.found/float64(got.series)
	t.Logf("%-24s %5d boundaries in %6d series: p ≤ 0.05 %.3f, p ≤ 0.5 %.3f, covered %.3f, step found %.3f",
		s.name, got.boundaries, got.series, got.rejected, got.belowHalf, got.covered, got.found)
	return got
}

func lambda2For(t testing.TB, y []float64, segments int) float64 {
	path, err := onedim.Fit(t.Context(), y, onedim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lambda2, err := path.Lambda2For(segments)
	if err != nil {
		t.Fatal(err)
	}
	return lambda2 * (1 + 1e-9) // clear of the knot
}

// near allows four standard errors, as the boundaries of one series are not independent.
func (r rates) near(got, want float64) bool {
	return math.Abs(got-want) <= 4*math.Sqrt(want*(1-want)/float64(r.boundaries))+want*(1-want)/5
}

func TestLevelOnPureNoise(t *testing.T) {
	uneven := make([]float64, 200)
	for i := range uneven {
		uneven[i] = float64(1 + i*i%17)
	}
	for _, s := range []scenario{
		{name: "lambda2 = 5", selection: AtLambda2(5)},
		{name: "lambda2 = 5, Sigma given", selection: AtLambda2(5), opt: Options{Sigma: 1}},
		{name: "2 segments", selection: Segments(2)},
		{name: "5 segments", selection: Segments(5)},
		{name: "2 segments of 20 rows", selection: Segments(2), rows: 20},
		{name: "3 segments, weights", selection: Segments(3), opt: Options{Weights: uneven}},
		{name: "3 segments, correlated", selection: Segments(3), opt: Options{Correlation: 0.6}},
		{name: "BIC", selection: BIC()},
		{name: "SURE", selection: SURE()},
		{name: "default fit", selection: changes, slow: true},
		{name: "SURE, Sigma given", selection: SURE(), opt: Options{Sigma: 1}, slow: true},
		{name: "60 segments of 5,000 rows", selection: Segments(60), rows: 5000, localSegments: 60},
	} {
		t.Run(s.name, func(t *testing.T) {
			if got := s.simulate(t); !got.near(got.rejected, 0.05) || !got.near(got.belowHalf, 0.5) || !got.near(got.covered, 0.95) {
				t.Error("it does not hold its level")
			}
		})
	}
}

func TestPowerAtAStep(t *testing.T) {
	for _, s := range []scenario{
		{name: "lambda2 = 15", selection: AtLambda2(15)},
		{name: "2 segments", selection: Segments(2)},
		{name: "BIC", selection: BIC()},
		{name: "SURE", selection: SURE(), slow: true},
		{name: "default fit", selection: changes},
	} {
		s.step = 1.5
		t.Run(s.name, func(t *testing.T) {
			if got := s.simulate(t); got.found < 0.8 || !got.near(got.covered, 0.95) {
				t.Error("it misses the step")
			}
		})
	}
}
