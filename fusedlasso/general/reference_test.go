package general

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestMatchesReferenceSolutions(t *testing.T) {
	for _, problem := range slices.Concat(reference.Problems(t, "general"), reference.Problems(t, "graph"), reference.Problems(t, "onedim")) {
		if problem.Weights != nil {
			continue
		}
		x := identity(len(problem.Y))
		if problem.X != nil {
			x = mat.NewDense(len(problem.X), len(problem.X[0]), slices.Concat(problem.X...))
		}
		edges, weights := problem.Edges()
		g := must(graph.NewWeighted(x.RawMatrix().Cols, edges, weights))
		for _, scale := range []float64{1, 1e-9, 1e9, 1e-70, 1e70} {
			for _, want := range problem.Solutions {
				path := must(Fit(t.Context(), x, reference.Scaled(problem.Y, scale), g, scale*want.Lambda1, Options{}))
				what := fmt.Sprintf("%s times %g at (%g, %g)", problem.Name, scale, want.Lambda1, want.Lambda2)
				wantClose(t, what, reference.Scaled(must(path.At(scale*want.Lambda2)), 1/scale), want.Beta, 1e-8)
			}
		}
	}
}

func TestIdentityDesignGivesTheThresholdedGraphPath(t *testing.T) {
	for seed := range uint64(150) {
		r := seeded(seed)
		p := 1 + r.IntN(25)
		g, lambda1 := randomGraph(r, p), float64(r.IntN(4))/2
		y := fill(p, 1, func(_, _ int) float64 { return float64(r.IntN(5)-2) + float64(seed%2)*r.NormFloat64() }).RawMatrix().Data
		want := must(graph.Fit(t.Context(), y, g, graph.Options{}))
		path := must(Fit(t.Context(), identity(p), y, g, lambda1, Options{}))
		for _, lambda2 := range slices.Concat(path.Knots(), want.Knots(), []float64{0.3, 1e6}) {
			wantClose(t, fmt.Sprint("seed ", seed), must(path.At(lambda2)), must(want.At(lambda1, lambda2)), 1e-9)
		}
	}
}

// On a forest the flows are sums over subtrees, which must agree with the flow engine.
func TestForestAgreesWithMaximumFlow(t *testing.T) {
	compared := 0
	for seed := range uint64(200) {
		r := seeded(seed)
		g := randomGraph(r, 15)
		data, l, err := checkInput(gaussian(r, 18, 15), gaussian(r, 18, 1).RawMatrix().Data, g, Options{})
		if err != nil || newForest(l) == nil {
			continue
		}
		prepared := must(newProblem(t.Context(), data, l, Options{}))
		var knots [2][]float64
		for i, cuts := range []cutFinder{newForest(l), must(newNetwork(l))} {
			tracker := must(prepared.start(t.Context(), float64(seed%3)))
			tracker.cuts, tracker.history = cuts, &history{}
			if err := tracker.follow(t.Context(), Options{}.end()); err != nil {
				t.Fatal(err)
			}
			knots[i] = tracker.history.knots
		}
		wantClose(t, "the knots", knots[0], knots[1], 1e-9*floats.Max(knots[0]))
		compared++
	}
	if compared < 50 {
		t.Errorf("only %d forests were compared", compared)
	}
}

func TestMatchesWeightedReferenceSolutions(t *testing.T) {
	for _, problem := range reference.Problems(t, "weighted-general") {
		edges, weights := problem.Edges()
		g := must(graph.NewWeighted(len(problem.L1Weights), edges, weights))
		for _, units := range [][4]float64{{1, 1, 1, 1}, {1e-9, 1, 1e9, 1}, {1, 1e9, 1e-9, 1e9}, {1e9, 1e-9, 1e9, 1e-9}} {
			ofX, ofY, ofRows, ofL1 := units[0], units[1], units[2], units[3]
			x := mat.NewDense(len(problem.X), g.Len(), reference.Scaled(slices.Concat(problem.X...), ofX))
			opt := Options{Weights: reference.Scaled(problem.Weights, ofRows), L1Weights: reference.Scaled(problem.L1Weights, ofL1)}
			for _, want := range problem.Solutions {
				ofLambda := ofX * ofY * ofRows
				path := must(Fit(t.Context(), x, reference.Scaled(problem.Y, ofY), g, ofLambda/ofL1*want.Lambda1, opt))
				what := fmt.Sprintf("%s in units %v at (%g, %g)", problem.Name, units, want.Lambda1, want.Lambda2)
				wantClose(t, what, reference.Scaled(must(path.At(ofLambda*want.Lambda2)), ofX/ofY), want.Beta, 1e-8)
			}
		}
	}
}
