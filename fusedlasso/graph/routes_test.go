package graph_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/reference"
)

// hubs joins each node to some earlier ones, drawn in proportion to their degree.
func hubs(s source, n, links int) (edges [][2]int) {
	edges = append(edges, [2]int{0, 1})
	for v := 2; v < n; v++ {
		earlier := len(edges)
		for range links {
			edges = append(edges, [2]int{edges[s.IntN(earlier)][s.IntN(2)], v})
		}
	}
	return edges
}

// shapes of about n nodes, each of which takes a route of its own.
var shapes = []func(s source, n int) [][2]int{
	func(s source, n int) [][2]int { return hubs(s, n, 1) },
	func(s source, n int) [][2]int { return hubs(s, n, 3) },
	func(_ source, n int) (star [][2]int) {
		for v := 1; v < n; v++ {
			star = append(star, [2]int{0, v})
		}
		return star
	},
	func(s source, n int) (thin [][2]int) {
		for v := 1; v < n; v++ {
			thin = append(thin, [2]int{max(v-1-s.IntN(3), 0), v})
		}
		return thin
	},
	func(_ source, n int) [][2]int { return graph.Grid(n/17, 17).Edges() },
	func(_ source, n int) [][2]int { return graph.Grid3D(n/30, 5, 6).Edges() },
	func(s source, n int) [][2]int {
		return slices.DeleteFunc(graph.Grid(n/20, 20).Edges(), func([2]int) bool { return s.IntN(5) == 0 })
	},
}

// These are large enough for groups to keep watch lists.
func TestForestsFlowsAndSolveAgree(t *testing.T) {
	for seed := range *problems / 4 {
		s := seeded(seed)
		n := 100 + s.IntN(300)
		edges := shapes[int(seed)%len(shapes)](s, n)
		in := drawValues(s, ok(graph.NewWeighted(n, edges, drawWeights(s, len(edges)))))
		in.y = reference.Scaled(in.y, []float64{1, 1e-9, 1e9}[s.IntN(3)])
		opt, size := graph.Options{Weights: in.w}, slices.Max(in.y)
		path, err := graph.FitByForest(t.Context(), in.y, in.g, opt)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		flows, knots := ok(graph.FitByFlows(t.Context(), in.y, in.g, opt)), path.Knots()
		stride := 1 + len(knots)/12
		for k := 0; k < len(knots)-1; k += stride {
			lambda2 := (knots[k] + knots[k+1]) / 2
			beta := ok(path.At(0, lambda2))
			byFlows, bySolve := ok(flows.At(0, lambda2)), ok(graph.Solve(t.Context(), in.y, in.g, 0, lambda2, opt))
			if d := max(reference.Distance(beta, byFlows), reference.Distance(beta, bySolve)); d > 1e-8*size {
				t.Errorf("seed %d: at %v they differ by %g", seed, lambda2, d/size)
			}
			if k == 6*stride && in.imbalance(beta, lambda2) > 1e-10 {
				t.Errorf("seed %d: at %v the path is not optimal", seed, lambda2)
			}
			if got, want := ok(path.DF(0, lambda2)), ok(flows.DF(0, lambda2)); got != want && knots[k+1] > knots[k]*(1+1e-6) && in.w == nil {
				t.Errorf("seed %d: at %v there are %d groups, but %d by flows", seed, lambda2, got, want)
			}
		}
	}
}

// These are large enough for the guess to run on a lattice.
func TestSolveOnLatticesAgreesWithThePath(t *testing.T) {
	for seed := range *problems / 25 {
		s := seeded(seed)
		n := 1100 + s.IntN(500)
		edges := shapes[4+seed%3](s, n)
		in := drawValues(s, ok(graph.NewWeighted(n, edges, drawWeights(s, len(edges)))))
		size := []float64{1, 1e-9, 1e9}[s.IntN(3)]
		in.y = reference.Scaled(in.y, size/slices.Max(in.y))
		path := ok(graph.Fit(t.Context(), in.y, in.g, graph.Options{Weights: in.w}))
		for _, lambda2 := range []float64{1e-30, 1e-3, 0.1, 10, 1e30} {
			solved := ok(graph.Solve(t.Context(), in.y, in.g, 0, lambda2*size, graph.Options{Weights: in.w}))
			if d := reference.Distance(ok(path.At(0, lambda2*size)), solved); d > 1e-8*size {
				t.Errorf("seed %d: at %v they differ by %g", seed, lambda2, d/size)
			}
		}
	}
}

