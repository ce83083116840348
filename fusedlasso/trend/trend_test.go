package trend

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/internal/reference"
)

func mustFit(t testing.TB, y []float64, lambda float64, opt Options) Trend {
	t.Helper()
	fit, err := Fit(t.Context(), y, lambda, opt)
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

func generate(n int, value func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func TestReferenceInAnyUnits(t *testing.T) {
	for _, p := range reference.Problems(t, "trend") {
		for _, want := range p.Solutions {
			for _, unit := range []float64{1, 1e-9, 1e9, 1e-200, 1e200} {
				days := generate(len(p.Y), func(i int) float64 { return 1.7e9 + 86400*float64(i) })
				for spacing, positions := range map[float64][]float64{1: nil, 86400: days} {
					lambda := want.Lambda2 * unit * math.Pow(spacing, float64(p.Degree))
					got := mustFit(t, reference.Scaled(p.Y, unit), lambda, Options{Degree: p.Degree, Positions: positions})
					if d := reference.Distance(reference.Scaled(got.Values, 1/unit), want.Beta); d > 1e-8 {
						t.Errorf("%s, lambda %v, unit %v, spacing %v: off by %v", p.Name, want.Lambda2, unit, spacing, d)
					}
				}
			}
		}
	}
}

// certify compares a fit with the oracle's, and its pieces with its values.
func certify(t *testing.T, y []float64, lambda float64, opt Options) {
	t.Helper()
	fit, x := mustFit(t, y, lambda, opt), opt.Positions
	signs, tolerance := map[int]float64{}, 1e-8*(slices.Max(y)-slices.Min(y))
	for j, p := range fit.Pieces {
		if j > 0 {
			q := fit.Pieces[j-1]
			signs[p.Start-1] = math.Copysign(1, []float64{p.Level - q.Level, p.Slope - q.Slope, p.Curvature - q.Curvature}[opt.Degree])
		}
		for i := p.Start; i < p.End; i++ {
			if dx := x[i] - p.From; math.Abs(p.Level+p.Slope*dx+p.Curvature/2*dx*dx-fit.Values[i]) > tolerance {
				t.Fatalf("%v: piece %+v misses row %d", fit, p, i)
			}
		}
	}
	if d := reference.Distance(fit.Values, oracle(x, y, opt.Weights, opt.Degree, lambda, signs)); d > tolerance {
		t.Errorf("%v: off by %v", fit, d)
	}
}

// shapes are series of any length n, with noise, ties, or neither.
var shapes = map[string]func(r *rand.Rand, at float64) float64{
	"noise":    func(r *rand.Rand, _ float64) float64 { return r.NormFloat64() },
	"ties":     func(r *rand.Rand, _ float64) float64 { return float64(r.IntN(3)) },
	"wave":     func(r *rand.Rand, at float64) float64 { return math.Sin(12*at) + 0.3*r.NormFloat64() },
	"smooth":   func(_ *rand.Rand, at float64) float64 { return math.Sin(12 * at) },
	"parabola": func(_ *rand.Rand, at float64) float64 { return at * at },
	"corner":   func(_ *rand.Rand, at float64) float64 { return math.Abs(at - 0.4) },
	"stairs":   func(_ *rand.Rand, at float64) float64 { return math.Floor(5 * at) },
}

func TestOptimalOnUnevenSeries(t *testing.T) {
	for name, shape := range shapes {
		for seed := range uint64(108) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				r := rand.New(rand.NewPCG(seed, 1))
				n, degree, at := 5+r.IntN(60), int(seed%3), 1.7e9
				gapSpread, weightSpread := float64(seed/3%3*4), float64(seed/9%3*5)
				x := generate(n, func(int) float64 { at += math.Pow(10, gapSpread*r.Float64()); return at })
				w := generate(n, func(int) float64 { return math.Pow(10, weightSpread*(r.Float64()-0.5)) })
				y := generate(n, func(i int) float64 { return shape(r, float64(i)/float64(n)) })
				lambda := math.Pow(10, 7*r.Float64()-5) * math.Pow((at-x[0])/float64(n), float64(degree))
				certify(t, y, lambda, Options{degree, x, w})
			})
		}
	}
}

