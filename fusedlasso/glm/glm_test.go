package glm

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/reference"
)

var problems = flag.Int("problems", 400, "how many random problems to certify")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestReferenceInAnyUnits(t *testing.T) {
	for _, family := range []Family{Binomial, Poisson} {
		p := reference.Problems(t, string(family))[0]
		for _, want := range p.Solutions {
			for _, unit := range []float64{1, 1e-9, 1e9, 1e-60, 1e60} {
				x := mat.NewDense(len(p.X), len(p.X[0]), reference.Scaled(slices.Concat(p.X...), unit))
				m := must(Fit(t.Context(), x, p.Y, graph.Chain(len(p.X[0])), family, want.Lambda1*unit, want.Lambda2*unit, Options{Intercept: true}))
				if d := reference.Distance(append([]float64{m.Intercept}, reference.Scaled(m.Coefficients, unit)...), want.Beta); d > 1e-7 {
					t.Errorf("%v, unit %v: off by %v", m, unit, d)
				}
			}
		}
	}
}

type instance struct {
	x                *mat.Dense
	y                []float64
	g                *graph.Graph
	family           Family
	lambda1, lambda2 float64
	opt              Options
}

// draw makes counts from neighbouring columns of the given correlation, of which
// the second fifth have an effect.
func draw(r *rand.Rand, family Family, n, p int, correlation float64, exposure []float64) instance {
	in := instance{x: mat.NewDense(n, p, nil), y: make([]float64, n), g: graph.Chain(p), family: family, opt: Options{Intercept: true, Exposure: exposure}}
	effects := make([]float64, n)
	for i := range n {
		row, value := in.x.RawRowView(i), r.NormFloat64()
		for j := range row {
			value = correlation*value + math.Sqrt(1-correlation*correlation)*r.NormFloat64()
			row[j] = value
		}
		effects[i] = floats.Sum(row[p/5 : 2*p/5+1])
	}
	floats.Scale(1/stat.StdDev(effects, nil), effects)
	for i, eta := range effects {
		if in.y[i] = (distuv.Poisson{Lambda: oneIfNil(exposure, i) * math.Exp(eta), Src: r}).Rand(); family == Binomial {
			in.y[i] = distuv.Binomial{N: oneIfNil(exposure, i), P: family.rate(2 * eta), Src: r}.Rand()
		}
	}
	return in
}

func (in instance) fit(ctx context.Context) (*Model, error) {
	return Fit(ctx, in.x, in.y, in.g, in.family, in.lambda1, in.lambda2, in.opt)
}

// imbalance is 0 only at the minimum, which a proximal gradient step does not
// move. It is that step, in units of the gradient's terms.
func (in instance) imbalance(ctx context.Context, m *Model) float64 {
	n, p := in.x.Dims()
	residuals, size := must(m.Predict(in.x)), 0.0
	for i, rate := range residuals {
		expected := oneIfNil(in.opt.Exposure, i) * rate
		residuals[i], size = oneIfNil(in.opt.Weights, i)*(expected-in.y[i]), size+oneIfNil(in.opt.Weights, i)*(expected+in.y[i])
	}
	beta, moved := slices.Clone(m.Coefficients), make([]float64, p)
	for j := range p {
		column, spread := mat.Col(nil, j, in.x), 1.0
		if in.opt.Intercept {
			floats.AddConst(-stat.Mean(column, in.opt.Weights), column)
		}
		if in.opt.Standardize {
			spread = math.Sqrt(stat.MomentAbout(2, column, 0, in.opt.Weights))
		}
		beta[j] *= spread
		slope := floats.Dot(column[:n], residuals) / spread
		if oneIfNil(in.opt.L1Weights, j) > 0 || slices.ContainsFunc(in.g.Edges(), func(e [2]int) bool { return e[0] == j || e[1] == j }) {
			slope += in.opt.Ridge * beta[j]
		}
		moved[j] = beta[j] - slope/size
	}
	worst := reference.Distance(beta, must(graph.Solve(ctx, moved, in.g, in.lambda1/size, in.lambda2/size, graph.Options{L1Weights: in.opt.L1Weights})))
	if in.opt.Intercept {
		worst = max(worst, math.Abs(floats.Sum(residuals))/size)
	}
	return worst
}

