package cgh

import (
	"fmt"
	"strings"
	"testing"
)

func TestALongRunOfMinusInfinityIsADeletion(t *testing.T) {
	for empty, want := range map[int]string{shortestDeletion - 1: "neutral", shortestDeletion: "neutral loss neutral"} {
		text := "chr,pos,log2\n"
		for i, v := range steps(1, 0.1, 100, 0) {
			cell := fmt.Sprint(v)
			if i >= 40 && i < 40+empty {
				cell = "-Inf"
			}
			text += fmt.Sprintf("1,%d,%s\n", i+1, cell)
		}
		if got := callsOf(fit(t, strings.NewReader(text)).Samples[0].Segments); got != want {
			t.Errorf("%d in a row: got %s, want %s", empty, got, want)
		}
	}
}

func TestDoubtfulScalesGetAWarning(t *testing.T) {
	requireNote(t, fit(t, tableOf(steps(1, 0.05, 24, 1))), "if these are not log2")
	requireNote(t, fit(t, namedText{tableOf(steps(1, 0.05, 24, 0)), "a-log10.csv"}), "despite the file's name")
}

func TestSegmentsThatNoColumnMarks(t *testing.T) {
	muchCut := "chrom,start,end,log2\n"
	for i := range 30 {
		muchCut += fmt.Sprintf("1,%d,%d,1\n", 100_000*i, 100_000*(i+1))
	}
	muchCut += "1,3000000,60000000,0\n1,60000000,90000000,-1\n"
	for text, want := range map[string]string{
		"chrom,start,end,log2\n1,1,6000000,0\n1,6000001,9000000,1\n1,9000001,20000000,0\n": "in 1 1 6000000 NA 0; in 1 6000001 9000000 NA 1;",
		"1\t0\t6000000\t0\n1\t6000000\t9000000\t1\n1\t9000000\t20000000\t0\n":              "in 1 1 6000000 NA 0; in 1 6000001 9000000 NA 1;",
		muchCut: "in 1 1 100000 NA 1; in 1 100001 ",
	} {
		if _, err := Fit(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), "holds segments") {
			t.Errorf("%.60q was taken for probes: %v", text, err)
		}
		if got, err := readSEGText(t, text); err != nil || !strings.HasPrefix(brief(t, got), want) {
			t.Errorf("%.60q: got %v, %v", text, got, err)
		}
	}
	got, err := readSEGText(t, "chrom,start,end,level,p\n1,0,9,0.5,0.01\n", Options{Columns: Columns{Ratios: []string{"level"}}})
	if err != nil || brief(t, got) != "in 1 1 9 NA 0.5" {
		t.Errorf("with the means named: got %v, %v", got, err)
	}
}

func TestATrackOfSegmentsIsPassedOver(t *testing.T) {
	const row = "1\tx\t%s\t%d\t%d\t%v\t.\t.\t;\n"
	text := fmt.Sprintf(row+row+row, "cut", 1, 6_000_000, 0, "cut", 6_000_001, 9_000_000, 1, "cut", 9_000_001, 20_000_000, 0)
	for i, v := range steps(1, 0.1, 300, 0) {
		text += fmt.Sprintf(row, "probes", 1000*i+1, 1000*i+60, v)
	}
	result := fit(t, strings.NewReader(text))
	if requireNote(t, result, "passed over"); fmt.Sprint(result.Names()) != "[probes]" {
		t.Errorf("got %v", result)
	}
}

func TestDoubtfulRowsAndColumnsOfSegments(t *testing.T) {
	const record = "%d\t4\t.\tN\t<DEL>\t.\t%s\tEND=9\tCN\t1\n"
	vcf := "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\n" + fmt.Sprintf(record+record, 1, "PASS", 2, "cnvQual")
	for text, note := range map[string]string{vcf: "1 row that failed a filter", "ID,chrom,start,end,S1,S2\na,1,5,9,0,-1\n": `did not read "S1"`} {
		got, err := readSEGText(t, text)
		if err != nil || brief(t, got) != "a 1 5 9 NA -1" {
			t.Fatalf("%q: got %v, %v", text, got, err)
		}
		requireNote(t, got, note)
	}
}

func TestSemicolonsPartGenes(t *testing.T) {
	if got := fit(t, strings.NewReader("chr\tpos\tgene\tlog2\n1\t5\tA;B\t0\n")).Samples[0].Genes(); len(got) != 2 || got[1].Name != "B" {
		t.Errorf("got %+v", got)
	}
}

func TestAGeneWithoutReadsIsNamed(t *testing.T) {
	text := "chr,pos,gene,log2\n"
	for i, v := range steps(1, 0.1, 20, 0, 7, -24, 23, 0) {
		text += fmt.Sprintf("1,%d,G%d,%v\n", i+1, i/5, v)
	}
	requireNote(t, fit(t, strings.NewReader(text)), `no bin of "G4" has reads`)
}