func TestOptimalOnLongSeries(t *testing.T) {
	const n = 4000
	r := rand.New(rand.NewPCG(1, 2))
	y := generate(n, func(i int) float64 { return shapes["wave"](r, float64(i)/n) })
	opt := Options{Positions: generate(n, func(i int) float64 { return float64(i) }), Weights: slices.Repeat([]float64{1}, n)}
	for opt.Degree = 1; opt.Degree <= 2; opt.Degree++ {
		for _, length := range []float64{1, 100, 1000} {
			certify(t, y, math.Pow(length, float64(opt.Degree)+0.5), opt)
		}
	}
}

func TestRepeatedPositionsShareAValue(t *testing.T) {
	for degree := range 3 {
		got := mustFit(t, []float64{1, 3, 7, 0, 3, 6, 1, 9}, 0.4, Options{Degree: degree, Positions: []float64{0, 0, 1, 3, 3, 3, 4, 7}})
		b := mustFit(t, []float64{2, 7, 3, 1, 9}, 0.4, Options{degree, []float64{0, 1, 3, 4, 7}, []float64{2, 1, 3, 1, 1}}).Values
		if want := []float64{b[0], b[0], b[1], b[2], b[2], b[2], b[3], b[4]}; reference.Distance(got.Values, want) > 1e-12 {
			t.Errorf("degree %d: got %v, want %v", degree, got.Values, want)
		}
	}
}

func TestNothingToSmooth(t *testing.T) {
	for degree := range 3 {
		for _, c := range []struct {
			y      []float64
			lambda float64
		}{{[]float64{0.1, 5, 2}[:degree+1], 3}, {[]float64{0.1}, 3}, {[]float64{4, 4, 4, 4, 4}, 1e308}, {[]float64{0.1, 5, 2, 7, 1}, 0}} {
			got, err := Solve(nil, c.y, c.lambda, Options{Degree: degree}) //nolint:staticcheck // a nil context must do
			if err != nil || reference.Distance(got, c.y) > 1e-14 {
				t.Errorf("degree %d, %v: got %v, %v", degree, c, got, err)
			}
			if chosen, err := Choose(t.Context(), c.y, Options{Degree: degree}); err != nil || len(chosen.Pieces) != 1 {
				t.Errorf("degree %d, %v: chose %v, %v", degree, c, chosen, err)
			}
		}
	}
}

func TestBadInput(t *testing.T) {
	y := []float64{1, 5, 2, 4}
	for want, opt := range map[string]Options{
		"Degree is 3":           {Degree: 3},
		"2 positions for 4":     {Positions: y[:2]},
		"positions[2] is 2":     {Positions: y},
		"positions[1] is NaN":   {Positions: []float64{0, math.NaN(), 1, 2}},
		"positions[1] is near":  {Positions: []float64{0, 1e-40, 1, 2}},
		"weights[3] is -1":      {Weights: []float64{1, 1, 1, -1}},
		"weights[0] is 1e-200,": {Weights: []float64{1e-200, 1, 1, 1}},
		"too uneven":            {Degree: 2, Positions: []float64{0, 1e-13, 1, 2}},
	} {
		if _, err := Solve(t.Context(), y, 1e-30, opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, y, 0.1, Options{Degree: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	const n = 100_000
	for _, name := range []string{"wave", "smooth"} {
		r := rand.New(rand.NewPCG(1, 2))
		y := generate(n, func(i int) float64 { return shapes[name](r, float64(i)/n) })
		for degree := 1; degree <= 2; degree++ {
			for _, lambda := range []float64{0.01, 1, 100, 1e4, 1e6, 1e10} {
				b.Run(fmt.Sprintf("%s/degree=%d/lambda=%g", name, degree, lambda), func(b *testing.B) {
					for b.Loop() {
						b.ReportMetric(float64(len(mustFit(b, y, lambda, Options{Degree: degree}).Pieces)), "pieces")
					}
				})
			}
		}
	}
}
