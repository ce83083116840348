package onedim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/internal/reference"
)

// must unwraps a result that the test has no reason to doubt.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fit(y, weights []float64) *Path {
	return must(Fit(context.Background(), y, Options{Weights: weights}))
}

func TestReferenceSolutions(t *testing.T) {
	for _, problem := range reference.Problems(t, "onedim") {
		for _, scale := range []float64{1, 1e-9, 1e9, 1e-300, 1e300} {
			path := fit(reference.Scaled(problem.Y, scale), problem.Weights)
			for _, want := range problem.Solutions {
				got := must(path.At(want.Lambda1*scale, want.Lambda2*scale))
				if d := reference.Distance(reference.Scaled(got, 1/scale), want.Beta); d > 1e-10 {
					t.Errorf("%s, scaled by %g, at (%g, %g): off by %g", problem.Name, scale, want.Lambda1, want.Lambda2, d)
				}
			}
		}
	}
}

func TestWeightsOfAnySize(t *testing.T) {
	y, _ := datasets.Signal(500, 1)
	want := must(fit(y, nil).At(0.1, 0.7))
	for _, weight := range []float64{1e-305, 1e-9, 3, 1e305} {
		got := must(fit(y, slices.Repeat([]float64{weight}, len(y))).At(0.1, 0.7*weight))
		if d := reference.Distance(got, want); d > 1e-12 {
			t.Errorf("weight %g: off by %g", weight, d)
		}
	}
}

func TestEdgesOfTheFloatingPointRange(t *testing.T) {
	const huge, tiny = math.MaxFloat64, math.SmallestNonzeroFloat64
	for _, c := range []struct {
		y, weights []float64
		lambda2    float64
		want       []float64
	}{
		{[]float64{huge, -huge}, nil, 0, []float64{huge, -huge}},
		{[]float64{huge, -huge}, nil, huge / 2, []float64{huge / 2, -huge / 2}},
		{[]float64{huge, huge, -huge, -huge}, nil, huge, []float64{huge / 2, huge / 2, -huge / 2, -huge / 2}},
		{[]float64{0, 4 * tiny}, nil, tiny, []float64{tiny, 3 * tiny}},
		{[]float64{0, 4 * tiny}, nil, huge, []float64{2 * tiny, 2 * tiny}},
		{[]float64{0, 4 * tiny}, []float64{tiny, tiny}, 0, []float64{0, 4 * tiny}},
		{[]float64{0, 4 * tiny}, []float64{tiny, tiny}, tiny, []float64{2 * tiny, 2 * tiny}},
		{[]float64{0, 4}, []float64{huge, huge}, huge, []float64{1, 3}},
		{[]float64{1e-100, 1e300}, nil, 0, []float64{1e-100, 1e300}},
		{[]float64{7}, nil, 5, []float64{7}},
	} {
		if got := must(fit(c.y, c.weights).At(0, c.lambda2)); !slices.Equal(got, c.want) {
			t.Errorf("y %v, weights %v, lambda2 %g: got %v, want %v", c.y, c.weights, c.lambda2, got, c.want)
		}
	}
	if got := fit([]float64{0, tiny}, []float64{tiny, tiny}).FusedAt(); got != tiny {
		t.Errorf("an underflowing FusedAt is %g, want the least positive number", got)
	}
	if got := fit([]float64{huge, huge, -huge, -huge}, nil).FusedAt(); !math.IsInf(got, 1) {
		t.Errorf("an overflowing FusedAt is %g, want +Inf", got)
	}
}

func TestAnOffsetLeavesTheFuseTimesAlone(t *testing.T) {
	y, _ := datasets.Signal(5000, 1)
	shifted := make([]float64, len(y))
	for i := range y {
		y[i] = math.Round(100 * y[i])
		shifted[i] = y[i] + 1e15
	}
	if !slices.Equal(fit(y, nil).FuseTimes(), fit(shifted, nil).FuseTimes()) {
		t.Error("adding 1e15 changed the fuse times")
	}
}

