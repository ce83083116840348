package graph_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestEventsOfAChainThatSplits(t *testing.T) {
	// The weak middle edge cannot hold the equal pair against the outer two.
	g := ok(graph.NewWeighted(4, [][2]int{{0, 1}, {1, 2}, {2, 3}}, []float64{2, 1, 2}))
	path := wholePath(t, []float64{-3, 0, 0, 3}, g)
	var got []string
	for _, e := range path.Events() {
		got = append(got, fmt.Sprint(e.Kind, " ", e.Lambda2, e.Sizes))
	}
	if want := "[fuse 0 [1 1] split 0 [1 1] fuse 1 [1 1] fuse 1 [1 1] fuse 3 [2 2]]"; fmt.Sprint(got) != want {
		t.Errorf("events = %v, want %s", got, want)
	}
	summary := fmt.Sprint(path.Knots(), ok(path.Groups(0)), ok(path.Groups(0.5)), ok(path.DF(0, 2)), ok(path.DF(1, 0.5)), ok(path.RSS(0, 1)))
	if want := "[0 1 3] [0 1 1 2] [0 1 2 3] 2 2 10"; summary != want {
		t.Errorf("got %s, want %s", summary, want)
	}
	if want := "exact graph path: 4 nodes, 4 fuses, 1 splits, all lambda2"; path.String() != want {
		t.Errorf("String() = %q", path)
	}
}

func TestAgreesWithOneDimOnChains(t *testing.T) {
	y, _ := datasets.Signal(5000, 1)
	for _, y := range [][]float64{y, eightBits(y)} {
		for seed := range uint64(4) {
			w := drawWeights(seeded(seed), len(y))
			want := ok(onedim.Fit(t.Context(), y, onedim.Options{Weights: w}))
			got := ok(graph.Fit(t.Context(), y, graph.Chain(len(y)), graph.Options{Weights: w}))
			for _, lambda2 := range []float64{0, 0.01, 0.3, 5, 1e3, 1e9} {
				if d := reference.Distance(ok(got.At(0.1, lambda2)), ok(want.At(0.1, lambda2))); d > 1e-10 {
					t.Errorf("at %v they differ by %g", lambda2, d)
				}
			}
		}
	}
}

func TestGroupsAndTrajectoriesAgreeWithAt(t *testing.T) {
	for seed := range uint64(150) {
		in := drawInstance(seeded(seed))
		in.w, in.g = nil, ok(graph.New(len(in.y), slices.Compact(in.g.Edges())))
		path, size := wholePath(t, in.y, in.g), slices.Max(in.y)
		lambda2s, values, err := path.Trajectory(0)
		if err != nil {
			t.Fatal(err)
		}
		var trajectory interp.PiecewiseLinear
		_ = trajectory.Fit(append(lambda2s, 1e9), append(values, values[len(values)-1]))
		for _, knot := range path.Knots() {
			lambda2 := knot*(1+1e-5*math.Pi) + 1e-5*size
			beta, groups := ok(path.At(0, lambda2)), ok(path.Groups(lambda2))
			if d := math.Abs(trajectory.Predict(lambda2) - beta[0]); d > 1e-10*size {
				t.Fatalf("seed %d: the trajectory is off by %g at %v", seed, d, lambda2)
			}
			if df := ok(path.DF(0, lambda2)); df != slices.Max(groups)+1 {
				t.Fatalf("seed %d: DF is %d for the groups %v", seed, df, groups)
			}
			for _, e := range in.g.Edges() {
				if (groups[e[0]] == groups[e[1]]) != (math.Abs(beta[e[0]]-beta[e[1]]) <= 1e-13*size) {
					t.Fatalf("seed %d at %v: the groups disagree with the values across %v", seed, lambda2, e)
				}
			}
		}
	}
}

func TestAnOffsetShiftsTheSolution(t *testing.T) {
	y, g := picture(30)
	const offset = 1 << 30
	shifted := make([]float64, len(y))
	for i := range y {
		shifted[i] = y[i] + offset
		y[i] = shifted[i] - offset
	}
	want := ok(wholePath(t, y, g).At(0, 0.3))
	floats.AddConst(offset, want)
	for _, got := range [][]float64{ok(wholePath(t, shifted, g).At(0, 0.3)), ok(graph.Solve(t.Context(), shifted, g, 0, 0.3, graph.Options{}))} {
		if d := reference.Distance(got, want); d > 1e-15*offset {
			t.Errorf("off by %g", d)
		}
	}
}

