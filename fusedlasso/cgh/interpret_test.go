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
)

func called(t *testing.T, r *Result, opt Options) *Result {
	t.Helper()
	r, err := r.Called(opt)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// wholeChromosomes has a segment for each chromosome and level, but none for a level of NaN.
func wholeChromosomes(names string, levels ...float64) *Result {
	sample := Sample{Profile: Profile{Name: "a"}}
	for i, name := range strings.Fields(names) {
		if !math.IsNaN(levels[i]) {
			sample.Segments = append(sample.Segments, Segment{Chromosome: name, Start: 1, End: 100, Probes: 100, Mean: levels[i]})
		}
	}
	return &Result{Samples: []Sample{sample}}
}

func callsOf(segments []Segment) string {
	var calls []string
	for _, s := range segments {
		calls = append(calls, s.Call.String())
	}
	return strings.Join(calls, " ")
}

func TestSex(t *testing.T) {
	none := math.NaN()
	for name, test := range map[string]struct {
		x, y             float64
		opt              Options
		sex, calls, note string
	}{
		"male":                       {-1, -1, Options{}, male, "neutral neutral", "looks male"},
		"male, as CNVkit has Y":      {-1, 0, Options{}, male, "neutral neutral", "looks male"},
		"male on an array":           {-0.55, 1.7, Options{}, male, "neutral neutral", "X is normal at -0.55"},
		"female":                     {0, -9, Options{}, female, "neutral neutral", "looks female"},
		"female against male":        {0.9, -2, Options{}, female, "neutral neutral", "against a male reference"},
		"matched":                    {0, 0, Options{}, "", "neutral neutral", ""},
		"low X, and no Y measured":   {-1, none, Options{}, "", "loss", "Options.Sex"},
		"low X, and no Y found":      {-1, -9, Options{}, "", "loss loss", "has lost an X"},
		"low X, female reference":    {-1, none, Options{ReferenceSex: female}, male, "neutral", "looks male"},
		"a woman's loss of X":        {-1, -9, Options{Sex: female}, female, "loss neutral", "reference"},
		"a man's loss of Y":          {-1, -9, Options{Sex: male}, male, "neutral loss", "reference"},
		"a man's loss of Y, matched": {0, -1, Options{Sex: male, ReferenceSex: male}, male, "neutral loss", ""},
		"XXY":                        {0, -1, Options{Sex: male}, male, "gain neutral", "reference to be female"},
		"a flattened male":           {-0.25, none, Options{}, "", "loss", "looks male"},
		"a flattened male, as told":  {-0.25, none, Options{Sex: male}, male, "neutral", "X is normal at -0.25"},
		"a man's faint gain of X":    {-0.6, -1, Options{}, male, "gain neutral", "X is normal at -1.00"},
		"a woman's faint loss of X":  {0.73, -6.5, Options{}, female, "loss neutral", "X is normal at 1.00"},
		"as autosomes":               {-1, -1, Options{Sex: "none"}, "", "loss loss", ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := called(t, wholeChromosomes("1 2 chrX Y", 0, 0, test.x, test.y), test.opt)
			if s := r.Samples[0]; s.Sex != test.sex || callsOf(s.Segments[2:]) != test.calls {
				t.Errorf("got %q, with the calls %s", s.Sex, callsOf(s.Segments[2:]))
			}
			requireNote(t, r, test.note)
		})
	}
	numbered := wholeChromosomes("21 22 23 24", 0, 0, -1, -1)
	for sex, want := range map[string]string{"": "loss loss", male: "neutral neutral"} {
		if got := callsOf(called(t, numbered, Options{Sex: sex}).Samples[0].Segments[2:]); got != want {
			t.Errorf("23 and 24 of the sex %q are %s", sex, got)
		}
	}
	result := fit(t, testFile("male.cnr"))
	requireTheSix(t, result.Samples[0])
	if got := callsOf(result.Samples[0].Segments[6:]); got != "neutral neutral" {
		t.Errorf("X and Y are %s", got)
	}
	requireNote(t, called(t, result, Options{Sex: "none"}), "")
}

