package onedim

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/internal/reference"
)

// TestMain fixes the seed, unless -rapid.seed gives another.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// checkOptimal certifies the solution at (0, lambda2) with no path code. The
// running sum of weighted residuals must stay within ±lambda2, reach it with the
// right sign wherever the solution steps, and end at 0. Each fitted value may be
// off by slack.
func checkOptimal(y, weights, solution []float64, lambda2, slack float64) error {
	pull, tolerance := 0.0, 0.0
	for i, value := range solution {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		pull += weight * (value - y[i])
		tolerance += weight*slack + 1e-15*lambda2
		excess := math.Abs(pull) - lambda2
		if i == len(y)-1 {
			excess = math.Abs(pull)
		} else if step := solution[i+1] - value; math.Abs(step) > slack {
			want := math.Copysign(lambda2, step)
			excess = math.Abs(pull - want)
			if excess <= tolerance {
				pull, tolerance = want, 0
				continue
			}
		}
		if !(excess <= tolerance) {
			return fmt.Errorf("lambda2 %g: not optimal at %d, by %g", lambda2, i, excess)
		}
	}
	return nil
}

// shapes make value i of n. They include those that defeat small pieces.
var shapes = []struct {
	name  string
	value func(random *rand.Rand, i, n, previous float64) float64
}{
	{"noise", func(r *rand.Rand, _, _, _ float64) float64 { return r.NormFloat64() }},
	{"binary", func(r *rand.Rand, _, _, _ float64) float64 { return float64(r.IntN(2)) }},
	{"tenths", func(r *rand.Rand, _, _, _ float64) float64 { return float64(r.IntN(7)) / 10 }},
	{"walk", func(r *rand.Rand, _, _, last float64) float64 { return last + r.NormFloat64() }},
	{"integer walk", func(r *rand.Rand, _, _, last float64) float64 { return last + float64(r.IntN(3)-1) }},
	{"constant", func(_ *rand.Rand, _, _, _ float64) float64 { return 0.1 }},
	{"ramp", func(_ *rand.Rand, i, _, _ float64) float64 { return i }},
	{"noisy ramp", func(r *rand.Rand, i, _, _ float64) float64 { return i/10 + r.NormFloat64() }},
	{"alternating", func(_ *rand.Rand, i, _, _ float64) float64 { return 0.1 + 0.6*math.Mod(i, 2) }},
	{"growing alternation", func(_ *rand.Rand, i, _, _ float64) float64 { return i * (math.Mod(i, 2) - 0.5) }},
	{"sawtooth", func(_ *rand.Rand, i, _, _ float64) float64 { return math.Mod(i, 7) }},
	{"sine", func(_ *rand.Rand, i, _, _ float64) float64 { return math.Sin(i / 150) }},
	{"exponential", func(_ *rand.Rand, i, n, _ float64) float64 { return math.Exp(30 * i / n) }},
	{"heavy tails", func(r *rand.Rand, _, _, _ float64) float64 { return r.NormFloat64() / r.Float64() }},
}

func shape(kind, n int, random *rand.Rand) []float64 {
	y, previous := make([]float64, n), 0.0
	for i := range y {
		y[i] = shapes[kind].value(random, float64(i), float64(n), previous)
		previous = y[i]
	}
	return y
}

// drawProblem joins up to three shapes, with weights that are absent, tied or wide.
func drawProblem(t *rapid.T) (y, weights []float64) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	for range 1 + random.IntN(3) {
		y = append(y, shape(random.IntN(len(shapes)), rapid.IntRange(1, 300).Draw(t, "n"), random)...)
	}
	kind := rapid.SampledFrom([]string{"none", "tied", "wide"}).Draw(t, "weights")
	for range y {
		switch kind {
		case "tied":
			weights = append(weights, float64(1+random.IntN(3)))
		case "wide":
			weights = append(weights, math.Pow(10, 12*random.Float64()-6))
		}
	}
	return y, weights
}

func TestOptimalAtAndBetweenKnots(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y, weights := drawProblem(t)
		data := must(newSignal(y, weights))
		// Tiny pieces put fronts and seams everywhere.
		for _, size := range []int{3, 5, 8, 20, tournamentSize, len(y) + tournamentSize} {
			path := newPath(data, must(fuseTimes(context.Background(), data, size)))
			before := 0.0
			for _, knot := range append(path.Knots(), 2*path.FusedAt()) {
				for _, lambda2 := range []float64{(before + knot) / 2, knot} {
					if err := checkOptimal(y, weights, must(path.At(0, lambda2)), lambda2, 1e-11*largestMagnitude(y)); err != nil {
						t.Fatalf("pieces of %d: %v", size, err)
					}
				}
				before = knot
			}
		}
	})
}

