package general

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// autoregressive returns rows in which neighbouring columns have the given correlation.
func autoregressive(r *rand.Rand, n, p int, correlation float64) *mat.Dense {
	x := gaussian(r, n, p)
	for i := range n {
		for row, j := x.RawRowView(i), 1; j < p; j++ {
			row[j] = correlation*row[j-1] + math.Sqrt(1-correlation*correlation)*row[j]
		}
	}
	return x
}

// blockResponse is the mean of one stretch of columns less that of another, with noise.
func blockResponse(r *rand.Rand, x *mat.Dense) []float64 {
	n, p := x.Dims()
	y := make([]float64, n)
	for i := range y {
		row := x.RawRowView(i)
		y[i] = (20*floats.Sum(row[p/4:p*3/10])-40*floats.Sum(row[p*6/10:p*5/8]))/float64(p) + 0.1*r.NormFloat64()
	}
	return y
}

var wideDesigns = []struct {
	name string
	make func(r *rand.Rand, n, p int) *mat.Dense
}{
	{"gaussian", gaussian},
	{"spectra", spectra},
	{"autoregressive", func(r *rand.Rand, n, p int) *mat.Dense { return autoregressive(r, n, p, 0.99) }},
	{"binary", func(r *rand.Rand, n, p int) *mat.Dense {
		return fill(n, p, func(_, _ int) float64 { return float64(r.IntN(2)) })
	}},
	{"sparse", func(r *rand.Rand, n, p int) *mat.Dense {
		return fill(n, p, func(_, _ int) float64 { return float64(r.IntN(12) / 11) })
	}},
	{"repeated rows", func(r *rand.Rand, n, p int) *mat.Dense {
		x := gaussian(r, n, p)
		return fill(n, p, func(i, j int) float64 { return x.At(i/2, j) })
	}},
	{"repeated columns", func(r *rand.Rand, n, p int) *mat.Dense {
		x, period := gaussian(r, n, p), 1+r.IntN(p)
		return fill(n, p, func(i, j int) float64 { return x.At(i, j%period/3) })
	}},
	{"blurred", func(r *rand.Rand, n, p int) *mat.Dense {
		width := 1 + 3*r.Float64()
		return fill(n, p, func(i, j int) float64 { return math.Exp(-math.Pow((float64(j*n)/float64(p)-float64(i))/width, 2)) })
	}},
	{"uneven columns", func(r *rand.Rand, n, p int) *mat.Dense {
		x := gaussian(r, n, p)
		return fill(n, p, func(i, j int) float64 { return x.At(i, j) * math.Pow10(j*5%7/2) })
	}},
}

// wideInstance draws a problem with up to the given columns, and far fewer rows.
func wideInstance(seed uint64, columns int) (name string, in instance) {
	r, design := seeded(seed), wideDesigns[seed%uint64(len(wideDesigns))]
	p := 2 + r.IntN(columns)
	n := 1 + r.IntN(min(p-1, 3+p/8))
	in = instance{x: design.make(r, n, p), g: graph.Chain(p)}
	for r.IntN(3) == 0 || len(in.g.Edges()) > 2*p+20 {
		in.g = randomGraph(r, p)
	}
	in.y = blockResponse(r, in.x)
	if r.IntN(2) == 0 {
		in.y = fill(n, 1, func(_, _ int) float64 { return float64(r.IntN(5) - 1) }).RawMatrix().Data
	}
	floats.Scale([]float64{1, 1, 1e-9, 1e9}[r.IntN(4)], in.y)
	in.x.Scale([]float64{1, 1, 1e-9, 1e9}[r.IntN(4)], in.x)
	largest, length := floats.Norm(times(in.x.T(), in.y), math.Inf(1)), mat.Norm(in.x, 2)
	in.lambda1 = largest * []float64{0, 0, r.Float64(), 0.01, math.Pow(10, -11*r.Float64())}[r.IntN(5)]
	in.ridge = max(length*length/float64(p), 1e-30) * []float64{1e-8, 1e-8, 1e-4, 1}[r.IntN(4)]
	if r.IntN(4) == 0 {
		in = weighInstance(seed, in)
	} else if r.IntN(4) == 0 && n > 3 {
		in.l1 = append(slices.Repeat([]float64{1}, p-2), 0, 0)
		in.g = must(graph.New(p, graph.Chain(p-2).Edges()))
	}
	return fmt.Sprintf("seed %d (%s, %d x %d)", seed, design.name, n, p), in
}