func TestCentring(t *testing.T) {
	off := fit(t, testFile("off-centre.cnr"))
	requireNote(t, off, "Options.Centre")
	before := slices.Clone(off.Samples[0].Chromosomes[0].Log2)
	for _, centred := range []*Result{fit(t, off, Options{Centre: true}), called(t, off, Options{Centre: true})} {
		requireOnlyTheSix(t, centred, "off-centre")
		if len(centred.Notes) != 1 || math.Abs(before[0]-centred.Samples[0].Chromosomes[0].Log2[0]-0.31) > 0.03 {
			t.Errorf("the probes did not move with their segments, or the notes are wrong: %q", centred.Notes)
		}
	}
	if !slices.Equal(before, off.Samples[0].Chromosomes[0].Log2) || off.Samples[0].Segments[0].Call != Gain {
		t.Error("the input has changed")
	}
	requireNote(t, called(t, wholeChromosomes("1 1 1", 0.3, 0.9, 0.3), Options{}), "unless all of its one chromosome")
	requireNote(t, called(t, wholeChromosomes("1 1 1", 0.6, 0, 0.6), Options{}), "")
	requireNote(t, called(t, wholeChromosomes("1 2", 0.6, -1), Options{}), "unless only its changes are listed")
	// Most of this genome is gained, but by different amounts.
	if got := called(t, wholeChromosomes("1 2 3 4 5", 0.1, 0.1, 0.5, 0.9, 1.3), Options{Centre: true}).Samples[0].Segments[0].Mean; got != 0 {
		t.Errorf("the commonest level is at %v", got)
	}
}

func TestGCCorrection(t *testing.T) {
	// The gained chromosome is also the one rich in GC.
	simulate := func(bias float64) Profile {
		random := rand.New(rand.NewPCG(1, 2))
		p := Profile{Name: "a"}
		for k, level := range []float64{0, 0, 0.5} {
			c := Chromosome{Name: fmt.Sprint(k + 1)}
			for i := range 1000 {
				gc := 0.4 + level/5 + 0.06*math.Sin(float64(i)/40) + 0.03*random.NormFloat64()
				c.Start, c.GC = append(c.Start, i+1), append(c.GC, gc)
				c.Log2 = append(c.Log2, level+bias*(4*(gc-0.42)-20*(gc-0.42)*(gc-0.42))+0.1*random.NormFloat64())
			}
			c.End, c.GC[7] = c.Start, math.NaN()
			p.Chromosomes = append(p.Chromosomes, c)
		}
		return p
	}
	biased := simulate(1)
	result := fit(t, biased)
	requireNote(t, result, "bias by GC content")
	s := result.Samples[0]
	if len(s.Segments) != 3 || math.Abs(s.Segments[2].Mean-s.Segments[0].Mean-0.5) > 0.04 || s.Noise > 0.11 {
		t.Errorf("got noise %v and %+v", s.Noise, s.Segments)
	}
	for _, test := range []struct {
		bias float64
		opt  Options
	}{{0, Options{}}, {1, Options{NoGCCorrection: true}}, {1, Options{Lambda2: 1}}} {
		p := simulate(test.bias)
		if !slices.Equal(fit(t, p, test.opt).Samples[0].Chromosomes[0].Log2, p.Chromosomes[0].Log2) {
			t.Errorf("%+v: the ratios were corrected", test)
		}
	}
	if !slices.Equal(biased.Chromosomes[0].Log2, simulate(1).Chromosomes[0].Log2) {
		t.Error("the input has changed")
	}
	// From a table, with a bin that is left out.
	text := "chr,pos,gc,log2\n1,0,0.4,-20\n"
	for i, gc := range biased.Chromosomes[0].GC {
		text += fmt.Sprintf("1,%d,%v,%v\n", i+1, 100*gc, biased.Chromosomes[0].Log2[i])
	}
	requireNote(t, fit(t, strings.NewReader(text), Options{EmptyBins: "drop"}), "bias by GC content")
}

