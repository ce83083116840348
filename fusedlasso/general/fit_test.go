package general

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestBadInputIsNamed(t *testing.T) {
	with := func(v float64) *mat.Dense { return mat.NewDense(3, 2, []float64{1, 0, 0, 0, 1, v}) }
	x, y, g := with(1), []float64{1, 2, 4}, graph.Chain(2)
	fit := func(x mat.Matrix, y []float64, g *graph.Graph, lambda1 float64, opt Options) error {
		return failure(Fit(t.Context(), x, y, g, lambda1, opt))
	}
	for want, err := range map[string]error{
		"X is NaN in row 2, column 1":                fit(with(math.NaN()), y, g, 0, Options{}),
		"X is -Inf in row 2, column 1":               fit(with(math.Inf(-1)), y, g, 0, Options{}),
		"y[1] is NaN":                                fit(x, []float64{1, math.NaN(), 3}, g, 0, Options{}),
		"X has 3 rows and 2 columns, but y has 2":    fit(x, y[:2], g, 0, Options{}),
		"X has 2 columns, but the graph has 3":       fit(x, y, graph.Chain(3), 0, Options{}),
		"general: the matrix X is nil":               fit(nil, y, g, 0, Options{}),
		"X is nil":                                   fit((*mat.Dense)(nil), y, g, 0, Options{}),
		"X is empty":                                 fit(&mat.Dense{}, y, g, 0, Options{}),
		"nil":                                        fit(x, y, nil, 0, Options{}),
		"the context is nil":                         failure(Fit(nil, x, y, g, 0, Options{})), //nolint:staticcheck // easily typed in a notebook
		"lambda1 is -1":                              fit(x, y, g, -1, Options{}),
		"lambda1 is +Inf":                            fit(x, y, g, math.Inf(1), Options{}),
		"Ridge is NaN":                               fit(x, y, g, 0, Options{Ridge: math.NaN()}),
		"Ridge is 1e+300":                            fit(x, y, g, 0, Options{Ridge: 1e300}),
		"MaxLambda2 is -2":                           fit(x, y, g, 0, Options{MaxLambda2: -2}),
		"magnitude in column 1 of X is 1e+200":       fit(with(1e200), y, g, 0, Options{}),
		"magnitude in y is 1e-200":                   fit(x, []float64{0, 1e-200, 0}, g, 0, Options{}),
		"column 1 is 7e+11 times the size of column": fit(with(1e12), y, g, 0, Options{}),
		"edge weights and penalties are too extreme": fit(x, y, must(graph.NewWeighted(2, g.Edges(), []float64{1e-320})), 0, Options{}),
	} {
		wantError(t, err, want)
	}
}