func randomInstance(seed uint64) instance {
	r := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	maybe := func(n int, values ...float64) (drawn []float64) {
		for range n * r.IntN(2) {
			drawn = append(drawn, pick(values...))
		}
		return drawn
	}
	rows, columns := 2+r.IntN(6), 2+r.IntN(12)
	n, p := 15+r.IntN(100), rows*columns
	in := draw(r, []Family{Binomial, Poisson}[seed%2], n, p, pick(0, 0.9, 0.9999), maybe(n, 1, 3, 200))
	if r.IntN(4) == 0 {
		in.x.Apply(func(_, _ int, v float64) float64 { return math.Round(v) }, in.x)
	}
	edges, weights := make([][2]int, p), make([]float64, p)
	for e := range edges {
		edges[e], weights[e] = [2]int{r.IntN(p), r.IntN(p)}, pick(0.1, 1, 5)
	}
	in.g = []*graph.Graph{in.g, graph.Grid(rows, columns), graph.Complete(p), must(graph.NewWeighted(p, edges, weights))}[r.IntN(4)]
	in.lambda1, in.lambda2 = pick(0, 1e-3, 0.3, 3), pick(0, 1e-3, 0.3, 3, 1e9)
	in.opt.Weights, in.opt.L1Weights = maybe(n, 0.1, 1, 7), maybe(p, 0, 1, 1, 1, 1, 4)
	in.opt.Intercept, in.opt.Standardize, in.opt.Ridge = r.IntN(4) > 0, r.IntN(2) == 0, pick(0, 0, 1e-6, 1)
	return in
}

func TestRandomFitsAreOptimal(t *testing.T) {
	refused := 0
	for seed := range uint64(*problems) {
		in := randomInstance(seed)
		m, err := in.fit(t.Context())
		var separation *SeparationError
		var rank *general.RankError
		if errors.As(err, &separation) || errors.As(err, &rank) {
			refused++
		} else if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		} else if imbalance := in.imbalance(t.Context(), m); imbalance > 1e-9 {
			t.Errorf("seed %d: %v is out of balance by %v", seed, m, imbalance)
		}
	}
	if t.Logf("%d of %d have no finite, unique solution", refused, *problems); refused > *problems/20 {
		t.Fail()
	}
}

func TestACovariatesUnitsDoNotMatter(t *testing.T) {
	in := draw(rand.New(rand.NewPCG(1, 2)), Poisson, 80, 6, 0.5, nil)
	in.g, in.lambda1, in.lambda2 = must(graph.New(6, [][2]int{{1, 2}, {2, 3}, {3, 4}, {4, 5}})), 1, 5
	in.opt.L1Weights, in.opt.Ridge = []float64{0, 1, 1, 1, 1, 1}, 2
	want := must(in.fit(t.Context())).Coefficients
	in.x.SetCol(0, reference.Scaled(mat.Col(nil, 0, in.x), 1e15))
	got := must(in.fit(t.Context())).Coefficients
	if got[0] *= 1e15; reference.Distance(got, want) > 1e-10 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSeparation(t *testing.T) {
	x := mat.NewDense(8, 2, []float64{-3, 0, -2, 0, -1, 0, 0, 0, 0, 0, 1, 1, 2, 1, 3, 0})
	for name, c := range map[string]struct {
		family Family
		y      []float64
		opt    Options
		want   string
	}{
		"complete":    {Binomial, []float64{0, 0, 0, 1, 1, 1, 1, 1}, Options{}, "set lambda1 or Options.Ridge"},
		"with a tie":  {Binomial, []float64{0, 0, 0, 0, 1, 1, 1, 1}, Options{}, "separable"},
		"one level":   {Binomial, []float64{0, 1, 0, 0, 1, 1, 1, 0}, Options{}, "column 1 of X predicts"},
		"no events":   {Poisson, []float64{2, 1, 0, 4, 1, 0, 0, 3}, Options{L1Weights: []float64{1, 0}, Ridge: 1}, "drop the covariate"},
		"one outcome": {Binomial, slices.Repeat([]float64{1}, 8), Options{Ridge: 1}, "intercept would be infinite"},
	} {
		c.opt.Intercept = true
		g := must(graph.New(2, nil))
		if _, err := Fit(t.Context(), x, c.y, g, c.family, 0, 0, c.opt); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v", name, err)
		}
		if _, err := Fit(t.Context(), x, c.y, g, c.family, 1e-6, 0, c.opt); c.opt.Ridge == 0 && err != nil {
			t.Errorf("%s, with lambda1: %v", name, err)
		}
	}
}

