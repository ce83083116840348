package general

import (
	"fmt"
	"slices"
	"testing"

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