func TestRankDeficiencyIsRefusedUntilRidgeIsSet(t *testing.T) {
	r := seeded(1)
	edited := func(column int, value func(row []float64) float64) *mat.Dense {
		x := gaussian(r, 30, 6)
		for i := range 30 {
			x.Set(i, column, value(x.RawRowView(i)))
		}
		return x
	}
	for name, c := range map[string]struct {
		x         *mat.Dense
		intercept bool
		rank      int
		dependent []int
	}{
		"the supplement's example": {mat.NewDense(1, 2, []float64{1, 0.5}), false, 1, []int{1}},
		"repeated":                 {edited(4, func(row []float64) float64 { return row[1] }), false, 5, []int{1, 4}},
		"combination":              {edited(2, func(row []float64) float64 { return 0.3*row[0] - 7*row[5] }), false, 5, []int{0, 2, 5}},
		"zero":                     {edited(0, func([]float64) float64 { return 0 }), false, 5, []int{0}},
		"constant":                 {edited(3, func([]float64) float64 { return 0.1 }), true, 5, []int{3}},
		"wide":                     {gaussian(r, 40, 90), false, 40, nil},
		"square, with intercept":   {gaussian(r, 12, 12), true, 11, nil},
		"all zero":                 {mat.NewDense(2, 2, nil), false, 0, []int{0}},
	} {
		n, p := c.x.Dims()
		in := instance{x: c.x, y: gaussian(r, n, 1).RawMatrix().Data, g: graph.Chain(p), lambda1: 0.1}
		_, err := Fit(t.Context(), in.x, in.y, in.g, in.lambda1, Options{Intercept: c.intercept})
		var rank *RankError
		if !errors.As(err, &rank) || rank.Rank != c.rank || c.dependent != nil && !slices.Contains(c.dependent, rank.Column) {
			t.Fatalf("%s: got %v, want rank %d and a column of %v", name, err, c.rank, c.dependent)
		}
		wantError(t, err, "rank", "column", "Options.Ridge")
		in.ridge = rank.Ridge
		must(Fit(t.Context(), in.x, in.y, in.g, in.lambda1, Options{Intercept: c.intercept, Ridge: in.ridge}))
		if _, err := in.certify(in.fit(t), 1+p/10); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// Without a ridge this path jumps at lambda2 = 1/3.
func TestSupplementsExampleWithARidge(t *testing.T) {
	path := must(Fit(t.Context(), mat.NewDense(1, 2, []float64{1, 0.5}), []float64{3}, graph.Chain(2), 1, Options{Ridge: 1e-9}))
	wantClose(t, "before the jump", must(path.At(0.3)), []float64{1.7, 0}, 1e-7)
	wantClose(t, "after the jump", must(path.At(0.34)), []float64{10.0 / 9, 10.0 / 9}, 1e-7)
}

func TestInterceptAndStandardizeTransformTheDesign(t *testing.T) {
	plain, y, _ := datasets.Regression(40, 10, 1)
	x := fill(40, 10, func(i, j int) float64 { return float64(j+1)*plain.At(i, j) + 100*float64(j) })
	floats.AddConst(50, y)
	for _, opt := range []Options{{Intercept: true}, {Standardize: true}, {Intercept: true, Standardize: true}} {
		in := instance{x: mat.DenseCopyOf(x), y: slices.Clone(y), g: graph.Chain(10), lambda1: 2}
		scales := slices.Repeat([]float64{1}, 10)
		for j := range scales {
			column := mat.Col(nil, j, x)
			if opt.Intercept {
				floats.AddConst(-stat.Mean(column, nil), column)
			}
			if opt.Standardize {
				scales[j] = floats.Norm(column, 2) / math.Sqrt(40)
			}
			in.x.SetCol(j, floats.ScaleTo(column, 1/scales[j], column))
		}
		if opt.Intercept {
			floats.AddConst(-stat.Mean(y, nil), in.y)
		}
		path, want := must(Fit(t.Context(), x, y, in.g, 2, opt)), in.fit(t)
		for _, lambda2 := range []float64{0, 3, 30, 1e6} {
			beta := must(path.At(lambda2))
			fitted := times(x, beta)
			floats.AddConst(must(path.Intercept(lambda2)), fitted)
			wantClose(t, "the prediction", must(path.Predict(x, lambda2)), fitted, 1e-9)
			if gap := stat.Mean(fitted, nil) - stat.Mean(y, nil); opt.Intercept && math.Abs(gap) > 1e-9 {
				t.Errorf("%+v: the residuals have the mean %g", opt, gap)
			}
			floats.Mul(beta, scales)
			wantClose(t, "the coefficients", beta, must(want.At(lambda2)), 1e-8)
		}
	}
}

func TestAnInterceptAbsorbsLargeOffsets(t *testing.T) {
	r := seeded(1)
	x := fill(30, 8, func(_, _ int) float64 { return float64(r.IntN(9)) })
	y := fill(30, 1, func(_, _ int) float64 { return float64(r.IntN(9)) }).RawMatrix().Data
	want := must(Fit(t.Context(), x, y, graph.Chain(8), 1, Options{Intercept: true}))
	floats.AddConst(1e13, y)
	floats.AddConst(1e13, x.RawMatrix().Data)
	path := must(Fit(t.Context(), x, y, graph.Chain(8), 1, Options{Intercept: true}))
	wantClose(t, "the coefficients", must(path.At(2)), must(want.At(2)), 1e-13)
}

func TestScalingXScalesThePath(t *testing.T) {
	x, y, _ := datasets.Regression(30, 12, 1)
	want := must(must(Fit(t.Context(), x, y, graph.Grid(3, 4), 3, Options{})).At(2))
	for _, scale := range []float64{1e-70, 1e-9, 1e9, 1e70} {
		scaled := fill(30, 12, func(i, j int) float64 { return scale * x.At(i, j) })
		beta := must(must(Fit(t.Context(), scaled, y, graph.Grid(3, 4), 3*scale, Options{})).At(2 * scale))
		wantClose(t, "the coefficients", floats.ScaleTo(beta, scale, beta), want, 1e-12)
	}
}

func TestExtremePenalties(t *testing.T) {
	x, y, _ := datasets.Regression(30, 12, 1)
	at := func(lambda1 float64) []float64 {
		return must(must(Fit(t.Context(), x, y, graph.Grid(3, 4), lambda1, Options{})).At(2))
	}
	for _, lambda1 := range []float64{1e-13, 1e-17, 1e-300, math.SmallestNonzeroFloat64} {
		wantClose(t, "a tiny lambda1", at(lambda1), at(0), 1e-12)
	}
	for _, lambda1 := range []float64{1e6, 1e20, 1e300, math.MaxFloat64} {
		wantClose(t, "a huge lambda1", at(lambda1), make([]float64, 12), 0)
	}
}

func TestAnyMatrixTypeAndCoreCountGiveOnePath(t *testing.T) {
	x, y, _ := datasets.Regression(1100, 50, 1)
	before, transposed := mat.DenseCopyOf(x), mat.DenseCopyOf(x.T())
	want := must(Fit(t.Context(), x, y, graph.Chain(50), 5, Options{Intercept: true, Standardize: true}))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	path := must(Fit(t.Context(), transposed.T(), y, graph.Chain(50), 5, Options{Intercept: true, Standardize: true}))
	wantClose(t, "the knots", path.Knots(), want.Knots(), 0)
	if !mat.Equal(x, before) {
		t.Error("X was modified")
	}
	in := instance{x: x, y: y, g: graph.Chain(50), lambda1: 5}
	if _, err := in.certify(in.fit(t), 5); err != nil {
		t.Error(err)
	}
}

func TestCancellingAndProgress(t *testing.T) {
	x, y, _ := datasets.Regression(60, 30, 1)
	for name, run := range map[string]func(context.Context, Options) error{
		"Fit":   func(ctx context.Context, opt Options) error { return failure(Fit(ctx, x, y, graph.Grid(5, 6), 1, opt)) },
		"Lasso": func(ctx context.Context, opt Options) error { return failure(Lasso(ctx, x, y, opt)) },
		"CrossValidate": func(ctx context.Context, opt Options) error {
			return failure(CrossValidate(ctx, x, y, graph.Chain(30), CVOptions{Options: opt, Folds: 3}))
		},
	} {
		var fractions []float64
		err := run(t.Context(), Options{Progress: func(f float64) { fractions = append(fractions, f) }})
		if err != nil || len(fractions) < 5 || !increasing(fractions) || fractions[len(fractions)-1] != 1 {
			t.Errorf("%s: error %v, progress %v", name, err, fractions)
		}
		ctx, cancel := context.WithCancel(t.Context())
		for _, when := range []string{"midway", "beforehand"} {
			if err := run(ctx, Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, cancelled %s: got %v", name, when, err)
			}
		}
		cancel()
	}
}
