package graph_test

import (
	"fmt"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func onPictures(b *testing.B, sides []int, run func(b *testing.B, y []float64, g *graph.Graph)) {
	for _, side := range sides {
		y, g := picture(side)
		b.Run(fmt.Sprint(side, "/real"), func(b *testing.B) { run(b, y, g) })
		b.Run(fmt.Sprint(side, "/8-bit"), func(b *testing.B) { run(b, eightBits(y), g) })
	}
}

func benchmarkFit(b *testing.B, opt graph.Options) {
	onPictures(b, []int{100, 200}, func(b *testing.B, y []float64, g *graph.Graph) {
		for b.Loop() {
			ok(graph.Fit(b.Context(), y, g, opt))
		}
	})
}

func BenchmarkFitToHalf(b *testing.B) { benchmarkFit(b, graph.Options{MaxLambda2: 0.5}) }
func BenchmarkFitWhole(b *testing.B)  { benchmarkFit(b, graph.Options{}) }

func BenchmarkSolve(b *testing.B) {
	onPictures(b, []int{512}, func(b *testing.B, y []float64, g *graph.Graph) {
		for b.Loop() {
			ok(graph.Solve(b.Context(), y, g, 0, 0.3, graph.Options{}))
		}
	})
}