// Small integers have no near-ties, so a tiny step is a fuse that was missed.
func TestTiesLeaveNoFalseSteps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		levels, offset := 2+random.IntN(4), float64(random.IntN(3))
		y := make([]float64, 700)
		for i := range y {
			y[i] = offset + float64(random.IntN(levels))/10
		}
		path := fit(y, nil)
		for _, knot := range path.Knots() {
			segments := must(path.Segments(0, knot))
			if df := must(path.DF(0, knot)); df != len(segments) {
				t.Fatalf("lambda2 %g: %d groups but %d segments", knot, df, len(segments))
			}
			for i := 1; i < len(segments); i++ {
				if math.Abs(segments[i].Value-segments[i-1].Value) < 1e-13 {
					t.Fatalf("lambda2 %g: %v and %v should be one", knot, segments[i-1], segments[i])
				}
			}
		}
	})
}

func TestLongSignalsOfEveryShape(t *testing.T) {
	for kind := range shapes {
		y := shape(kind, 3*spanSize, rand.New(rand.NewPCG(1, 0)))
		path := fit(y, nil)
		for _, segments := range []int{1, 2, 10, 100, 1000, 10_000, 40_000} {
			lambda2 := must(path.Lambda2For(segments))
			if err := checkOptimal(y, nil, must(path.At(0, lambda2)), lambda2, 1e-11*largestMagnitude(y)); err != nil {
				t.Errorf("%s: %v", shapes[kind].name, err)
			}
		}
	}
}

func TestAMillionPointsWithALargeOffset(t *testing.T) {
	const offset, spacing = 1e9, 0x1p-23 // of the numbers near the offset
	y, _ := datasets.Signal(1_000_000, 1)
	shifted := make([]float64, len(y))
	for i := range y {
		shifted[i] = y[i] + offset
		y[i] = shifted[i] - offset
	}
	path, shiftedPath := fit(y, nil), fit(shifted, nil)
	for _, lambda2 := range []float64{0.01, 0.3, 10, 500, path.FusedAt() / 2, path.FusedAt()} {
		want, got := must(path.At(0, lambda2)), must(shiftedPath.At(0, lambda2))
		if err := checkOptimal(y, nil, want, lambda2, 1e-12); err != nil {
			t.Error(err)
		}
		for i := range got {
			got[i] -= offset
		}
		if d := reference.Distance(got, want); d > spacing {
			t.Errorf("lambda2 %g: the offset moved the solution by %g", lambda2, d)
		}
	}
}

func TestTheCertificateRefusesNearbySolutions(t *testing.T) {
	y, _ := datasets.Signal(200, 1)
	solution := must(fit(y, nil).At(0, 0.5))
	nudged := slices.Clone(solution)
	nudged[70] += 1e-7
	if checkOptimal(y, nil, solution, 0.500001, 1e-11) == nil || checkOptimal(y, nil, nudged, 0.5, 1e-11) == nil {
		t.Error("a wrong solution passed")
	}
}

// countdown is a context that is cancelled once it has been consulted enough.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingStopsEveryStage(t *testing.T) {
	ramp := make([]float64, 100_000)
	for i := range ramp {
		ramp[i] = float64(i)
	}
	whole := &countdown{Context: t.Context()}
	whole.left.Store(math.MaxInt64)
	must(Fit(whole, ramp, Options{}))
	checks := math.MaxInt64 - whole.left.Load()
	if checks < int64(len(ramp)/5000) {
		t.Fatalf("the context was consulted only %d times", checks)
	}
	for after := int64(0); after < checks-8; after += 5 {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(after)
		path, err := Fit(ctx, ramp, Options{})
		if path != nil || !errors.Is(err, context.Canceled) || ctx.left.Load() < -20 {
			t.Errorf("cancelled after %d checks: error %v, %d checks later", after, err, -ctx.left.Load())
		}
	}
}

func BenchmarkFit(b *testing.B) {
	run := func(name string, y []float64) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fit(y, nil)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(y)), "ns/point")
		})
	}
	for _, n := range []int{100, 2000, 1_000_000} {
		y, _ := datasets.Signal(n, 1)
		run(fmt.Sprint("signal ", n), y)
	}
	for kind := range shapes {
		run(shapes[kind].name, shape(kind, 1_000_000, rand.New(rand.NewPCG(1, 0))))
	}
}

func TestMemoryIsAtMost80BytesAPoint(t *testing.T) {
	const n = 300_000
	weights := slices.Repeat([]float64{1, 2, 3}, n/3)
	for kind := range shapes {
		y := shape(kind, n, rand.New(rand.NewPCG(1, 0)))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		fit(y, weights)
		runtime.ReadMemStats(&after)
		if perPoint := (after.TotalAlloc - before.TotalAlloc) / n; perPoint > 80 {
			t.Errorf("%s: %d bytes a point were allocated", shapes[kind].name, perPoint)
		}
	}
}