func TestCopiesUndoTheMixture(t *testing.T) {
	for _, purity := range []float64{0.15, 0.6, 1} {
		for _, ploidy := range []float64{2, 3.2} {
			ratio := func(copies, normal float64) float64 {
				return math.Log2((purity*copies + (1-purity)*normal) / (purity*ploidy + (1-purity)*2))
			}
			r := wholeChromosomes("1 2 3 4 5 X", ratio(1, 2), ratio(2, 2), ratio(3, 2), ratio(4, 2), ratio(9, 2), ratio(2, 1))
			segments := called(t, r, Options{Purity: purity, Ploidy: ploidy, Sex: male, ReferenceSex: female}).Samples[0].Segments
			for i, want := range []int{1, 2, 3, 4, 9, 2} {
				if segments[i].Copies != want {
					t.Errorf("purity %v, ploidy %v: %d copies, want %d", purity, ploidy, segments[i].Copies, want)
				}
			}
			want := map[float64]string{2: "loss neutral gain gain amplification gain", 3.2: "loss loss neutral gain amplification neutral"}[ploidy]
			if got := callsOf(segments); got != want {
				t.Errorf("purity %v, ploidy %v: %s", purity, ploidy, got)
			}
		}
	}
	for _, opt := range []Options{{Purity: 60}, {Purity: math.NaN()}, {Ploidy: -1}, {Sex: "m"}, {ReferenceSex: "none"}, {Scale: "ln"}} {
		if opt.Validate() == nil {
			t.Errorf("%+v passed", opt)
		}
	}
}

func geneRows(genes []GeneCall) (rows []string) {
	for _, g := range genes {
		rows = append(rows, fmt.Sprintf("%s %d %s %s %d %d", g.Name, g.Probes, g.callText(), g.cutText(), g.Lost, g.Gained))
	}
	return rows
}

func TestGenesOfTheGeneColumn(t *testing.T) {
	result := fit(t, testFile("genes.cnr"))
	genes := result.Samples[0].Genes()
	want := []string{"G1A 60 neutral no 0 0", "G1B 40 gain no 0 40", "G1C 30 neutral no 0 0", "G1D 30 neutral no 0 0", "G2A 80 loss yes 20 0", "G2B 80 loss yes 20 0"}
	if got := geneRows(genes); !slices.Equal(got, want) || math.Abs(genes[1].Mean-0.55) > 0.01 {
		t.Errorf("got %q, and a mean of %v", got, genes[1].Mean)
	}
	if header, _, _ := strings.Cut(written(t, result, "genes.csv"), "\n"); header != strings.Join(result.Genes().Names(), ",") || result.Genes().Nrow() != 6 {
		t.Errorf("the file has the columns %s, and the frame is\n%v", header, result.Genes())
	}
}

// Each has the genes A, in a gain, B, cut by the start of a loss, and C, which is not measured.
var annotations = []string{
	"track name=genes\n1\t7000000\t7100000\tA\t0\t+\n1\t7200000\t7300000\tA\t0\t+\n2\t5900000\t6100000\tB\t0\t-\n3\t0\t10\tC\t0\t+\n",
	"#!genome-build x\nchr1\ts\tgene\t7000001\t7300000\t.\t+\t.\tgene_id \"1\"; gene_name \"A\";\nchr1\ts\texon\t7000001\t7000100\t.\t+\t.\tgene_id \"1\"; gene_name \"A\";\n" +
		"chr2\ts\texon\t5900001\t6100000\t.\t-\t.\tgene_id \"B\";\nchr3\ts\tgene\t1\t10\t.\t+\t.\tgene_id \"3\"; gene_name \"C\";\n",
	"##gff-version 3\nNC_000001.11\ts\tregion\t1\t9000000\t.\t+\t.\tID=r;Name=1\nNC_000001.11\ts\tgene\t7000001\t7300000\t.\t+\t.\tID=g1;Name=A\n###\n" +
		"2\ts\tncRNA_gene\t5900001\t6100000\t.\t-\t.\tID=g2;Name=B\n2\ts\tmRNA\t5900001\t6100000\t.\t-\t.\tID=t;Name=B-201\n3\ts\tgene\t1\t10\t.\t+\t.\tID=C\n",
	"A\tNM_1\tchr1\t+\t7000000\t7300000\t0\t0\t1\t7000000,\t7300000,\nB\tNM_2\tchr2\t-\t5900000\t6100000\t0\t0\t1\t5900000,\t6100000,\nC\tNM_3\tchr3\t+\t0\t10\t0\t0\t1\t0,\t10,\n",
	"@HD\tVN:1.0\nchr1\t7000001\t7300000\t+\tA\nchr2\t5900001\t6100000\t-\tB\nchr3\t1\t10\t+\tC\n",
	"gene,chrom,start,end\nC,3,0,10\nB,2,5900000,6100000\nA,1,7000000,7300000\n",
}

