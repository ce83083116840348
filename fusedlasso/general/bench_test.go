package general

import (
	"fmt"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func benchmarkFit(b *testing.B, n int, g *graph.Graph) {
	for _, lambda1 := range []float64{0, 20} {
		b.Run(fmt.Sprintf("%dx%d/lambda1=%g", n, g.Len(), lambda1), func(b *testing.B) {
			x, y, _ := datasets.Regression(n, g.Len(), 1)
			b.ReportAllocs()
			var path *Path
			for b.Loop() {
				path = must(Fit(b.Context(), x, y, g, lambda1, Options{}))
			}
			b.ReportMetric(float64(len(path.events)), "events")
		})
	}
}

func BenchmarkChain(b *testing.B) {
	benchmarkFit(b, 1000, graph.Chain(500))
	benchmarkFit(b, 10000, graph.Chain(500))
	benchmarkFit(b, 4000, graph.Chain(2000))
}

func BenchmarkGrid(b *testing.B) { benchmarkFit(b, 1800, graph.Grid(30, 30)) }

// BenchmarkSpectra has a design that needs twice the precision.
func BenchmarkSpectra(b *testing.B) {
	r := seeded(1)
	x, y := spectra(r, 1000, 500), gaussian(r, 1000, 1).RawMatrix().Data
	for b.Loop() {
		must(Fit(b.Context(), x, y, graph.Chain(500), 0, Options{}))
	}
}

// BenchmarkUpdates follows one path twice, with X'X formed beforehand: updating
// the factor at each event, and refactoring at each event.
func BenchmarkUpdates(b *testing.B) {
	x, y, _ := datasets.Regression(1000, 500, 1)
	data, l, err := checkInput(x, y, graph.Chain(500), Options{})
	if err != nil {
		b.Fatal(err)
	}
	prepared := must(newProblem(b.Context(), data, l, Options{}))
	newSystem := prepared.newSystem
	for _, method := range []string{"updated", "refactored"} {
		b.Run(method, func(b *testing.B) {
			prepared.newSystem = func() system {
				s := newSystem().(*gramSystem)
				s.refactored, s.barred = method == "refactored", true
				return s
			}
			for b.Loop() {
				must(prepared.fit(b.Context(), 0))
			}
		})
	}
}
