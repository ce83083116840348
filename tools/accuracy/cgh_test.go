package main

import (
	"math/rand/v2"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

func TestRegionLabelsAreScored(t *testing.T) {
	// The probes are 1,000 apart, but for a gap of 5 Mb after the hundredth.
	c := cgh.Chromosome{Name: "1"}
	for i := range 200 {
		c.Start = append(c.Start, 1000*i+i/100*5_000_000)
	}
	labels := regionLabels{{"s", "1"}: {{49_000, 50_000, 1}, {49_500, 90_000, 1}, {99_000, 5_100_000, 0}}}
	for acrossGap, want := range map[float64]labelScore{0.05: {3, 0, 1, 3}, 0.2: {3, 1, 1, 3}} {
		var got labelScore
		got.addSample(labels, cgh.Profile{Name: "s", Chromosomes: []cgh.Chromosome{c}}, []cgh.Segment{
			{Chromosome: "1", End: 49_000, Mean: 1},
			{Chromosome: "1", Start: 50_000, End: 99_000},
			{Chromosome: "1", Start: 5_100_000, End: 5_199_000, Mean: acrossGap},
		})
		if got != want {
			t.Errorf("a step of %v across the gap: got %#v, want %#v", acrossGap, got, want)
		}
	}
}

func TestDrawnProfilesChangeWhereTheirTruthSays(t *testing.T) {
	pools, random := ratioPools{"array": {1: {-1}, 2: {0}, 3: {0.5}}}, rand.New(rand.NewPCG(1, 1))
	truth, err := pools.draw(random, pools.newGenomes(random, 2, 10, 500, 6), 0)
	if err != nil {
		t.Fatal(err)
	}
	found, err := cgh.Fit(truth)
	if err != nil {
		t.Fatal(err)
	}
	if a, err := cgh.Compare(truth, found, 0); err != nil || a.True < 20 || a.F1() != 1 || truth.Samples[0].Probes() != 5000 {
		t.Error(a, err)
	}
}
