package plotting

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

const (
	million = 1_000_000
	outlier = 500*1000 + 500
)

// largeFigures draws a million points in each way. One of them is an outlier at 6.
func largeFigures() map[string]func() *Figure {
	y, _ := datasets.Signal(million, 1)
	y[outlier] = 6
	path, result, grid := chainPath(y), resultOf(sampleOf("a", y, 23)), graph.Grid(1000, 1000)
	fitted, cohort := must(path.At(0, 5)), resultOf()
	for i := range 40 {
		cohort.Samples = append(cohort.Samples, sampleOf(fmt.Sprint(i), y[i*million/40:][:million/40], 23))
	}
	random, scattered := rand.New(rand.NewPCG(1, 2)), make([]float64, million)
	for i := range scattered {
		scattered[i] = random.NormFloat64()
	}
	return map[string]func() *Figure{
		"series":   func() *Figure { return must(Series(y, fitted)) },
		"unfused":  func() *Figure { return must(Series(scattered, scattered)) },
		"paths":    func() *Figure { return must(Paths(path)) },
		"tree":     func() *Figure { return must(Tree(path)) },
		"genome":   func() *Figure { return must(Genome(result)) },
		"40panels": func() *Figure { return must(Genome(cohort)) },
		"picture":  func() *Figure { return must(Pictures(1000, y)) },
		"noise":    func() *Figure { return must(Pictures(1000, scattered)) },
		"graph":    func() *Figure { return must(Graph(grid, scattered, nil)) },
	}
}

func TestAMillionPointsFitInAMegabyteAndKeepTheirOutlier(t *testing.T) {
	for name, draw := range largeFigures() {
		f := draw()
		for _, format := range []string{"png", "svg", "pdf"} {
			if size := len(encode(t, f, format)); size > million {
				t.Errorf("%s as %s takes %d bytes", name, format, size)
			}
		}
		switch name {
		case "series":
			if v := viewOf(f); !v.shows(0, outlier, 6, chart.Grey) || v.shows(0, outlier/2, 6, chart.Grey) {
				t.Error("the series lost its outlier")
			}
		case "genome":
			if p := f.Plot(); !viewOf(f).shows(0, p.X.Max*outlier/million, p.Y.Max-0.015*(p.Y.Max-p.Y.Min), chart.Grey) {
				t.Error("the genome lost its outlier")
			}
		case "picture":
			if !viewOf(f).shows(0, 500, 500, f.layout.Scale.Colors[chart.Shades-1]) {
				t.Error("the picture lost its outlier")
			}
		}
	}
}

func BenchmarkMillionPoints(b *testing.B) {
	for name, draw := range largeFigures() {
		for _, format := range []string{"png", "svg", "pdf"} {
			b.Run(name+"/"+format, func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(float64(len(encode(b, draw(), format)))/1000, "kB")
				}
			})
		}
	}
}