func TestCoresDoNotMatter(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	y, _ := datasets.Signal(10*spanSize, 2)
	var results [][]float64
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		path := fit(y, nil)
		results = append(results, append(path.FuseTimes(), must(path.At(0.1, 3))...))
		if !slices.Equal(results[0], results[len(results)-1]) {
			t.Errorf("%d cores give other bits than 1", cores)
		}
	}
}

func TestInputsAreNeitherChangedNorKept(t *testing.T) {
	y, weights := []float64{1, 5, 2}, []float64{1, 8, 1}
	path := fit(y, weights)
	if !slices.Equal(y, []float64{1, 5, 2}) || !slices.Equal(weights, []float64{1, 8, 1}) {
		t.Errorf("the inputs became %v and %v", y, weights)
	}
	clear(y)
	clear(weights)
	clear(path.FuseTimes())
	clear(path.Knots())
	clear(path.Weights())
	if got := path.Weights(); !slices.Equal(got, []float64{1, 8, 1}) || fit(y, nil).Weights() != nil {
		t.Errorf("the weights became %v", got)
	}
	if got := must(path.At(0, 1)); !slices.Equal(got, []float64{2, 4.75, 3}) {
		t.Errorf("the solution became %v", got)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestErrorsNameTheCause(t *testing.T) {
	y, nan := []float64{1, 2, 3}, math.NaN()
	tryFit := func(y, weights []float64) error { return errorOf(Fit(t.Context(), y, Options{Weights: weights})) }
	path, row := fit(y, nil), make([]float64, 3)
	var noContext context.Context
	for want, err := range map[string]error{
		"y is empty":             tryFit(nil, nil),
		"y[1] is NaN":            tryFit([]float64{0, nan}, nil),
		"y[2] is -Inf":           tryFit([]float64{0, 1, math.Inf(-1)}, nil),
		"2 weights for 3":        tryFit(y, []float64{1, 1}),
		"weights[1] is 0":        tryFit(y, []float64{1, 0, 1}),
		"weights[0] is -1":       tryFit(y, []float64{-1, 1, 1}),
		"weights[2] is NaN":      tryFit(y, []float64{1, 1, nan}),
		"weights[2] is 1e-200":   tryFit(y, []float64{1, 1, 1e-200}),
		"context is nil":         errorOf(Fit(noContext, y, Options{})),
		"lambda1 is -1":          errorOf(path.At(-1, 0)),
		"lambda2 is -2":          errorOf(path.Segments(0, -2)),
		"lambda2 is NaN":         errorOf(path.DF(0, nan)),
		"lambda1 is +Inf":        errorOf(path.RSS(math.Inf(1), 0)),
		"0 segments":             errorOf(path.Lambda2For(0)),
		"1 rows for 2":           path.AtInto([][]float64{row}, 0, []float64{1, 2}),
		"dst[1] has length 0":    path.AtInto([][]float64{row, nil}, 0, []float64{1, 2}),
		"lambda2s[1] is -2":      path.AtInto([][]float64{row, row}, 0, []float64{1, -2}),
		"onedim: the writer is":  errorOf(path.WriteTo(nil)),
		"onedim: the reader is ": errorOf(ReadPath(nil)),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestAPathThatWasNeverFitted(t *testing.T) {
	for _, p := range []*Path{nil, {}} {
		for i, err := range []error{
			errorOf(p.At(0, 0)), p.AtInto(nil, 0, nil), errorOf(p.Segments(0, 0)), errorOf(p.DF(0, 0)), errorOf(p.RSS(0, 0)),
			errorOf(p.Lambda2For(1)), errorOf(p.ChooseBIC()), errorOf(p.ChooseSURE()), errorOf(p.WriteTo(new(strings.Builder))),
		} {
			if !errors.Is(err, errNotFitted) {
				t.Errorf("call %d: %v", i, err)
			}
		}
		if got := fmt.Sprint(p, p.Len(), p.FusedAt(), p.Knots(), p.FuseTimes()); got != "empty 1-D path 0 0 [] []" {
			t.Error(got)
		}
	}
}
