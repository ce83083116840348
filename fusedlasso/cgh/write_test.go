package cgh

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

func readSEGText(t testing.TB, text string, options ...Options) (*Result, error) {
	path := filepath.Join(t.TempDir(), "in.seg")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return ReadSEG(path, options...)
}

func reread(t testing.TB, r *Result) *Result {
	t.Helper()
	back, err := readSEGText(t, written(t, r, "seg"), Options{Scale: "log2"})
	if err != nil {
		t.Fatal(err)
	}
	return back
}

func TestFormats(t *testing.T) {
	const cnr = "chromosome\tstart\tend\tgene\tlog2\tdepth\tweight\n" +
		"chr1\t100\t200\tB,A\t1\t10\t0.5\nchr1\t200\t300\tAntitarget\t2\t20\t0.5\nchr1\t300\t400\tA\t3\t60\t0.5\n"
	result := fit(t, strings.NewReader(cnr), Options{Name: "=cmd()"})
	for format, want := range map[string]string{
		"seg": "ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean\n'=cmd()\tchr1\t101\t400\t3\t2\n",
		"cns": "chromosome\tstart\tend\tgene\tlog2\tdepth\tprobes\tweight\nchr1\t100\t400\tB,A\t2\t30\t3\t1.5\n",
		"bed": "chr1\t100\t400\t2\t1000\t.\t100\t400\t136,34,85\t'=cmd()\tamplification\n",
		"CSV": "sample,chromosome,start,end,probes,mean,stderr,call,genes\n'=cmd(),chr1,101,400,3,2,0.5773503,amplification,\"B,A\"\n",
	} {
		if got := written(t, result, format); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", format, got, want)
		}
	}
	if got := reread(t, result).Names()[0]; got != "=cmd()" {
		t.Errorf("the name read back as %q", got)
	}
}

func TestPositionsBecomeWholeBases(t *testing.T) {
	got := written(t, fit(t, strings.NewReader("chr,pos,a\n1,0,0\n2,7,0\n")), "bed")
	if want := "1\t0\t1\t0\t0\t.\t0\t1\t170,170,170\ta\tneutral\n2\t6\t7\t0\t0\t.\t6\t7\t170,170,170\ta\tneutral\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFailedSaveKeepsTheOldFile(t *testing.T) {
	result := fit(t, datasets.Coriell())
	for name, want := range map[string]string{"a.cns": "one sample", "a.doc": "use seg"} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
			t.Fatal(err)
		}
		err := result.Save(path)
		if content, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || string(content) != "old" {
			t.Errorf("%s: got %v, and the file holds %.20q", name, err, content)
		}
	}
}

func TestSEGReadsBack(t *testing.T) {
	result := fit(t, datasets.Coriell())
	back := reread(t, result)
	if written(t, back, "bed") != written(t, result, "bed") {
		t.Error("the segments or their calls changed")
	}
}

var segDialects = map[string]string{
	"ID,chrom,loc.start,loc.end,seg.mean,num.mark\na,1,1,9,2,3\n":                       "a 1 1 9 3 2",
	"GDC_Aliquot,Chromosome,Start,End,Num_Probes,Segment_Mean\na,chr1,1,9,3,2\n":        "a chr1 1 9 3 2",
	",ID,chrom,loc.start,loc.end,num.mark,seg.mean,pval\n1,a,1.0,1,9,3,2,0.5\n":         "a 1 1 9 3 2",
	"#track graphType=heatmap\nTrack,chrom,start,end,level\na,1,1,9,2\n":                "a 1 1 9 NA 2",
	"ID,chrom,loc.start,loc.end,num.mark,seg.mean\na,1,1,9,NA,2\nNA,NA,NA,NA,NA,NA\n":   "a 1 1 9 NA 2",
	"a,2,1,9,3,0.5\na,1,1,9,3,2\n":                                                      "a 1 1 9 3 2; a 2 1 9 3 0.5",
	"ID;chrom;loc.start;loc.end;num.mark;seg.mean\n;;bp;bp;;log2\na;1;1;9;3;0,5\n":      "a 1 1 9 3 0.5",
	"sample,chromosome,start,end,probes,mean,stderr,call,genes\na,1,1,9,3,2,1,gain,X\n": "a 1 1 9 3 2",
}

func TestSEGDialects(t *testing.T) {
	for text, want := range segDialects {
		if got, err := readSEGText(t, text); err != nil || brief(t, got) != want {
			t.Errorf("%q: got %v, %v, want %q", text, got, err, want)
		} else if depth, mean := got.Samples[0].Segments[0].Depth, got.Samples[0].Segments[0].Mean; depth != math.Exp2(mean) {
			t.Errorf("%q: a .cns would have the depth %v at %v", text, depth, mean)
		}
	}
}

// FuzzReadSEG checks that any input is refused, or gives segments that read back.
func FuzzReadSEG(f *testing.F) {
	for text := range segDialects {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		result, err := readSEGText(t, text)
		if err != nil {
			return
		}
		if got, want := reread(t, result).Frame().Nrow(), result.Frame().Nrow(); got != want {
			t.Fatalf("%d of %d segments read back", got, want)
		}
	})
}

func TestBadSEG(t *testing.T) {
	const header = "ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean\n"
	for text, want := range map[string]string{
		"chr\tpos\ta\n1\t1\t1\n":                 "is SEG's ID",
		header + "a\t1\t9\t5\t1\t0\n":            "before the start",
		header + "a\t1\t1\t5\t1\tNA\n":           "no segment with a mean",
		header + "\t1\t1\t5\t1\t0\n":             "no name",
		"ID,chr,start,end,num.mark\na,1,1,5,3\n": "is SEG's seg.mean",
		header + "a\t1\tNA\t5\t1\t0.5\n":         "missing",
	} {
		if _, err := readSEGText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestCompare(t *testing.T) {
	startingAt := func(chromosome string, positions ...int) *Result {
		sample := Sample{Profile: Profile{Name: "s"}}
		for _, start := range positions {
			sample.Segments = append(sample.Segments, Segment{Chromosome: chromosome, Start: start})
		}
		return &Result{Samples: []Sample{sample}}
	}
	// 110 matches 100 or 105 but not both, 190 just matches 200, and 311 just misses 300.
	got, err := Compare(startingAt("1", 1, 100, 105, 200, 300), startingAt("chr1", 1, 110, 190, 311), 10)
	if err != nil || got != (Agreement{True: 4, Reported: 3, Matched: 2}) || got.F1() != 4.0/7 {
		t.Error(got, err)
	}
	if _, err := Compare(nil, startingAt("1", 1), 10); err == nil {
		t.Error("a sample without a truth was scored")
	}
}

func TestDisplay(t *testing.T) {
	result := fit(t, strings.NewReader("chr,pos,<script>\n1,1,0.5\n"))
	if html := result.HTML(); strings.Contains(html, "<script>") || !strings.Contains(html, "&lt;script&gt;") {
		t.Errorf("the name is not text in %s", html)
	}
	many := &Result{}
	for range 1000 {
		many.Samples = append(many.Samples, result.Samples[0])
	}
	if text := many.String(); strings.Count(text, "\n") > 20 || !strings.Contains(text, "985 more samples") {
		t.Errorf("got\n%s", text)
	}
	if text := (*Result)(nil).String(); text != "0 segments in 0 samples" || (*Result)(nil).Frame().Nrow() != 0 {
		t.Errorf("a nil result shows as %q", text)
	}
}
