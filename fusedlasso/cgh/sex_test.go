package cgh

import (
	"fmt"
	"strings"
	"testing"
)

// genomeWith returns a table of 22 neutral autosomes and two more chromosomes.
func genomeWith(x, y string, xLevel, yLevel float64) string {
	text := "chromosome,start,end,log2,depth\n"
	add := func(chromosome any, level float64) {
		for bin := range 4 {
			text += fmt.Sprintf("%v,%d,%d,%v,30\n", chromosome, 100*bin, 100*bin+100, level)
		}
	}
	for chromosome := range 22 {
		add(chromosome+1, 0)
	}
	add(x, xLevel)
	add(y, yLevel)
	return text
}

func TestAffymetrixNumbersTheSexChromosomes24And25(t *testing.T) {
	sample := fit(t, strings.NewReader(genomeWith("24", "25", -1, -1))).Samples[0]
	if x, y := sample.Segments[22], sample.Segments[23]; sample.Sex != male || x.Call != Neutral || y.Call != Neutral {
		t.Errorf("got %q, %+v and %+v", sample.Sex, x, y)
	}
}

func TestAFaintLossOfAMansXSurvivesSEG(t *testing.T) {
	result := fit(t, strings.NewReader(genomeWith("X", "Y", -1.22, -1)))
	back, err := readSEGText(t, written(t, result, "seg"))
	if err != nil {
		t.Fatal(err)
	}
	if before, after := result.Samples[0].Segments[22], back.Samples[0].Segments[22]; before.Call != Loss || after.Call != Loss {
		t.Errorf("got %+v, and from its SEG %+v", before, after)
	}
}

func TestOtherNamesOfTheSexChromosomes(t *testing.T) {
	refSeq := called(t, wholeChromosomes("NC_000001.11 NC_000023.11 NC_000024.10", 0, -1, -1), Options{}).Samples[0]
	if got := callsOf(refSeq.Segments); got != "neutral neutral neutral" || CompareChromosomes("NC_000001.11", "chr1") != 0 {
		t.Errorf("RefSeq's are %s", got)
	}
	// A panel need not have a gene on 22.
	requireNote(t, called(t, wholeChromosomes("1 2 23 24", 0, 0, -1, -1), Options{}), "looks male")
}

func TestPseudoautosomalRegionsHaveTwoCopies(t *testing.T) {
	for want, test := range map[string]struct {
		ends  []int
		means []float64
	}{
		"neutral neutral neutral": {[]int{2_780_000, 155_700_000, 156_030_000}, []float64{0, -1, 0}},
		"gain neutral neutral":    {[]int{2_700_000, 154_930_000, 155_260_000}, []float64{0.58, -1, -1}},
		"gain neutral gain":       {[]int{9_000_000, 154_900_000, 156_030_000}, []float64{0, -1, 0}}, // both reach too far
		"gain neutral":            {[]int{2_000_000, 171_000_000}, []float64{0, -1}},                 // a mouse
	} {
		r, start := wholeChromosomes("1", 0), 1
		for i, end := range test.ends {
			r.Samples[0].Segments = append(r.Samples[0].Segments, Segment{Chromosome: "X", Start: start, End: end, Mean: test.means[i]})
			start = end + 1
		}
		if got := callsOf(called(t, r, Options{Sex: male}).Samples[0].Segments[1:]); got != want {
			t.Errorf("%v: got %s, want %s", test, got, want)
		}
	}
}

func TestTheGapInYDoesNotHideAMan(t *testing.T) {
	for want, y := range map[string][]float64{male: {-1, -1, -20, -20, -20}, "": {-1, -20, -20, -20, -20}} {
		r := wholeChromosomes("1 X Y Y Y Y Y", append([]float64{0, -1}, y...)...)
		if got := called(t, r, Options{}).Samples[0].Sex; got != want {
			t.Errorf("with Y at %v the sex is %q", y, got)
		}
	}
}