func TestDependentColumnsNeedARidge(t *testing.T) {
	in := draw(rand.New(rand.NewPCG(1, 2)), Poisson, 50, 5, 0, nil)
	in.x.SetCol(3, mat.Col(nil, 1, in.x))
	_, err := in.fit(t.Context())
	rank, ok := errors.AsType[*general.RankError](err)
	if !ok || rank.Column != 3 {
		t.Fatalf("got %v", err)
	}
	in.opt.Ridge = rank.Ridge
	if b := must(in.fit(t.Context())).Coefficients; math.Abs(b[1]-b[3]) > 1e-8 {
		t.Errorf("got %v", b)
	}
}

func TestBadRowsAreNamed(t *testing.T) {
	x, g := mat.NewDense(3, 1, []float64{1, 2, 3}), graph.Chain(1)
	for want, in := range map[string]instance{
		"y[1] is 0.5: counts must be whole": {family: Poisson, y: []float64{1, 0.5, 2}},
		"y[1] is -1":                        {family: Poisson, y: []float64{1, -1, 2}},
		"y[1] is NaN":                       {family: Poisson, y: []float64{1, math.NaN(), 2}},
		"y[1] is 2: a binomial response":    {family: Binomial, y: []float64{1, 2, 0}},
		"y[1] is 5: there are only 4":       {family: Binomial, y: []float64{1, 5, 0}, opt: Options{Exposure: []float64{4, 4, 4}}},
		"exposure[1] is 2.5":                {family: Binomial, y: []float64{1, 1, 0}, opt: Options{Exposure: []float64{4, 2.5, 4}}},
		"exposure[1] is 0":                  {family: Poisson, y: []float64{1, 1, 0}, opt: Options{Exposure: []float64{4, 0, 4}}},
		"weight[1] is -2":                   {family: Poisson, y: []float64{1, 1, 0}, opt: Options{Weights: []float64{4, -2, 4}}},
	} {
		in.x, in.g = x, g
		_, err := in.fit(t.Context())
		if row, ok := errors.AsType[*RowError](err); !ok || row.Row != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	y := []float64{1, 0, 1}
	for want, in := range map[string]instance{
		"X is nil":          {y: y, g: g, family: Poisson},
		"nil":               {x: x, y: y, family: Poisson},
		"y has 2 values":    {x: x, y: y[:2], g: g, family: Poisson},
		`family is "gamma"`: {x: x, y: y, g: g, family: "gamma"},
		"lambda2 is -1":     {x: x, y: y, g: g, family: Poisson, lambda2: -1},
	} {
		if _, err := in.fit(t.Context()); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDevianceIsTwiceTheLogLikelihoodRatio(t *testing.T) {
	got := []float64{Binomial.Deviance(3, 10, 0.6), Poisson.Deviance(3, 10, 0.6), Poisson.Deviance(0, 2, 3), Binomial.Deviance(1, 1, 1)}
	want := []float64{
		2 * (distuv.Binomial{N: 10, P: 0.3}.LogProb(3) - distuv.Binomial{N: 10, P: 0.6}.LogProb(3)),
		2 * (distuv.Poisson{Lambda: 3}.LogProb(3) - distuv.Poisson{Lambda: 6}.LogProb(3)),
		12, 0,
	}
	if reference.Distance(got, want) > 1e-12 || !math.IsInf(Poisson.Deviance(1, 1, 0), 1) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkFit(b *testing.B) {
	for _, family := range []Family{Binomial, Poisson} {
		for _, correlation := range []float64{0, 0.95} {
			in := draw(rand.New(rand.NewPCG(1, 2)), family, 1000, 500, correlation, nil)
			for _, lambda := range []float64{0.1, 1, 10} {
				in.lambda1, in.lambda2 = lambda, lambda
				b.Run(fmt.Sprintf("%s/correlation=%v/lambda=%v", family, correlation, lambda), func(b *testing.B) {
					for b.Loop() {
						b.ReportMetric(float64(must(in.fit(b.Context())).DF), "df")
					}
				})
			}
		}
	}
}