func TestMaxSplitSizeIsApproximateAndSaysSo(t *testing.T) {
	y, g := picture(30)
	exact := ok(wholePath(t, y, g).At(0, 0.3))
	for _, k := range []int{1, 10, 901} {
		path := ok(graph.Fit(t.Context(), y, g, graph.Options{MaxSplitSize: k}))
		if !path.Approximate() || !strings.Contains(path.String(), "approximate") {
			t.Errorf("K = %d prints as %q", k, path)
		}
		for _, e := range path.Events() {
			if e.Kind == graph.Split && e.Sizes[0]+e.Sizes[1] >= k {
				t.Errorf("K = %d split a group into %v", k, e.Sizes)
			}
		}
		if d := reference.Distance(ok(path.At(0, 0.3)), exact); (d < 1e-12) != (k > len(y)) || d > 1 {
			t.Errorf("K = %d is off by %g", k, d)
		}
	}
}

func TestChoiceMinimisesItsCriterion(t *testing.T) {
	y, g := picture(30)
	path, n := wholePath(t, y, g), float64(len(y))
	for penalty, choice := range map[float64]graph.Choice{2: ok(path.ChooseSURE()), math.Log(n): ok(path.ChooseBIC())} {
		best, least := 0.0, math.Inf(1)
		for _, knot := range path.Knots() {
			if score := ok(path.RSS(0, knot))/(choice.Sigma*choice.Sigma) + penalty*float64(ok(path.DF(0, knot))); score < least {
				best, least = knot, score
			}
		}
		if choice.Lambda2 != best || math.Abs(choice.Sigma-0.2) > 0.05 {
			t.Errorf("%s chose %v with sigma %v, want %v", choice.Criterion, choice.Lambda2, choice.Sigma, best)
		}
	}
}

func TestSearchFindsThePathsChoice(t *testing.T) {
	y, g := picture(64)
	want, got := ok(wholePath(t, y, g).ChooseSURE()), ok(graph.ChooseSURE(t.Context(), y, g, graph.Options{}))
	if ratio := got.Lambda2 / want.Lambda2; ratio < 0.8 || ratio > 1.25 {
		t.Errorf("chose %v, but the path chose %v", got.Lambda2, want.Lambda2)
	}
	want, got = ok(wholePath(t, y, g).ChooseBIC()), ok(graph.ChooseBIC(t.Context(), y, g, graph.Options{}))
	if ratio := got.Lambda2 / want.Lambda2; ratio < 0.7 || ratio > 1.4 {
		t.Errorf("BIC chose %v, but on the path %v", got.Lambda2, want.Lambda2)
	}
	_, clean := datasets.Picture(64, 1)
	if choice := ok(graph.ChooseSURE(t.Context(), clean, g, graph.Options{})); choice.Lambda2 != 0 {
		t.Errorf("chose %v for a picture without noise", choice.Lambda2)
	}
}

func TestSolveDoesNotDependOnTheCores(t *testing.T) {
	y, g := picture(160)
	solveOn := func(cores int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return ok(graph.Solve(t.Context(), y, g, 0, 0.3, graph.Options{}))
	}
	if !slices.Equal(solveOn(1), solveOn(5)) {
		t.Error("the solutions differ")
	}
}

func TestInputsAreNotRetained(t *testing.T) {
	y, w := []float64{1, 5, 2}, []float64{1, 2, 3}
	path := ok(graph.Fit(t.Context(), y, graph.Chain(3), graph.Options{Weights: w}))
	before := ok(path.RSS(0, 1))
	clear(y)
	clear(w)
	if after := ok(path.RSS(0, 1)); after != before {
		t.Errorf("RSS went from %v to %v", before, after)
	}
}

func TestChoiceDenoisesCoarselyRoundedData(t *testing.T) {
	y, truth := datasets.Picture(64, 1)
	g := graph.Grid(64, 64)
	for _, step := range []float64{0.1, 0.25, 0.5} {
		rounded := make([]float64, len(y))
		for i, v := range y {
			rounded[i] = step * math.Round(v/step)
		}
		path := wholePath(t, rounded, g)
		for _, choice := range []graph.Choice{ok(path.ChooseSURE()), ok(graph.ChooseSURE(t.Context(), rounded, g, graph.Options{}))} {
			if left := floats.Distance(ok(path.At(0, choice.Lambda2)), truth, 2) / floats.Distance(rounded, truth, 2); left > 0.45 {
				t.Errorf("step %v: lambda2 = %v leaves %.2f of the error", step, choice.Lambda2, left)
			}
		}
	}
}
