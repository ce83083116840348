package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// simulatedNoise is the standard deviation of a simulated probe.
const simulatedNoise = 0.2

// simulatedSample has one chromosome of Gaussian noise, in which a segment starts at each of
// starts. level gives the mean of a probe of the kth segment, in standard deviations.
func simulatedSample(random *rand.Rand, name string, starts []int, probes int, level func(k, probe int) float64) cgh.Sample {
	sample, c := cgh.Sample{Profile: cgh.Profile{Name: name}}, cgh.Chromosome{Name: "1"}
	for i := range probes {
		c.Start = append(c.Start, (i+1)*drawnSpacing)
		if k := len(sample.Segments); k < len(starts) && starts[k] == i {
			sample.Segments = append(sample.Segments, cgh.Segment{Chromosome: c.Name, Start: c.Start[i]})
		}
		c.Log2 = append(c.Log2, simulatedNoise*(level(len(sample.Segments)-1, i)+random.NormFloat64()))
	}
	c.End = c.Start
	sample.Chromosomes = []cgh.Chromosome{c}
	return sample
}

// focalTable counts the chromosomes in which one short change is noticed.
func (c *cghCommand) focalTable(ctx context.Context, out io.Writer, methods []cghMethod) error {
	const chromosomes, probes = 100, 1000
	header, random := []string{"Probes", "Height, in sd"}, rand.New(rand.NewPCG(c.Seed, 1))
	for _, method := range methods {
		header = append(header, method.name)
	}
	printHeader(out, header...)
	for _, change := range []struct{ probes, height int }{{2, 15}, {3, 4}, {3, 6}, {5, 3}, {10, 2}} {
		drawn, starts := &cgh.Result{}, []int{0, probes / 2, probes/2 + change.probes}
		for i := range chromosomes {
			level := func(k, _ int) float64 { return float64(k % 2 * change.height) }
			drawn.Samples = append(drawn.Samples, simulatedSample(random, fmt.Sprint("s", i), starts, probes, level))
		}
		cells := []string{strconv.Itoa(change.probes), strconv.Itoa(change.height)}
		for _, method := range methods {
			found, err := method.segment(ctx, drawn)
			if err != nil {
				return err
			}
			noticed := 0
			for _, sample := range found.Samples {
				noticed += min(len(sample.Segments)-1, 1)
			}
			cells = append(cells, strconv.Itoa(noticed))
		}
		printRow(out, cells...)
	}
	return nil
}

// jointTable scores cohorts whose samples step at the same places, each by 0.4 standard deviations.
func (c *cghCommand) jointTable(ctx context.Context, out io.Writer, _ []cghMethod) error {
	const samples, probes, step = 20, 20_000, 0.4
	methods := []cghMethod{fusepathWith("joint", cgh.Options{Joint: true}), fusepathWith("one at a time", cgh.Options{})}
	random := rand.New(rand.NewPCG(c.Seed, 2))
	printHeader(out, "Cohort", "True breakpoints", "Method", "Reported", "Precision", "Recall", "F1")
	for _, kind := range []struct {
		name     string
		shortest int
		areAlike bool
		waves    float64
	}{
		{"segments of 100 to 300 probes", 100, false, 0},
		{"of 30 to 90", 30, false, 0},
		{"of 100 to 300, all samples stepping alike", 100, true, 0},
		{"of 100 to 300, with shared waves", 100, false, 0.5},
		{"the same, all stepping alike", 100, true, 0.5},
		{"no steps", probes, false, 0},
		{"no steps, with shared waves", probes, false, 0.5},
	} {
		var starts []int
		for start := 0; start+kind.shortest <= probes; start += kind.shortest + random.IntN(2*kind.shortest+1) {
			starts = append(starts, start)
		}
		drawn, waves, levels := &cgh.Result{}, drawWaves(random, probes, kind.waves), make([]float64, len(starts))
		for i := range samples {
			for k := 1; k < len(levels) && (i == 0 || !kind.areAlike); k++ {
				levels[k] = levels[k-1] + step*float64(2*random.IntN(2)-1)
			}
			level := func(k, probe int) float64 { return levels[k] + waves[probe] }
			drawn.Samples = append(drawn.Samples, simulatedSample(random, fmt.Sprint("s", i), starts, probes, level))
		}
		if err := printAgreements(ctx, out, kind.name, drawn, drawn, methods); err != nil {
			return err
		}
	}
	return nil
}
