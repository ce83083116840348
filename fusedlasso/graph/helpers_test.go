package graph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/certify"
)

// ok returns a value that the test expects without an error.
func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// source draws the parts of a problem, from rapid or from a seed.
type source interface{ IntN(n int) int }

func uniform(s source) float64 { return float64(s.IntN(1<<30)) / (1 << 30) }

type instance struct {
	y, w []float64
	g    *graph.Graph
}

func (in instance) String() string {
	return fmt.Sprintf("y = %#v\nw = %#v\nedges = %#v\nc = %#v", in.y, in.w, in.g.Edges(), in.g.Weights())
}

func drawGraph(s source) (int, [][2]int) {
	var g *graph.Graph
	switch s.IntN(7) {
	case 5:
		g = graph.Complete(1 + s.IntN(16))
	case 6:
		edges := make([][2]int, s.IntN(60))
		for e := range edges {
			edges[e] = [2]int{s.IntN(1 + s.IntN(e+1)), e + 1}
		}
		return len(edges) + 1 + s.IntN(2), edges
	case 0, 1:
		g = graph.Grid(1+s.IntN(9), 1+s.IntN(9))
	case 2:
		g = graph.Grid3D(1+s.IntN(3), 1+s.IntN(4), 1+s.IntN(4))
	default:
		n := 1 + s.IntN(30)
		edges := make([][2]int, s.IntN(1+n*(1+s.IntN(8))))
		for e := range edges {
			edges[e] = [2]int{s.IntN(n), s.IntN(n)}
		}
		return n, edges
	}
	return g.Len(), g.Edges()
}

// drawWeights returns none, small integers, or weights across six orders of magnitude.
func drawWeights(s source, n int) []float64 {
	kind := s.IntN(5)
	if kind < 2 {
		return nil
	}
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = []float64{float64(1 + s.IntN(3)), math.Pow(10, 6*uniform(s)-3), math.Pow(10, float64(s.IntN(7)-3))}[kind-2]
	}
	return weights
}

func drawInstance(s source) instance {
	n, edges := drawGraph(s)
	return drawValues(s, ok(graph.NewWeighted(n, edges, drawWeights(s, len(edges)))))
}

func drawValues(s source, g *graph.Graph) instance {
	in := instance{y: make([]float64, g.Len()), w: drawWeights(s, g.Len()), g: g}
	kind := s.IntN(6)
	levels, step := []int{2, 3, 256, 12, 256, 1 << 30}[kind], []float64{1, 1, 1, 0.1, 1.0 / 255, 0x1p-30}[kind]
	for i := range in.y {
		in.y[i] = float64(s.IntN(levels)) * step
	}
	return in
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// imbalance returns how far beta is from optimal, relative to the size of the
// terms that must cancel. The thresholds, if any, are lambda1 times the L1 weights.
func (in instance) imbalance(beta []float64, lambda2 float64, thresholds ...float64) float64 {
	size := max(slices.Max(in.y), -slices.Min(in.y), math.SmallestNonzeroFloat64)
	problem := certify.Problem{Beta: beta, Lambda2: lambda2, Edges: in.g.Edges(), EdgeWeights: in.g.Weights(), Tie: 1e-9 * size}
	total := 0.0
	for i, b := range beta {
		w := 1.0
		if in.w != nil {
			w = in.w[i]
		}
		problem.Gradient = append(problem.Gradient, w*(b-in.y[i]))
		if thresholds != nil {
			problem.L1 = append(problem.L1, w*thresholds[i])
		}
		total += w
	}
	return certify.Imbalance(problem) / total / size
}

func eightBits(y []float64) []float64 {
	low, high := slices.Min(y), slices.Max(y)
	rounded := make([]float64, len(y))
	for i, v := range y {
		rounded[i] = low + math.Round((v-low)/(high-low)*255)*(high-low)/255
	}
	return rounded
}

func wholePath(t testing.TB, y []float64, g *graph.Graph) *graph.Path {
	return ok(graph.Fit(t.Context(), y, g, graph.Options{}))
}

func picture(side int) ([]float64, *graph.Graph) {
	y, _ := datasets.Picture(side, 1)
	return y, graph.Grid(side, side)
}
