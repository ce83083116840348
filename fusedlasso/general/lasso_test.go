package general

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestRandomLassoPathsAreOptimal(t *testing.T) {
	drops := 0
	for seed := range uint64(*problems / 3) {
		name, in := randomInstance(*firstSeed + seed)
		path := must(Lasso(t.Context(), in.x, in.y, Options{Ridge: in.ridge}))
		in.g = must(graph.New(path.Len(), nil))
		above := 2 * path.Knots()[0]
		for _, knot := range path.Knots() {
			for _, lambda1 := range []float64{knot, (knot + above) / 2} {
				if imbalance := in.imbalance(must(path.At(lambda1)), lambda1, 0); !(imbalance <= certified) {
					t.Fatalf("%s: imbalance %g at lambda1 = %v", name, imbalance, lambda1)
				}
			}
			above = knot
		}
		if above != 0 {
			t.Fatalf("%s: the last knot is %v", name, above)
		}
		drops += len(slices.DeleteFunc(path.Events(), func(e LassoEvent) bool { return e.Kind != Deactivate }))
	}
	if drops == 0 {
		t.Error("no column was ever dropped")
	}
}

func TestTheFusedPathStartsOnTheLassoPath(t *testing.T) {
	x, y, _ := datasets.Regression(30, 12, 1)
	floats.AddConst(7, y)
	opt := Options{Intercept: true, Standardize: true}
	lasso := must(Lasso(t.Context(), x, y, opt))
	knots, values, err := lasso.Trajectory(5)
	if err != nil {
		t.Fatal(err)
	}
	for i, lambda1 := range knots {
		path := must(Fit(t.Context(), x, y, graph.Chain(12), lambda1, opt))
		wantClose(t, "the coefficients", must(lasso.At(lambda1)), must(path.At(0)), 1e-12)
		wantClose(t, "the trajectory", values[i:i+1], must(path.At(0))[5:6], 1e-12)
		wantClose(t, "the prediction", must(lasso.Predict(x, lambda1)), must(path.Predict(x, 0)), 1e-12)
		wantClose(t, "the intercept", []float64{must(lasso.Intercept(lambda1))}, []float64{must(path.Intercept(0))}, 1e-12)
	}
}

func TestLassoErrors(t *testing.T) {
	wantError(t, failure(Lasso(t.Context(), gaussian(seeded(1), 2, 3), []float64{1, 2}, Options{})), "rank 2")
	wantError(t, failure(Lasso(t.Context(), identity(2), nil, Options{})), "y has 0 values")
	wantError(t, failure(must(Lasso(t.Context(), identity(2), []float64{0, 0}, Options{})).At(-1)), "lambda1 is -1")
	for _, empty := range []*LassoPath{nil, {}} {
		wantError(t, failure(empty.At(0)), "the path is empty")
	}
}
