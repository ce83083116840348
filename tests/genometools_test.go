//go:build external

package tests

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// quietly runs a tool, and fails the test if that has anything to warn of.
func quietly(t *testing.T, tool string, args ...string) string {
	t.Helper()
	got := execute(t, exec.Command(tool, args...))
	if got.stderr != "" {
		t.Errorf("%s %q: %s", tool, args, got.stderr)
	}
	return got.succeeded(t)
}

func TestBedtoolsReadsOurBED(t *testing.T) {
	dir := t.TempDir()
	bed := filepath.Join(dir, "ours.bed")
	fusepath(t, "segment", copyNumberFile("overlapping-probes.cnr"), "-o", bed).succeeded(t)
	// Merging only what shares a base leaves all six, with their scores as numbers.
	if got := quietly(t, "bedtools", "merge", "-i", bed, "-d", "-1", "-c", "5,6", "-o", "sum,distinct"); cells("\n"+got, 4) != ". . . . . ." {
		t.Errorf("got\n%s", got)
	}
	// The last base before the gain, and its first.
	bases := writeFile(t, dir, "bases.bed", "chr1\t5999999\t6000000\nchr1\t6000000\t6000001\n")
	if got := quietly(t, "bedtools", "intersect", "-a", bed, "-b", bases); cells("\n"+got, 10) != "neutral gain" {
		t.Errorf("got\n%s", got)
	}
}

func TestBedtoolsAgreesOnGenes(t *testing.T) {
	bed, genes := filepath.Join(t.TempDir(), "ours.bed"), filepath.Join(cnvkitExamples, "amplicon.bed")
	fusepath(t, "segment", "--example", "tumour", "--sex", "none", "-o", bed).succeeded(t)
	lost := map[string]bool{}
	for row := range strings.Lines(quietly(t, "bedtools", "intersect", "-a", bed, "-b", genes, "-wb")) {
		if fields := strings.Fields(row); fields[10] == "loss" {
			for name := range strings.SplitSeq(fields[14], ",") {
				lost[name] = true
			}
		}
	}
	table := fusepath(t, "cohort", bed, "--sex", "none", "--genes", genes, "--format", "genes").succeeded(t)
	calls := strings.Fields(cells(table, 8))
	for i, name := range strings.Fields(cells(table, 1)) {
		if (calls[i] == "loss") != lost[name] {
			t.Errorf("%s is %s", name, calls[i])
		}
	}
	if !lost["CDKN2A"] {
		t.Errorf("bedtools finds the losses %v", lost)
	}
}

func TestBcftoolsReadsOurVCF(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	fusepath(t, "segment", copyNumberFile("male.cnr"), copyNumberFile("clean.cnr"), "--purity", "1", "-o", in("a.vcf")).succeeded(t)
	for _, sample := range []string{"male", "clean"} {
		quietly(t, "bcftools", "view", "-Ob", "-o", in(sample+".bcf"), in("a."+sample+".vcf"))
		quietly(t, "bcftools", "index", in(sample+".bcf"))
	}
	quietly(t, "bcftools", "merge", "-o", in("both.vcf"), in("male.bcf"), in("clean.bcf"))
	got := quietly(t, "bcftools", "query", "-i", `ALT!="."`, "-f", `%CHROM %POS %END %ALT %SVLEN[ %SAMPLE=%CN]\n`, in("both.vcf"))
	if want := "chr1 6000000 10000000 <DUP> 4000000 male=3 clean=3\nchr2 6000000 10000000 <DEL> -4000000 male=1 clean=1\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := quietly(t, "bcftools", "query", "-r", "chr2:8000000", "-f", `%CALL\n`, in("male.bcf")); got != "loss\n" {
		t.Errorf("the index finds %q within the loss", got)
	}
}

func TestCNVkitAgreesOnSexAndCopies(t *testing.T) {
	dir := t.TempDir()
	for file, want := range map[string]string{"f-on-m.cns": "looks female against a male", "m-on-f.cns": "looks male against a female"} {
		if got := fusepath(t, "cohort", filepath.Join(cnvkitExamples, file)); !strings.Contains(got.stderr, want) {
			t.Errorf("%s: %s", file, got.stderr)
		}
	}
	ours, theirs, segments := filepath.Join(dir, "ours.cns"), filepath.Join(dir, "theirs.cns"), filepath.Join(cnvkitExamples, "tr95t.cns")
	fusepath(t, "cohort", segments, "--purity", "0.7", "-o", ours).succeeded(t)
	cnvkit(t, "call", segments, "--method", "clonal", "--purity", "0.7", "--male-reference", "--sample-sex", "female", "-o", theirs)
	a, b := columnOf(t, ours, "cn"), columnOf(t, theirs, "cn")
	for i, chromosome := range strings.Fields(cells(readFile(t, theirs), 0)) {
		if chromosome == "chrY" { // where CNVkit counts copies in a woman's noise
			b[i] = 0
		}
		if a[i] != max(b[i], 0) {
			t.Errorf("segment %d has %v copies, and by CNVkit %v", i, a[i], b[i])
		}
	}
}

func TestCNVkitsVCFReadsBack(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	fusepath(t, "segment", copyNumberFile("clean.cnr"), "-o", in("a.cns")).succeeded(t)
	cnvkit(t, "export", "vcf", in("a.cns"), "-o", in("theirs.vcf"))
	if got := fusepath(t, "cohort", in("theirs.vcf"), "--format", "tsv").succeeded(t); cells(got, 2)+" "+cells(got, 7) != "6000001 6000001 gain loss" {
		t.Errorf("CNVkit's VCF reads as\n%s", got)
	}
}
