package graph_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestL1WeightsMatchTheReference(t *testing.T) {
	for _, p := range reference.Problems(t, "weighted-graph") {
		edges, edgeWeights := p.Edges()
		g, opt := ok(graph.NewWeighted(len(p.Y), edges, edgeWeights)), graph.Options{Weights: p.Weights, L1Weights: p.L1Weights}
		for _, scale := range []float64{1, 1e-9, 1e9, 1e-290, 1e290} {
			for _, s := range p.Solutions {
				beta := ok(graph.Solve(t.Context(), reference.Scaled(p.Y, scale), g, s.Lambda1*scale, s.Lambda2*scale, opt))
				if d := reference.Distance(reference.Scaled(beta, 1/scale), s.Beta); d > 1e-9 {
					t.Errorf("%s, scale %g, (%v, %v): off by %g", p.Name, scale, s.Lambda1, s.Lambda2, d)
				}
			}
		}
	}
}

func TestL1WeightsAreOptimal(t *testing.T) {
	for seed := range 5 * *problems {
		s := seeded(seed)
		in := drawInstance(s)
		top, l1Weights := slices.Max(in.y), make([]float64, len(in.y))
		for v := range in.y {
			in.y[v] -= top / 2
			l1Weights[v] = []float64{0, 1, 2, uniform(s), 1e15}[s.IntN(5)]
		}
		lambda1, lambda2 := top*float64(s.IntN(4))/8, top*math.Pow(10, float64(s.IntN(5)-3))
		beta := ok(graph.Solve(t.Context(), in.y, in.g, lambda1, lambda2, graph.Options{Weights: in.w, L1Weights: l1Weights}))
		if imbalance := in.imbalance(beta, lambda2, reference.Scaled(l1Weights, lambda1)...); imbalance > 1e-10 {
			t.Errorf("seed %d: out of balance by %g", seed, imbalance)
		}
	}
}

func TestAPathRefusesL1Weights(t *testing.T) {
	_, err := graph.Fit(t.Context(), []float64{1, 2}, graph.Chain(2), graph.Options{L1Weights: []float64{0, 1}})
	if err == nil || !strings.Contains(err.Error(), "Options.L1Weights") || !strings.Contains(err.Error(), "use Solve") {
		t.Errorf("error = %v", err)
	}
}
