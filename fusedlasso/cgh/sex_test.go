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