// prepare returns the problem as Fit does, but with an outline wherever it can have one.
func (in instance) prepare(t *testing.T) (*problem, error) {
	data, l, err := checkInput(in.x, in.y, in.g, in.options())
	if err != nil {
		return nil, err
	}
	prepared, err := newProblem(t.Context(), data, l, in.options())
	if err == nil {
		prepared.mostListed = 0
	}
	return prepared, err
}

func TestRandomWidePathsAreOptimal(t *testing.T) {
	outlined := 0
	for seed := *firstSeed; seed < *firstSeed+uint64(*problems)/8; seed++ {
		name, in := wideInstance(seed, []int{12, *columns, 3 * *columns, 6 * *columns}[seed%4])
		prepared, err := in.prepare(t)
		if dependentCovariates(err) {
			continue
		}
		path, err := must(prepared, err).fit(t.Context(), in.lambda1)
		if err == nil {
			_, err = in.certify(path, 1+len(path.Knots())*path.Len()/1000)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if path.curve.outline != nil {
			outlined++
		}
	}
	if *problems >= 1200 && *columns >= 36 && outlined == 0 {
		t.Error("no path had an outline")
	}
}

func TestRandomWideLassoPathsAreOptimal(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+uint64(*problems)/40; seed++ {
		name, in := wideInstance(seed, 6**columns)
		in.g = must(graph.New(in.g.Len(), nil))
		prepared, err := in.prepare(t)
		if dependentCovariates(err) {
			continue
		}
		path, err := must(prepared, err).lasso(t.Context())
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		knots := path.Knots()
		for i := len(knots) - 1; i > 0; i -= 1 + len(knots)/12 {
			for _, lambda1 := range []float64{knots[i], (knots[i] + knots[i-1]) / 2} {
				if imbalance := in.imbalance(must(path.At(lambda1)), lambda1, 0); !(imbalance <= certified) {
					t.Errorf("%s: imbalance %g at lambda1 = %v", name, imbalance, lambda1)
				}
			}
		}
	}
}

// Beside a ridge of 1e-8, a small gradient says little of the coefficients. Rows
// of zeros make the same problem tall, and it is then solved in twice the precision.
func TestWidePathsMatchThoseFromTheGramMatrix(t *testing.T) {
	const n, p = 12, 200
	for seed, design := range wideDesigns[:3] {
		r := seeded(uint64(seed))
		x := design.make(r, n, p)
		in := instance{x: x, y: blockResponse(r, x), g: must(graph.New(p, graph.Chain(p-1).Edges())), ridge: 1e-8 * math.Pow(mat.Norm(x, 2), 2) / p}
		in.l1 = append(slices.Repeat([]float64{1}, p-1), 0)
		for _, in.lambda1 = range []float64{0, 1e-10, 1e-3} {
			tall := in
			tall.x, tall.y = mat.DenseCopyOf(x.Grow(p-n, 0)), append(slices.Clone(in.y), make([]float64, p-n)...)
			path, want := must(must(in.prepare(t)).fit(t.Context(), in.lambda1)), tall.fit(t)
			knots := want.Knots()
			for i := 1; i < len(knots); i += 3 {
				if lambda2 := (knots[i-1] + knots[i]) / 2; knots[i] > 1.0001*knots[i-1] {
					what, beta := fmt.Sprint(design.name, " at ", in.lambda1, lambda2), must(want.At(lambda2))
					wantClose(t, what, must(path.At(lambda2)), beta, 1e-8*floats.Norm(beta, 2))
					wantClose(t, what+": the RSS", []float64{must(path.RSS(lambda2))}, []float64{must(want.RSS(lambda2))}, 1e-9*floats.Dot(in.y, in.y))
				}
			}
		}
	}
}

func TestMoreThanTenThousandColumns(t *testing.T) {
	r := seeded(1)
	x := gaussian(r, 5, 10_001)
	in := instance{x: x, y: blockResponse(r, x), g: graph.Chain(10_001), ridge: 1e-7}
	in.lambda1 = 0.3 * floats.Norm(times(x.T(), in.y), math.Inf(1))
	path := in.fit(t)
	knots := path.Knots()
	want := must(Fit(t.Context(), x.Slice(0, 5, 0, 10_000), in.y, graph.Chain(10_000), in.lambda1, Options{Ridge: in.ridge, MaxLambda2: knots[len(knots)-2]}))
	for _, knot := range knots[:len(knots)-1] { // the last column stays at 0
		wantClose(t, "the coefficients", must(path.At(knot)), append(must(want.At(knot)), 0), 1e-9)
	}
}