func TestGenesOfAnAnnotation(t *testing.T) {
	result := fit(t, testFile("genes.cnr"))
	for _, text := range annotations {
		genes, err := ReadGenes(strings.NewReader(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		sample := called(t, result, Options{Genes: genes}).Samples[0]
		want := []string{"A 3 gain no 0 3", "B 2 loss yes 1 0", "C 0 NA NA 0 0"}
		if got := geneRows(sample.Genes()); !slices.Equal(got, want) || genes[0].Start != 7_000_001 || genes[0].End != 7_300_000 {
			t.Errorf("%q: got %q from %v", text, got, genes)
		}
		var listed [][]string
		for _, s := range sample.Segments {
			listed = append(listed, s.Genes)
		}
		if !reflect.DeepEqual(listed, [][]string{nil, {"A"}, nil, {"B"}, {"B"}, nil}) {
			t.Errorf("%q: the segments list %q", text, listed)
		}
	}
	requireNote(t, called(t, result, Options{Genes: []Gene{{"A", "9", 1, 2}}}), "no gene lies in a segment")
	if genes, err := ReadGenes(strings.NewReader("1\t0\t10\tU6\n1\t9000000\t9000010\tU6\n")); err != nil || len(genes) != 2 {
		t.Errorf("two distant genes of one name are %v, %v", genes, err)
	}
	for text, want := range map[string]string{"1\t0\t10\n": "names in column 4", "chr,start,end,gene\n,0,10,A\n": "chromosome is missing"} {
		if _, err := ReadGenes(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestTheTumourLosesCDKN2A(t *testing.T) {
	sample := fit(t, datasets.TumourCNR(), Options{Purity: 0.35}).Samples[0]
	copies := map[string]int{}
	for _, g := range sample.Genes() {
		copies[g.Name] = g.Copies
	}
	if sample.Name != "p2-20_1" || sample.Sex != female || copies["CDKN2A"] != 0 || copies["PTEN"] != 1 || copies["EGFR"] != 2 {
		t.Errorf("%s, %s, has %d CDKN2A, %d PTEN and %d EGFR", sample.Name, sample.Sex, copies["CDKN2A"], copies["PTEN"], copies["EGFR"])
	}
	bands, err := ReadBands(datasets.BandsHG19())
	if err != nil || len(bands) != 862 || bands[0] != (Band{"p36.33", "chr1", 1, 2_300_000, "gneg"}) {
		t.Errorf("got %d bands, %v", len(bands), err)
	}
	if _, err := ReadBands(strings.NewReader("1\t0\t10\tA\t5\n")); err == nil {
		t.Error("BED was read as bands")
	}
}

func TestCallsThatMayBeNoiseGetAWarning(t *testing.T) {
	for lone, want := range map[string]string{"0.5": "1 call that may be noise", "0.1": ""} {
		text := "chr,pos,a\n"
		for i, v := range steps(1, 0.1, 100, 0) {
			text += fmt.Sprintf("1,%d,%v\n", 100*i+1, v)
		}
		requireNote(t, fit(t, strings.NewReader(text+"1,90000000,"+lone+"\n")), want)
	}
}
