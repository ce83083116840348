package general

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestLeaveOneOutMatchesSeparateFits(t *testing.T) {
	const n, p, share = 12, 5, 11.0 / 12
	x, y, _ := datasets.Regression(n, p, 1)
	opt := Options{Intercept: true, Standardize: true, Ridge: 0.5}
	cv := must(CrossValidate(t.Context(), x, y, graph.Chain(p), CVOptions{Options: opt, Folds: n, Lambda1s: []float64{2, 0}, Lambda2s: []float64{3, 0, 0.5}}))
	opt.Ridge *= share
	for i, lambda1 := range cv.Lambda1s {
		for j, lambda2 := range cv.Lambda2s {
			var squares []float64
			for out := range n {
				rest := mat.NewDense(n-1, p, slices.Delete(slices.Clone(x.RawMatrix().Data), out*p, out*p+p))
				path := must(Fit(t.Context(), rest, slices.Delete(slices.Clone(y), out, out+1), graph.Chain(p), share*lambda1, opt))
				squares = append(squares, math.Pow(must(path.Predict(x, share*lambda2))[out]-y[out], 2))
			}
			mean, deviation := stat.MeanStdDev(squares, nil)
			wantClose(t, "the error", []float64{cv.MSE[i][j], cv.StdErr[i][j]}, []float64{mean, deviation / math.Sqrt(n)}, 1e-11)
		}
	}
}

func TestCrossValidationChoices(t *testing.T) {
	x, y, truth := datasets.Regression(90, 50, 2)
	run := func(seed uint64) *CV {
		return must(CrossValidate(t.Context(), x, y, graph.Chain(50), CVOptions{Folds: 5, Seed: seed}))
	}
	cv := run(1)
	if cv.Min.MSE != slices.Min(slices.Concat(cv.MSE...)) || cv.Min.MSE > 0.7*cv.MSE[0][0] {
		t.Errorf("the minimum is %v, and least squares has %v", cv.Min, cv.MSE[0][0])
	}
	if cv.OneSE.MSE > cv.Min.MSE+cv.Min.StdErr || cv.OneSE.DF >= cv.Min.DF {
		t.Errorf("got %v", cv)
	}
	wantClose(t, "the coefficients", must(cv.OneSE.Path.At(cv.OneSE.Lambda2)), truth, 0.5)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !reflect.DeepEqual(run(1).MSE, cv.MSE) || reflect.DeepEqual(run(2).MSE, cv.MSE) {
		t.Error("the errors must depend on the seed, and on the seed alone")
	}
}

func TestCrossValidationOfDegenerateProblems(t *testing.T) {
	x, y, _ := datasets.Regression(7, 2, 1)
	for _, cv := range []*CV{
		must(CrossValidate(t.Context(), x, make([]float64, 7), graph.Chain(2), CVOptions{})),
		must(CrossValidate(t.Context(), x, y, must(graph.New(2, nil)), CVOptions{})),
		must(CrossValidate(t.Context(), x, y, graph.Chain(2), CVOptions{Options: Options{MaxLambda2: 0.01}})),
	} {
		if cv.Folds != 7 || !allFinite(cv.MSE...) || !allFinite(cv.StdErr...) || failure(cv.OneSE.Path.At(cv.OneSE.Lambda2)) != nil {
			t.Errorf("got %v", cv)
		}
	}
}

func TestCrossValidationErrors(t *testing.T) {
	x, y, _ := datasets.Regression(12, 10, 1)
	for want, opt := range map[string]CVOptions{
		"1 folds":            {Folds: 1},
		"13 folds":           {Folds: 13},
		"Lambda1s[1] is -1":  {Lambda1s: []float64{0, -1}},
		"Lambda2s[0] is NaN": {Lambda2s: []float64{math.NaN()}},
		"beyond MaxLambda2":  {Lambda2s: []float64{2}, Options: Options{MaxLambda2: 1}},
		"on the 6 rows that a fold trains on: X has numerical rank 6": {Folds: 2},
	} {
		wantError(t, failure(CrossValidate(t.Context(), x, y, graph.Chain(10), opt)), want)
	}
	wantError(t, failure(CrossValidate(t.Context(), identity(1), y[:1], graph.Chain(1), CVOptions{})), "at least 2")
}

// The folds follow no inactive groups, and keep no path.
func TestSampledSolutionsAreOptimal(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+uint64(*problems)/2; seed++ {
		name, in := randomInstance(seed)
		switch seed % 3 {
		case 0:
			name, in = wideInstance(seed/3, 3**columns)
		case 1:
			in = weighInstance(seed, in)
		}
		prepared, err := in.prepare(t)
		if dependentCovariates(err) {
			continue
		}
		path := must(must(prepared, err).fit(t.Context(), in.lambda1))
		var lambda2s []float64
		for knots, i := append(path.Knots(), 2*slices.Max(path.Knots())), 1; i < len(knots); i += 1 + len(knots)/8 {
			lambda2s = append(lambda2s, (knots[i-1]+knots[i])/2)
		}
		err = prepared.sample(t.Context(), in.lambda1, lambda2s, func(i int, beta []float64) {
			want := in.objective(must(path.At(lambda2s[i])), lambda2s[i])
			if got := in.objective(beta, lambda2s[i]); !(math.Abs(got-want) <= 1e-11*floats.Dot(in.y, in.y)) {
				t.Errorf("%s: the objective at lambda2 = %v is %v, want %v", name, lambda2s[i], got, want)
			}
		})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func (in instance) objective(beta []float64, lambda2 float64) float64 {
	sum, weights := math.Pow(floats.Distance(times(in.x, beta), in.y, 2), 2)/2, in.g.Weights()
	linked := newLinks(len(beta), in.g.Edges(), weights)
	for e, ends := range linked.edges {
		sum += lambda2 * weights[e] * math.Abs(beta[ends[0]]-beta[ends[1]])
	}
	penalties := newTerms(linked, in.l1, in.ridge)
	for j, b := range beta {
		sum += in.lambda1*penalties.l1[j]*math.Abs(b) + penalties.ridges[j]*b*b/2
	}
	return sum
}
