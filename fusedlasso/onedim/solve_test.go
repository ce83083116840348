package onedim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestSolveMatchesTheReferenceInAnyUnits(t *testing.T) {
	for _, p := range reference.Problems(t, "onedim") {
		for _, scale := range []float64{1, 1e-9, 1e9, 1e-290, 1e290} {
			for _, s := range p.Solutions {
				got := must(Solve(t.Context(), reference.Scaled(p.Y, scale), s.Lambda1*scale, s.Lambda2*scale, Options{Weights: p.Weights}))
				if d := reference.Distance(reference.Scaled(got, 1/scale), s.Beta); d > 1e-9 {
					t.Errorf("%s, scale %g, (%v, %v): off by %g", p.Name, scale, s.Lambda1, s.Lambda2, d)
				}
			}
		}
	}
}

func TestScansSeamsAndHullsAgreeWithThePath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y, weights := drawProblem(t)
		path, ctx := fit(y, weights), context.Background()
		knots := append(path.Knots(), 0, math.MaxFloat64)
		for k := len(knots) - 1; k >= 0; k -= 1 + (len(knots)-k)/4 {
			for _, lambda2 := range []float64{knots[k], 0.9 * knots[k]} {
				got := map[string][]float64{}
				for _, stretch := range []int{1, 7, 50, len(y)} {
					got[fmt.Sprint("stretches of ", stretch)] = must(solve(ctx, y, 0, lambda2, Options{weights}, stretch))
				}
				s := scanner{y: y, weights: weights, lambda2: min(lambda2, allFused), solution: make([]float64, len(y))}
				if s.extentOf(0, len(y)).isSafe() {
					s.runHulls(ctx, cursor{}, len(y), false)
					got["hulls"] = s.solution
				}
				for name, solution := range got {
					if d := reference.Distance(solution, must(path.At(0, lambda2))); d > 1e-11*largestMagnitude(y) {
						t.Fatalf("%s, at %v: off by %g", name, lambda2, d)
					}
				}
			}
		}
	})
}

func TestSolveLeavesNoFalseSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	y := make([]float64, 100_000)
	for i := range y {
		y[i] = float64(random.IntN(7)-3) / 10
	}
	for _, lambda2 := range []float64{0.05, 0.1, 0.15, 0.3, 1} {
		solution := must(Solve(t.Context(), y, 0, lambda2, Options{}))
		for i := 1; i < len(y); i++ {
			if step := math.Abs(solution[i] - solution[i-1]); step > 0 && step < 1e-9 {
				t.Fatalf("at %v there is a step of %g at %d, to %g", lambda2, step, i, solution[i])
			}
		}
	}
}

// A scan alone would not finish the ramp.
func TestSolveOnLongSignalsOfEveryShape(t *testing.T) {
	for kind := range shapes {
		y := shape(kind, 150_000, rand.New(rand.NewPCG(1, 0)))
		for _, share := range []float64{1e-4, 1, 1e4} {
			lambda2 := share * largestMagnitude(y)
			if err := checkOptimal(y, nil, must(Solve(t.Context(), y, 0, lambda2, Options{})), lambda2, 1e-11*largestMagnitude(y)); err != nil {
				t.Errorf("%s: %v", shapes[kind].name, err)
			}
		}
	}
}

func TestSolveWithAnOffsetOnAnyNumberOfCores(t *testing.T) {
	y, _ := datasets.Signal(200_000, 1)
	for i := range y {
		y[i] += 1e9
	}
	solveOn := func(cores int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return must(Solve(t.Context(), y, 0, 2, Options{}))
	}
	got := solveOn(1)
	if d := reference.Distance(got, must(fit(y, nil).At(0, 2))); d > 2e-6 || !slices.Equal(got, solveOn(5)) {
		t.Errorf("off by %g, or the cores matter", d)
	}
}

func TestSolveRefusesWhatFitRefuses(t *testing.T) {
	for _, bad := range [][2][]float64{
		{nil, nil}, {{1, math.NaN()}, nil}, {{math.Inf(1)}, nil}, {{1, 2}, {1}}, {{1, 2}, {}},
		{{1, 2}, {1, 0}}, {{1, 2}, {1, -1}}, {{1, 2}, {-1, -1}}, {{1, 2}, {math.NaN(), 1}},
	} {
		got, want := errorOf(Solve(t.Context(), bad[0], 0, 1, Options{bad[1]})), errorOf(Fit(t.Context(), bad[0], Options{bad[1]}))
		if got == nil || got.Error() != want.Error() {
			t.Errorf("%v: error = %v, want %v", bad, got, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := errorOf(Solve(ctx, []float64{1, 2}, 0, 1, Options{})); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	y, _ := datasets.Signal(1_000_000, 1)
	for _, lambda2 := range []float64{0.1, 1, 10} {
		b.Run(fmt.Sprint(lambda2), func(b *testing.B) {
			for b.Loop() {
				must(Solve(b.Context(), y, 0, lambda2, Options{}))
			}
		})
	}
}
