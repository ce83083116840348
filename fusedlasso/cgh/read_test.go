package cgh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

func written(t testing.TB, r *Result, format string) string {
	t.Helper()
	var text strings.Builder
	if err := r.Write(&text, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// brief gives SEG's rows with spaces between cells and semicolons between rows.
func brief(t testing.TB, r *Result) string {
	_, rows, _ := strings.Cut(strings.TrimSpace(written(t, r, "seg")), "\n")
	return strings.NewReplacer("\t", " ", "\n", "; ").Replace(rows)
}

var shapes = []struct {
	name, text string
	opt        Options
	want, note string
}{
	{name: "wide", text: "Clone,Chromosome,Position,a,b\nc1,1,20,1.5,NA\nc2,1,10,0.5,2\n", want: "a 1 10 20 2 1; b 1 10 10 1 2", note: "1 with a missing or infinite ratio"},
	{name: "long", text: "Sample ID,CHR,pos,Log2 Ratio\ns10,1,5,1\ns2,1,5,2\ns10,1,6,3\n", want: "s2 1 5 5 1 2; s10 1 5 6 2 2"},
	{name: "long by ID", text: "ID,chrom,pos,log2\n" + strings.Repeat("a,1,5,1\nb,1,5,2\n", 10), want: "a 1 5 5 10 1; b 1 5 5 10 2"},
	{name: "probe IDs", text: "ID,chrom,pos,log2\np1,1,5,1\np2,1,6,2\n", want: "sample 1 5 6 2 1.5"},
	{name: "cnr", text: "chromosome\tstart\tend\tgene\tdepth\tlog2\tweight\nchr1\t0\t10\tA\t5\t1\t3\nchr1\t10\t20\t-\t5\t2\t1\n", want: "sample chr1 1 20 2 1.25"},
	{name: "bedGraph", text: "track type=bedGraph\nchr1 0 10 1\nchr1 10 20 2\n", want: "sample chr1 1 20 2 1.5"},
	{name: "one-based", text: "chr,start,end,a\n1,1,10,1\n", opt: Options{Columns: Columns{OneBased: true}}, want: "a 1 1 10 1 1"},
	{name: "natural order", text: "chr,pos,a\nMT,1,0\nchrX,1,0\nGL2,1,0\n10,1,0\nchr2,1,0\nCHR2,2,0\n", want: "a CHR2 1 2 2 0; a 10 1 1 1 0; a chrX 1 1 1 0; a MT 1 1 1 0; a GL2 1 1 1 0"},
	{name: "European", text: "Titel\n\nChr;Pos;a\r\n1;1;0,5\r\n1;2;#N/A\r\n", want: "a 1 1 1 1 0.5"},
	{name: "row names", text: ",chr,pos,a\n1,1,5,0.5\n2,1,6,1.5\n", want: "a 1 5 6 2 1"},
	{
		name: "unusable rows", text: "chr,pos,log2,weight\n1,1,1,1\n1,2,-Inf,1\n2,3,1,0\n2,4,1,\n,5,1,1\n1,,1,1\n", want: "sample 1 1 1 1 1",
		note: "1 with a missing or infinite ratio, 2 with a zero or missing weight, 1 with no chromosome, 1 with no position",
	},
	{name: "empty sample", text: "chr,pos,a,b\n1,1,1,NA\n", want: "a 1 1 1 1 1", note: `"b" has no usable probes`},
	{name: "labels", text: "BAC library,chr,pos,a\nRP11,1,1,1\nRP13,1,2,1\n", want: "a 1 1 2 2 1", note: `did not read "BAC library"`},
	{name: "unknown samples", text: "tumour,chr,pos,log2\na,1,1,1\nb,1,1,1\n", want: "sample 1 1 1 2 1", note: "Columns.Sample"},
	{
		name: "empty bins dropped", text: "chr,pos,a,b\n1,1,-20,2\n1,2,1,2\n2,1,-20,2\n", opt: Options{EmptyBins: "drop"},
		want: "a 1 2 2 1 1; b 1 1 2 2 2; b 2 1 1 1 2", note: "2 with no reads",
	},
	{
		name: "named columns", text: "who,k,at,m,w,pos\nx,1,7,1,3,0\nx,1,8,2,1,0\n", want: "x 1 7 8 2 1.25",
		opt: Options{Columns: Columns{Sample: "who", Chromosome: "K", Position: "at", Ratios: []string{"m"}, Weight: "w"}},
	},
	{name: "chromosomes as floats", text: "chr\tpos\ta\n1.0\t1\t1\n1.00e+00\t2\t1\n１\t3\t1\n", want: "a 1 1 3 3 1"},
	{name: "typing error", text: "chr,pos,a\n1,1,1\nl,1,1\n", want: "a 1 1 1 1 1; a l 1 1 1 1", note: `took "l" for a chromosome`},
	{name: "a sample called Sample", text: "chr,pos,Sample,Control\n1,1,0.5,0.1\n", want: "Sample 1 1 1 1 0.5; Control 1 1 1 1 0.1"},
	{name: "a sample called Arm", text: "chr,pos,Arm,Leg,Remarks\n1,1,0.5,0.1,ok\n", want: "Leg 1 1 1 1 0.1", note: `did not read "Arm"`},
	{name: "ignored", text: "chr,pos,a,status\n1,1,1,fine\n", opt: Options{Columns: Columns{Ignore: []string{"status"}}}, want: "a 1 1 1 1 1"},
}

func TestShapes(t *testing.T) {
	for _, test := range shapes {
		t.Run(test.name, func(t *testing.T) {
			f, err := frame.Parse(strings.NewReader(test.text), "input")
			if err != nil {
				t.Fatal(err)
			}
			for _, data := range []any{strings.NewReader(test.text), f} {
				result := fit(t, data, test.opt)
				if got := brief(t, result); got != test.want {
					t.Errorf("from a %T, got %q, want %q", data, got, test.want)
				}
				if notes := strings.Join(result.Notes, "\n"); !strings.Contains(notes, test.note) {
					t.Errorf("from a %T, the notes are %q, without %q", data, notes, test.note)
				}
			}
		})
	}
}

func TestBadTables(t *testing.T) {
	for text, want := range map[string]string{
		"chr,pos,a\n1,1,0.5\n1,2,high\n1,3,1\n":      `line 3, column "a": "high" is not a number`,
		"chr,pos,a,b\n1,1,0.5,x\n1,2,0.5,y\n":        "Columns.Ignore",
		"chr,pos,a\n1,1.5,0.5\n":                     "whole number",
		"chr,pos,a\n1,-4,0.5\n":                      "not a position",
		"chr,pos,a\n1,1,1e300\n":                     "too large",
		"chr,start,end,a\n1,9,5,0.5\n":               "before the start",
		"chr,pos,log2,weight\n1,1,1,-1\n":            "out of range",
		"chr,pos,a,a\n1,1,1,2\n":                     `two columns are called "a"`,
		"chr,chrom,pos,a\n1,1,1,2\n":                 "could be the chromosome",
		"k,pos,a\n1,1,1\n":                           "Columns.Chromosome",
		"chr,at,a\n1,1,1\n":                          "Columns.Position",
		"chr,pos\n1,1\n":                             "Columns.Ratios",
		"chr1\t0\t10\nchr1\t10\t20\n":                "Columns.Chromosome",
		"sample,chr,pos,a,b\nx,1,1,1,1\n":            "both a sample column",
		"sample,chr,pos,log2\nx,1,1,1\n,1,2,1\n":     "no name",
		"s,chr,start,end,Segment_Mean\na,1,1,2,0":    "holds segments",
		"chr,pos,a\n":                                "no rows",
		"chr,pos,a\n1,1,NA\n":                        "no row can be used",
		"ID,chrom,start,end,n,seg.mean\na,1,1,2,2,0": "holds segments",
	} {
		if _, err := Fit(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}

func tableOf(ratios []float64) *strings.Reader {
	var text strings.Builder
	text.WriteString("chr,pos,ratio\n")
	for i, v := range ratios {
		fmt.Fprintf(&text, "1,%d,%v\n", i, v)
	}
	return strings.NewReader(text.String())
}

func TestEmptyBins(t *testing.T) {
	// The bins from 1003 to 1022 are a deletion. Elsewhere, one in every so many is empty.
	emptyEvery := func(n int) []float64 {
		y := steps(1, 0.3, 1003, 0, emptyStretch, -20, 977, 0)
		for i := 5; i < len(y); i += n {
			y[i] = -20
		}
		return y
	}
	for name, test := range map[string]struct {
		y       []float64
		opt     Options
		leftOut int
	}{
		"shallow":    {emptyEvery(10), Options{}, 198},
		"kept":       {emptyEvery(10), Options{EmptyBins: "keep"}, 0},
		"dropped":    {emptyEvery(10), Options{EmptyBins: "drop"}, 218},
		"plain":      {emptyEvery(10), Options{Lambda2: 1}, 0},
		"rare":       {emptyEvery(200), Options{}, 9},
		"wide noise": {steps(1, 12, 5000, 0), Options{}, 0},
	} {
		if got := fit(t, tableOf(test.y), test.opt).LeftOut(); got != (LeftOut{EmptyBin: test.leftOut}) {
			t.Errorf("%s: %v, want %d", name, got, test.leftOut)
		}
	}
	got := fit(t, tableOf(emptyEvery(10))).Aberrations().Samples[0].Segments
	if len(got) != 1 || got[0].Start != 1003 || got[0].End != 1022 {
		t.Errorf("the aberrations are %+v", got)
	}
}

func TestRowOrderAndShapeDoNotMatter(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(datasets.CoriellTSV()), "\n")
	header, rows := lines[0], lines[1:]
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	long := "sample,chrom,pos,log2\n"
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		long += fmt.Sprintf("Coriell.13330,%[1]s,%[2]s,%[4]s\nCoriell.05296,%[1]s,%[2]s,%[3]s\n", cells[1], cells[2], cells[3], cells[4])
	}
	for _, opt := range []Options{{}, {Lambda2: 0.1}} {
		want := fit(t, datasets.Coriell(), opt).Samples
		for _, text := range []string{header + "\n" + strings.Join(rows, "\n"), long} {
			if !reflect.DeepEqual(fit(t, strings.NewReader(text), opt).Samples, want) {
				t.Errorf("%+v: %.25q gives another result", opt, text)
			}
		}
	}
}

func TestNoBreakpointWithinOnePosition(t *testing.T) {
	p := profileOf(steps(1, 0.05, 21, 0, 19, 1))
	for i := range p.Chromosomes[0].Start {
		p.Chromosomes[0].Start[i] = i / 2
	}
	segments := fit(t, p).Samples[0].Segments
	if len(segments) != 2 || segments[0].End >= segments[1].Start {
		t.Errorf("got %+v", segments)
	}
}

func TestCompareChromosomes(t *testing.T) {
	ordered := []string{"1", "chr2", "09", "10", "23", "x", "chrY", "MT", "1_random", "GL9", "GL10", "Un"}
	for i, a := range ordered {
		for j, b := range ordered {
			if got := CompareChromosomes(a, b); (got < 0) != (i < j) || (got == 0) != (i == j) {
				t.Errorf("%s against %s: %d", a, b, got)
			}
		}
	}
}

// FuzzFit checks that any input is refused, or gives segments that tile its probes and read back.
func FuzzFit(f *testing.F) {
	for _, shape := range shapes {
		f.Add(shape.text)
	}
	f.Add(datasets.CoriellTSV()[:1500])
	f.Add("chr,pos,log2,weight\n1,1,1e50,1e-300\n1,2,1e50,1e50\n1,3,1e50,1\n1,4,0,1\n1,5,0,1\n1,6,1e-320,1\n1,7,-1e50,1\n")
	f.Fuzz(func(t *testing.T, text string) {
		result, err := Fit(strings.NewReader(text))
		if err != nil {
			return
		}
		for _, sample := range result.Samples {
			probes := 0
			for _, s := range sample.Segments {
				if probes += s.Probes; s.Probes < 1 || s.End < s.Start || !(math.Abs(s.Mean)+s.StdErr < math.Inf(1)) {
					t.Fatalf("bad segment %+v", s)
				}
			}
			isSorted := slices.IsSortedFunc(sample.Segments, func(a, b Segment) int { return CompareChromosomes(a.Chromosome, b.Chromosome) })
			if probes != sample.Probes() || !isSorted {
				t.Fatalf("%d probes, but the segments are %+v", sample.Probes(), sample.Segments)
			}
		}
		if got, want := reread(t, result).Frame().Nrow(), result.Frame().Nrow(); got != want {
			t.Fatalf("%d of %d segments read back", got, want)
		}
	})
}
