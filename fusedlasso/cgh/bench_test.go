package cgh

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

// BenchmarkTable times the whole job, from a wide table's text to SEG.
func BenchmarkTable(b *testing.B) {
	for _, size := range []struct{ samples, chromosomes, probes int }{{14, 12, 2000}, {1, 20, 500_000}} {
		b.Run(fmt.Sprintf("%dx%d", size.samples, size.chromosomes*size.probes), func(b *testing.B) {
			text := wideTable(size.samples, size.chromosomes, size.probes)
			for b.Loop() {
				result, err := Fit(bytes.NewReader(text))
				if err != nil {
					b.Fatal(err)
				}
				if err := result.Write(io.Discard, "seg"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func wideTable(samples, chromosomes, probes int) []byte {
	text, signals := []byte("chromosome\tposition"), make([][]float64, samples)
	for i := range signals {
		signals[i], _ = datasets.Signal(chromosomes*probes, uint64(i))
		text = fmt.Appendf(text, "\ts%d", i)
	}
	for row := range chromosomes * probes {
		text = fmt.Appendf(text, "\n%d\t%d", 1+row/probes, 100*(1+row%probes))
		for _, y := range signals {
			text = fmt.Appendf(text, "\t%.3f", y[row])
		}
	}
	return append(text, '\n')
}
