package graph_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestCompleteListsItsEdgesOnlyOnRequest(t *testing.T) {
	small, large := graph.Complete(3), graph.Complete(50_000)
	if !slices.Equal(small.Edges(), [][2]int{{0, 1}, {0, 2}, {1, 2}}) || !slices.Equal(small.Weights(), []float64{1, 1, 1}) {
		t.Errorf("edges %v of weights %v", small.Edges(), small.Weights())
	}
	if large.Edges() != nil || len(large.Weights()) != 0 || large.String() != "graph of 50000 nodes and 1249975000 edges" {
		t.Errorf("%v lists %d edges", large, len(large.Edges()))
	}
	if graph.Complete(-1).Err() == nil {
		t.Error("a negative size is accepted")
	}
}

func TestCompleteGraphsAreOptimal(t *testing.T) {
	for seed := range *problems {
		s := seeded(seed)
		in := drawValues(s, graph.Complete(1+s.IntN(20)))
		if err := certifyPath(in); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// A lone extra node hides the clique from the solvers.
func TestCompleteAgreesWithAGeneralGraph(t *testing.T) {
	const n = 120
	y, _ := datasets.Signal(n+1, 2)
	for _, w := range [][]float64{slices.Repeat([]float64{3}, n+1), counts(n + 1)} {
		opt := graph.Options{Weights: w[:n]}
		path := ok(graph.Fit(t.Context(), y[:n], graph.Complete(n), opt))
		hidden := ok(graph.Fit(t.Context(), y, ok(graph.New(n+1, graph.Complete(n).Edges())), graph.Options{Weights: w}))
		for _, lambda2 := range []float64{1e-4, 1e-3, 0.004, 0.01, 0.03, 1e300} {
			want := ok(hidden.At(0, lambda2))[:n]
			solved := ok(graph.Solve(t.Context(), y[:n], graph.Complete(n), 0, lambda2, opt))
			if d := max(reference.Distance(ok(path.At(0, lambda2)), want), reference.Distance(solved, want)); d > 1e-11 {
				t.Errorf("at %v they differ by %g", lambda2, d)
			}
			if got, want := ok(path.DF(0, lambda2)), ok(hidden.DF(0, lambda2))-1; got != want {
				t.Errorf("at %v there are %d groups, want %d", lambda2, got, want)
			}
		}
	}
}

// evenSteps returns values of which thousands fuse at once.
func evenSteps(n int) []float64 {
	y := make([]float64, n)
	for i := range y {
		y[i] = float64(i+i/3+i*i/(8*n)) / 1e4
	}
	return y
}

func counts(n int) []float64 {
	random, w := seeded(1), make([]float64, n)
	for i := range w {
		w[i] = float64(1 + random.IntN(50))
	}
	return w
}

func TestLargeCompleteGraphsInAnyUnits(t *testing.T) {
	for n, w := range map[int][]float64{40_000: nil, 600: counts(600)} {
		base, _ := datasets.Signal(n, 1)
		for scale, base := range map[float64][]float64{1e-9: eightBits(base), 1e9: base, 1: evenSteps(n)} {
			y, g, opt := reference.Scaled(base, scale), graph.Complete(n), graph.Options{Weights: w}
			path := ok(graph.Fit(t.Context(), y, g, opt))
			knots := path.Knots()
			if _, err := graph.ReadPath(bytes.NewReader(stored(path))); err != nil || ok(path.DF(0, knots[len(knots)-1])) != 1 {
				t.Errorf("%d nodes: %v ends in several groups, or its events are out of order: %v", n, path, err)
			}
			for _, lambda2 := range []float64{knots[len(knots)/3], knots[len(knots)*9/10], math.MaxFloat64} {
				if d := reference.Distance(ok(path.At(0, lambda2)), ok(graph.Solve(t.Context(), y, g, 0, lambda2, opt))); d > 1e-10*scale {
					t.Errorf("%d nodes at %v: the path and Solve differ by %g", n, lambda2, d)
				}
			}
		}
	}
}
