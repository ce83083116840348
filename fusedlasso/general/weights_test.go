package general

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// weighInstance gives a problem L1 weights: ties, zeros, or many magnitudes.
func weighInstance(seed uint64, in instance) instance {
	r := seeded(seed + 1<<32)
	in.l1 = make([]float64, in.g.Len())
	for j, kind := 0, r.IntN(4); j < len(in.l1); j++ {
		in.l1[j] = []float64{float64(r.IntN(2)), float64(r.IntN(4)), float64(r.IntN(5) / 4), math.Pow(10, 6*r.Float64()-3)}[kind]
	}
	return in
}

// dependentCovariates reports whether err says that no ridge can help.
func dependentCovariates(err error) bool {
	rank, ok := errors.AsType[*RankError](err)
	return ok && rank.Ridge == 0
}

func TestRandomPathsWithL1WeightsAreOptimal(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+uint64(*problems)/2; seed++ {
		name, in := randomInstance(seed)
		in = weighInstance(seed, in)
		path, err := Fit(t.Context(), in.x, in.y, in.g, in.lambda1, in.options())
		if err == nil {
			_, err = in.certify(path, 1+len(path.Knots())*path.Len()/10_000)
		}
		if err != nil && (in.ridge == 0 || !dependentCovariates(err)) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWholeWeightsRepeatRows(t *testing.T) {
	x, y, _ := datasets.Regression(20, 8, 1)
	var weights, rows, responses []float64
	for i := range y {
		weights = append(weights, float64(1+i%3))
		for range 1 + i%3 {
			rows, responses = append(rows, x.RawRowView(i)...), append(responses, y[i])
		}
	}
	repeated := mat.NewDense(len(responses), 8, rows)
	for _, opt := range []Options{{}, {Intercept: true, Standardize: true, Ridge: 0.5, L1Weights: []float64{0, 1, 2, 0, 1, 1, 3, 1}}} {
		want, wantLasso := must(Fit(t.Context(), repeated, responses, graph.Chain(8), 2, opt)), must(Lasso(t.Context(), repeated, responses, opt))
		opt.Weights = weights
		path, lasso := must(Fit(t.Context(), x, y, graph.Chain(8), 2, opt)), must(Lasso(t.Context(), x, y, opt))
		for _, lambda := range []float64{0, 1, 5, 100} {
			summary := func(p *Path, l *LassoPath) []float64 {
				return slices.Concat(must(p.At(lambda)), must(l.At(lambda)), []float64{must(p.Intercept(lambda)), must(p.RSS(lambda)), must(l.Intercept(lambda))})
			}
			wantClose(t, "the solution", summary(path, lasso), summary(want, wantLasso), 1e-10)
		}
	}
}

func TestCovariatesAreUnderNoPenaltyInAnyUnits(t *testing.T) {
	for _, n := range []int{30, 8} {
		x, y, _ := datasets.Regression(n, 12, 1)
		g, opt := must(graph.New(12, graph.Chain(10).Edges())), Options{Intercept: true, Ridge: 3, L1Weights: append(slices.Repeat([]float64{1}, 10), 0, 0)}
		for _, lambda1 := range []float64{0, 1} {
			want := must(must(Fit(t.Context(), x, y, g, lambda1, opt)).Predict(x, 2))
			residuals := floats.SubTo(make([]float64, n), y, want)
			wantClose(t, "the covariates' correlations", times(x.T(), residuals)[10:], []float64{0, 0}, 1e-11)
			rescaled := fill(n, 12, func(i, j int) float64 { return x.At(i, j) * math.Pow10(j/10*(24*(j%2)-12)) })
			wantClose(t, "the prediction", must(must(Fit(t.Context(), rescaled, y, g, lambda1, opt)).Predict(rescaled, 2)), want, 1e-11)
		}
		x.SetCol(11, mat.Col(nil, 10, x))
		wantError(t, failure(Fit(t.Context(), x, y, g, 0, opt)), "covariates", "column 11")
	}
}

func TestWeightedLeaveOneOutMatchesSeparateFits(t *testing.T) {
	const n, p = 10, 4
	x, y, _ := datasets.Regression(n, p, 1)
	weights := []float64{1, 2, 0.5, 4, 1, 3, 1, 0.25, 2, 1}
	opt, total := Options{Intercept: true, Weights: weights, L1Weights: []float64{1, 0, 2, 1}}, floats.Sum(weights)
	cv := must(CrossValidate(t.Context(), x, y, graph.Chain(p), CVOptions{Options: opt, Folds: n, Lambda1s: []float64{2}, Lambda2s: []float64{1}}))
	want := 0.0
	for out, w := range weights {
		rest, share := mat.NewDense(n-1, p, slices.Delete(slices.Clone(x.RawMatrix().Data), out*p, out*p+p)), 1-w/total
		opt.Weights = slices.Delete(slices.Clone(weights), out, out+1)
		path := must(Fit(t.Context(), rest, slices.Delete(slices.Clone(y), out, out+1), graph.Chain(p), 2*share, opt))
		want += w / total * math.Pow(must(path.Predict(x, share))[out]-y[out], 2)
	}
	wantClose(t, "the error", cv.MSE[0], []float64{want}, 1e-11)
}

func TestBadWeightsAreNamed(t *testing.T) {
	for want, opt := range map[string]Options{
		"1 weights for 2 observations": {Weights: []float64{1}},
		"weights[1] is -2":             {Weights: []float64{1, -2}},
		"weight of row 0 is 1e+80":     {Weights: []float64{1e80, 1}},
		"3 L1 weights for 2 columns":   {L1Weights: []float64{1, 1, 1}},
		"L1 weight of column 1 is -1":  {L1Weights: []float64{0, -1}},
		"L1 weight of column 0 is NaN": {L1Weights: []float64{math.NaN(), 1}},
	} {
		wantError(t, failure(Fit(t.Context(), identity(2), []float64{1, 2}, graph.Chain(2), 0, opt)), want)
		wantError(t, failure(Lasso(t.Context(), identity(2), []float64{1, 2}, opt)), want)
	}
}