// A pass over the large group at each event would not finish.
func TestWholePathsOnLargeStarsTreesAndHubs(t *testing.T) {
	const n = 10_000
	y, _ := datasets.Signal(n, 1)
	for i, shape := range shapes[:3] {
		g := ok(graph.New(n, shape(seeded(1), n)))
		path := wholePath(t, y, g)
		for _, lambda2 := range []float64{1e-5, 0.1, 0.6, 100} {
			if d := reference.Distance(ok(path.At(0, lambda2)), ok(graph.Solve(t.Context(), y, g, 0, lambda2, graph.Options{}))); d > 1e-10 {
				t.Errorf("shape %d: at %v the path and Solve differ by %g", i, lambda2, d)
			}
		}
	}
}

// Once a value stands above all others, how far above cannot matter to them.
func TestOneHugeValueCostsTheOthersNoDigits(t *testing.T) {
	const n = 340
	for i, shape := range append(shapes, func(source, int) [][2]int { return graph.Complete(n).Edges() }) {
		g := ok(graph.New(n, shape(seeded(1), n)))
		lambda2 := 0.1 * n / float64(g.EdgeCount())
		y, _ := datasets.Signal(n, 1)
		y[n-1] = 100
		want := ok(graph.Solve(t.Context(), y, g, 0, lambda2, graph.Options{}))[:n-1]
		for _, y[n-1] = range []float64{1e9, 1e15, 1e30} {
			solved, followed := ok(graph.Solve(t.Context(), y, g, 0, lambda2, graph.Options{})), ok(wholePath(t, y, g).At(0, lambda2))
			if a, b := reference.Distance(solved[:n-1], want), reference.Distance(followed[:n-1], want); max(a, b) > 1e-11 {
				t.Errorf("shape %d beside %g: Solve is off by %g, and the path by %g", i, y[n-1], a, b)
			}
		}
	}
}

func TestEveryRouteTakesOffsetsExtremePenaltiesAndCancelling(t *testing.T) {
	const n, offset = 340, 1 << 30
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	y, _ := datasets.Signal(n, 1)
	shifted := make([]float64, n)
	for v := range y {
		shifted[v] = y[v] + offset
		y[v] = shifted[v] - offset
	}
	graphs := []*graph.Graph{graph.Chain(n), graph.Complete(n)}
	for _, shape := range shapes {
		graphs = append(graphs, ok(graph.New(n, shape(seeded(1), n))))
	}
	for _, g := range graphs {
		plain, path := wholePath(t, y, g), wholePath(t, shifted, g)
		for _, lambda2 := range []float64{5e-324, 1e-100, 1e-3, 0.2, 1e100, math.MaxFloat64} {
			want := ok(plain.At(0, lambda2))
			for _, got := range [][]float64{ok(path.At(0, lambda2)), ok(graph.Solve(t.Context(), shifted, g, 0, lambda2, graph.Options{}))} {
				for v := range got {
					got[v] -= offset
				}
				if d := reference.Distance(got, want); d > 2e-6 {
					t.Errorf("%v at %v: off by %g", g, lambda2, d)
				}
			}
		}
		for _, err := range []error{errOf(graph.Fit(cancelled, y, g, graph.Options{})), errOf(graph.Solve(cancelled, y, g, 0, 0.1, graph.Options{}))} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%v: error = %v", g, err)
			}
		}
	}
}

// A long checkerboard fuses everywhere at once, which makes its trees too deep.
func TestATangleFallsBackOnFlows(t *testing.T) {
	const rows, cols = 1000, 3
	y, g := make([]float64, rows*cols), graph.Grid(rows, cols)
	for v := range y {
		y[v] = float64(v % 2)
	}
	if _, err := graph.FitByForest(t.Context(), y, g, graph.Options{}); err == nil {
		t.Error("the trees settled, so this tests nothing")
	}
	for _, lambda2 := range []float64{0.1, 0.125, 0.15, 1} {
		if d := reference.Distance(ok(wholePath(t, y, g).At(0, lambda2)), ok(graph.Solve(t.Context(), y, g, 0, lambda2, graph.Options{}))); d > 1e-12 {
			t.Errorf("at %v the path and Solve differ by %g", lambda2, d)
		}
	}
}
