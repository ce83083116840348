package inference

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/internal/reference"
)

func mustTest(t testing.TB, y []float64, selection Selection, opt Options) []Boundary {
	t.Helper()
	result, err := Test(t.Context(), y, selection, opt)
	if err != nil {
		t.Fatal(err)
	}
	return result.Boundaries
}

func fixed(rows ...int) Selection {
	return func(context.Context, []float64, []float64) ([]int, error) { return rows, nil }
}

func twoSided(z float64) float64 { return math.Erfc(z / math.Sqrt2) }

func TestFixedBoundaryGivesTheZTest(t *testing.T) {
	b := mustTest(t, []float64{1, 4, 5, 8}, fixed(2), Options{Sigma: 2, Weights: []float64{2, 1, 4, 2}})[0]
	se := 2 * math.Sqrt(1.0/3+1.0/6)
	want := []float64{4, twoSided(4 / se), 4 - 1.959964*se, 4 + 1.959964*se}
	if got := []float64{b.Step, b.PValue, b.Low, b.High}; reference.Distance(got, want) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Two points stay apart if they differ by more than twice lambda2.
func TestTwoPointsHaveAClosedForm(t *testing.T) {
	for _, c := range []struct{ gap, lambda2 float64 }{{3, 1}, {-2.1, 1}, {30, 0.4}, {31, 15.4}} {
		got := mustTest(t, []float64{0, c.gap}, AtLambda2(c.lambda2), Options{Sigma: math.Sqrt(0.5)})[0].PValue
		if want := twoSided(math.Abs(c.gap)) / twoSided(2*c.lambda2); math.Abs(got/want-1) > 0.04 {
			t.Errorf("%+v: got %v, want %v", c, got, want)
		}
	}
}

func TestAnyUnits(t *testing.T) {
	y, _ := scenario{step: 1.5}.draw(rand.New(rand.NewPCG(1, 2)))
	want := mustTest(t, y, Segments(4), Options{})
	for _, unit := range []float64{1e-100, 1e100} {
		for i, b := range mustTest(t, reference.Scaled(y, unit), Segments(4), Options{Weights: slices.Repeat([]float64{7}, len(y))}) {
			if reference.Distance([]float64{b.PValue, b.Low / unit}, []float64{want[i].PValue, want[i].Low}) > 1e-6 {
				t.Errorf("unit %v: got %+v, want %+v", unit, b, want[i])
			}
		}
	}
}

func TestCertainSteps(t *testing.T) {
	for _, noise := range []float64{0, 1e-14, 1e-3} {
		y, truth := scenario{step: 5}.draw(rand.New(rand.NewPCG(1, 2)))
		for i := range y {
			y[i] = truth[i] + noise*(y[i]-truth[i])
		}
		if b := mustTest(t, y, Segments(2), Options{})[0]; b.PValue != 0 || reference.Distance([]float64{b.Low, b.High}, []float64{5, 5}) > noise {
			t.Errorf("noise %v: got %+v", noise, b)
		}
	}
}

func TestAFaintBoundaryBorrowsNothingFromAClearOne(t *testing.T) {
	y, _ := scenario{step: 6}.draw(rand.New(rand.NewPCG(1, 2)))
	got := mustTest(t, y, fixed(70, 100), Options{})
	if got[0].End != 100 || got[0].PValue < 0.05 || got[1].Start != 0 || got[1].PValue > 1e-100 {
		t.Errorf("got %+v", got)
	}
}

func manySteps(n int) []float64 {
	r, y := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	level := 0.0
	for i := range y {
		if r.IntN(100) == 0 {
			level = 2 - level
		}
		y[i] = level + r.NormFloat64()
	}
	return y
}

func TestLocalAgreesWithTheWhole(t *testing.T) {
	y, selection := manySteps(2000), AtLambda2(6)
	whole, local := mustTest(t, y, selection, Options{}), mustTest(t, y, selection, Options{Local: selection})
	if len(y)*len(whole) <= localWork {
		t.Fatal("too few boundaries for Local to be used")
	}
	differing := 0
	for i := range whole {
		if math.Abs(whole[i].PValue-local[i].PValue) > 0.01 {
			differing++
		}
	}
	if differing > len(whole)/20 {
		t.Errorf("%d of %d p-values differ", differing, len(whole))
	}
}

func TestBadInput(t *testing.T) {
	y, calls := []float64{1, 5, 2, 4}, 0
	fickle := func(context.Context, []float64, []float64) ([]int, error) { calls++; return []int{min(calls, 2)}, nil }
	for want, c := range map[string]struct {
		selection Selection
		opt       Options
	}{
		"selection is nil":     {},
		"boundary at row 4":    {selection: fixed(2, 4)},
		"different boundaries": {selection: fickle},
		"lambda2 is -1":        {selection: AtLambda2(-1)},
		"Sigma is -1":          {BIC(), Options{Sigma: -1}},
		"Correlation is 1":     {BIC(), Options{Correlation: 1}},
		"Confidence is 95":     {BIC(), Options{Confidence: 95}},
		"weights[1] is 0":      {BIC(), Options{Weights: []float64{1, 0, 1, 1}}},
	} {
		if _, err := Test(t.Context(), y, c.selection, c.opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Test(ctx, y, fixed(2), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func BenchmarkManyBoundaries(b *testing.B) {
	y := manySteps(20_000)
	for name, selection := range map[string]Selection{"lambda2": AtLambda2(10), "default": changes} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(mustTest(b, y, selection, Options{Local: selection}))), "boundaries")
			}
		})
	}
}
