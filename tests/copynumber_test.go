package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

func copyNumberFile(name string) string {
	return filepath.Join("../fusedlasso/cgh/testdata/files", name)
}

// cells returns a column of a tab-separated table, without its header.
func cells(table string, column int) string {
	var values []string
	for _, row := range strings.Split(strings.TrimRight(table, "\n"), "\n")[1:] {
		values = append(values, strings.Split(row, "\t")[column])
	}
	return strings.Join(values, " ")
}

func TestSegmentAdviceNamesFlagsThatWork(t *testing.T) {
	const six = "neutral gain neutral neutral loss neutral"
	depths := writeFile(t, t.TempDir(), "depths.bedgraph", readFile(t, copyNumberFile("mosdepth.regions.bed")))
	for _, test := range []struct {
		file, advice string
		flags        []string
		calls        string
	}{
		{copyNumberFile("off-centre.cnr"), "--centre", []string{"--centre"}, six},
		{copyNumberFile("male.cnr"), "--sex", []string{"--sex", "male"}, six + " neutral neutral"},
		{copyNumberFile("male.cnr"), "looks male", []string{"--sex", "none"}, six + " loss loss"},
		{depths, "--scale depth", []string{"--scale", "depth"}, six},
	} {
		if got := fusepath(t, "segment", test.file); !strings.Contains(got.stderr, test.advice) {
			t.Errorf("%s: standard error has %q, without %q", test.file, got.stderr, test.advice)
		}
		out := fusepath(t, append([]string{"segment", test.file, "--format", "tsv"}, test.flags...)...).succeeded(t)
		if got := cells(out, 7); got != test.calls {
			t.Errorf("%s with %q: %s", test.file, test.flags, got)
		}
	}
}

func TestSegmentWritesGenesCopiesMarkersAndFigures(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	out := fusepath(t, "segment", copyNumberFile("genes.cnr"), "--purity", "1", "--gene-table", in("genes.tsv"), "--markers", in("markers.txt"),
		"--plot", in("gene.svg"), "--region", "g2a", "--mark", "G2B", "--y-limits", "-2,2",
		"--bands", writeFile(t, dir, "bands.txt", "chr2\t0\t8000000\tp11\tgneg\nchr2\t8000000\t16000000\tq11\tgpos50\n")).succeeded(t)
	if got := cells(out, 9); got != "2 3 2 2 1 2" {
		t.Errorf("the copies are %s", got)
	}
	if genes := readFile(t, in("genes.tsv")); cells(genes, 9) != "no no no no yes yes" || cells(genes, 12) != "2 3 2 2 1 1" {
		t.Errorf("got\n%s", genes)
	}
	if markers := strings.Count(readFile(t, in("markers.txt")), "\n") - 1; markers != 320+6 {
		t.Errorf("%d markers for 320 probes in 6 segments", markers)
	}
	for _, label := range []string{">G2A<", ">G2B<", ">q11<", ">−2"} {
		if !strings.Contains(readFile(t, in("gene.svg")), label) {
			t.Errorf("the figure lacks %s", label)
		}
	}
}

func TestSegmentFinishesPastAFileWithoutGenes(t *testing.T) {
	genes := filepath.Join(t.TempDir(), "genes.tsv")
	got := fusepath(t, "segment", copyNumberFile("clean.cnr"), copyNumberFile("genes.cnr"), "--gene-table", genes)
	if got.status != 1 || !strings.Contains(got.stderr, "--genes") || strings.Count(got.stdout, "\n") != 13 || strings.Count(readFile(t, genes), "\n") != 7 {
		t.Errorf("got %+v", got)
	}
}

func TestCohortReadsAllThatSegmentWrites(t *testing.T) {
	dir := t.TempDir()
	want := fusepath(t, "segment", copyNumberFile("male.cnr"), "--format", "bed").succeeded(t)
	for _, format := range []string{"seg", "cns", "bed", "vcf", "tsv", "csv"} {
		path := filepath.Join(dir, "male."+format)
		fusepath(t, "segment", copyNumberFile("male.cnr"), "-o", path).succeeded(t)
		got := fusepath(t, "cohort", path, "--format", "bed").succeeded(t)
		for _, column := range []int{0, 1, 2, 3, 9, 10} {
			if cells("\n"+got, column) != cells("\n"+want, column) {
				t.Errorf("%s: got\n%s\nwant\n%s", format, got, want)
			}
		}
	}
}

func TestCohortJoinsASampleThatIsSplitByChromosome(t *testing.T) {
	one, two := copyNumberFile("part-chr1.seg"), copyNumberFile("part-chr2.seg")
	got := fusepath(t, "cohort", two, one)
	if out := got.succeeded(t); got.stderr != "" || cells(out, 0) != "T1 T1 T1 T1 T1 T1" || cells(out, 1) != "chr1 chr1 chr1 chr2 chr2 chr2" {
		t.Errorf("got %+v", got)
	}
	if out := fusepath(t, "cohort", one, one).succeeded(t); cells(out, 0) != "T1 T1 T1 T1_2 T1_2 T1_2" {
		t.Errorf("got\n%s", out)
	}
	genes := writeFile(t, t.TempDir(), "genes.bed", "chr2\t7000000\t7100000\tMYCN\n")
	if out := fusepath(t, "cohort", one, two, "--genes", genes, "--format", "genes").succeeded(t); cells(out, 1)+" "+cells(out, 8) != "MYCN loss" {
		t.Errorf("got\n%s", out)
	}
}

func TestSegmentRefusesFlagsBeforeAnyWork(t *testing.T) {
	for line, want := range map[string]string{
		"--purity 60":                 "--purity is 60",
		"--purity 0":                  "above 0",
		"--sex m":                     "--sex",
		"--scale ln":                  "--scale",
		"--one-based --zero-based":    "not both",
		"--gene-table genes.bed":      "--genes",
		"--plot a.png --y-limits 2,1": "lower limit",
		"--plot a.png --y-limits 2":   "lower limit",
		"--cluster":                   "--heatmap",
	} {
		if got := fusepath(t, strings.Fields("segment absent "+line)...); got.status != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want %q", line, got, want)
		}
	}
}
