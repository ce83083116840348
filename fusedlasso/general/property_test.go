package general

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

var (
	problems  = flag.Int("problems", 1200, "how many random problems TestRandomPathsAreOptimal certifies")
	columns   = flag.Int("columns", 36, "the most columns that they have")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first of them")
)

// designs are the kinds of X on which paths are certified.
var designs = []struct {
	name string
	make func(r *rand.Rand, n, p int) *mat.Dense
}{
	{"gaussian", gaussian},
	{"identity", func(_ *rand.Rand, _, p int) *mat.Dense { return identity(p) }},
	{"binary", func(r *rand.Rand, n, p int) *mat.Dense {
		return fill(n, p, func(_, _ int) float64 { return float64(r.IntN(2)) })
	}},
	{"sparse integer", func(r *rand.Rand, n, p int) *mat.Dense {
		return fill(n, p, func(i, j int) float64 {
			if i == j || r.IntN(p) == 0 {
				return float64(2*r.IntN(2) - 1)
			}
			return 0
		})
	}},
	{"equicorrelated", func(r *rand.Rand, _, p int) *mat.Dense {
		shared, x := []float64{1, 3, 1000}[r.IntN(3)], identity(p)
		return fill(p, p, func(i, j int) float64 { return x.At(i, j) + shared })
	}},
	{"cumulative", func(_ *rand.Rand, _, p int) *mat.Dense {
		return fill(p, p, func(i, j int) float64 { return float64(min(1, max(0, i-j+1))) })
	}},
	{"spectra", spectra},
	{"conditioned", func(r *rand.Rand, n, p int) *mat.Dense {
		return conditioned(r, n, p, []float64{1e2, 1e4, 1e6, 1e6}[r.IntN(4)])
	}},
	{"near copies", func(r *rand.Rand, n, p int) *mat.Dense {
		x, gap := gaussian(r, n, p), math.Pow(10, -2-3*r.Float64())
		for range 1 + p/4 {
			from, to, sign := r.IntN(p), r.IntN(p), float64(2*r.IntN(2)-1)
			for i := range n {
				x.Set(i, to, sign*x.At(i, from)+gap*r.NormFloat64())
			}
		}
		return x
	}},
	{"mixed units", func(r *rand.Rand, n, p int) *mat.Dense {
		x := gaussian(r, n, p)
		return fill(n, p, func(i, j int) float64 { return x.At(i, j) * math.Pow10(j*5%7-3) })
	}},
	{"wide", func(r *rand.Rand, _, p int) *mat.Dense {
		return fill(1+p/2, p, func(_, _ int) float64 { return float64(r.IntN(3) - 1) })
	}},
}

// spectra returns rows that are sums of broad peaks, with a little noise.
func spectra(r *rand.Rand, n, p int) *mat.Dense {
	x, noise := gaussian(r, n, p), math.Pow(10, -1-3*r.Float64())
	x.Scale(noise, x)
	for i := range n {
		for range 4 {
			centre, height := r.Float64(), r.Float64()
			for j := range p {
				offset := 5 * (float64(j)/float64(p) - centre)
				x.Set(i, j, x.At(i, j)+height*math.Exp(-offset*offset))
			}
		}
	}
	return x
}

func randomGraph(r *rand.Rand, p int) *graph.Graph {
	var edges [][2]int
	shape, density, width := r.IntN(5), r.Float64(), 2+r.IntN(4)
	for v := 1; v < p; v++ {
		switch shape {
		case 0: // a chain
			edges = append(edges, [2]int{v - 1, v})
		case 1: // a tree
			edges = append(edges, [2]int{r.IntN(v), v})
		case 2: // a grid
			if v%width != 0 {
				edges = append(edges, [2]int{v - 1, v})
			}
			if v >= width {
				edges = append(edges, [2]int{v - width, v})
			}
		default: // from isolated nodes to a clique
			for u := range v {
				if r.Float64() < 1.2*density*density {
					edges = append(edges, [2]int{u, v})
				}
			}
		}
	}
	weights, weighting := make([]float64, len(edges)), r.IntN(4)
	for e := range weights {
		weights[e] = []float64{1, 1, float64(1 + r.IntN(3)), math.Pow(10, 6*r.Float64()-3)}[weighting]
	}
	return must(graph.NewWeighted(p, edges, weights))
}

// randomInstance draws a problem, more often than not one full of ties.
func randomInstance(seed uint64) (name string, in instance) {
	r, design := seeded(seed), designs[seed%uint64(len(designs))]
	p := 1 + r.IntN([]int{6, 12, 12, *columns}[r.IntN(4)])
	in = instance{x: design.make(r, p+r.IntN(p+2), p), g: randomGraph(r, p)}
	n, _ := in.x.Dims()
	beta := make([]float64, p)
	for j := range beta {
		beta[j] = float64(r.IntN(4) - 1)
	}
	in.y = times(in.x, beta)
	for i, response := 0, r.IntN(4); i < n; i++ {
		in.y[i] = []float64{in.y[i], in.y[i] + r.NormFloat64(), float64(r.IntN(2)), float64(r.IntN(7) - 3)}[response]
	}
	largest := floats.Norm(times(in.x.T(), in.y), math.Inf(1))
	in.lambda1 = []float64{0, 0, 0.5, 1, largest * r.Float64(), largest * math.Pow(10, -8*r.Float64())}[r.IntN(6)]
	if n < p || !(mat.Cond(in.x, 2) <= 1.001e6) {
		in.ridge = (1 + mat.Norm(in.x, 2)*mat.Norm(in.x, 2)) * []float64{1e-10, 1e-4, 0.125}[r.IntN(3)]
	}
	scale := []float64{1, 1, 1e-9, 1e9}[r.IntN(4)]
	floats.Scale(scale, in.y)
	in.lambda1 *= scale
	return fmt.Sprintf("seed %d (%s, %d x %d)", seed, design.name, n, p), in
}

// Ties in a design that is solved in ordinary precision, with errors well above
// one rounding, must still be seen as ties.
func TestTiesSurviveTheErrorOfASolve(t *testing.T) {
	for seed := range uint64(40) {
		r, x := seeded(seed), identity(32)
		in := instance{
			x: fill(32, 32, func(i, j int) float64 { return x.At(i, j) + 3 }),
			y: fill(32, 1, func(_, _ int) float64 { return float64(1 + r.IntN(3)) }).RawMatrix().Data,
			g: graph.Grid(4, 8),
		}
		// The coefficients at 0 are y less a constant.
		want := newLinks(32, in.g.Edges(), in.g.Weights()).countNonzeroGroups(in.y)
		if df := must(in.fit(t).DF(0)); df != want {
			t.Errorf("seed %d: DF is %d, want %d", seed, df, want)
		}
	}
}

// The long run is
//
//	go test ./fusedlasso/general -run RandomPathsAreOptimal -v -problems 20000
func TestRandomPathsAreOptimal(t *testing.T) {
	worst, kinds := 0.0, map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+uint64(*problems); seed++ {
		name, in := randomInstance(seed)
		path, err := Fit(t.Context(), in.x, in.y, in.g, in.lambda1, Options{Ridge: in.ridge})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		imbalance, err := in.certify(path, 1+len(path.Knots())*path.Len()/10_000)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		worst = max(worst, imbalance)
		for _, e := range path.Events() {
			kinds[fmt.Sprint(e.Kind, " active=", e.Active)]++
		}
	}
	t.Logf("%d problems, greatest imbalance %.2g, events %v", *problems, worst, kinds)
	if *problems >= 100 && len(kinds) != 6 {
		t.Errorf("some kind of event never happened: %v", kinds)
	}
}
