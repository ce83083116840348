package cgh

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

// The files hold one profile, as each program would write it.
func testFile(name string) string { return filepath.Join("testdata", "files", name) }

func testText(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(testFile(name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// A namedText is a file in memory.
type namedText struct {
	io.Reader
	name string
}

func (n namedText) Name() string { return n.name }

func fileOf(name, text string) namedText { return namedText{strings.NewReader(text), name} }

// requireTheSix checks that a sample starts with the six segments of that profile.
func requireTheSix(t *testing.T, sample Sample) {
	t.Helper()
	if len(sample.Segments) < 6 {
		t.Fatalf("got %+v", sample.Segments)
	}
	calls := []Call{Neutral, Gain, Neutral, Neutral, Loss, Neutral}
	for i, mean := range []float64{0.01, 0.55, 0.02, 0.01, -0.99, 0.03} {
		s := sample.Segments[i]
		if CompareChromosomes(s.Chromosome, fmt.Sprint(1+i/3)) != 0 || s.Start != []int{1, 6_000_001, 10_000_001}[i%3] || math.Abs(s.Mean-mean) > 0.05 || s.Call != calls[i] {
			t.Errorf("segment %d is %+v", i, s)
		}
		if i%3 > 0 && sample.Segments[i-1].End >= s.Start {
			t.Errorf("segment %d overlaps the one before", i)
		}
	}
}

func requireOnlyTheSix(t *testing.T, r *Result, name string) {
	t.Helper()
	if len(r.Samples) != 1 || r.Samples[0].Name != name || len(r.Samples[0].Segments) != 6 {
		t.Fatalf("got %v", r)
	}
	requireTheSix(t, r.Samples[0])
}

func requireNote(t *testing.T, r *Result, want string) {
	t.Helper()
	if notes := strings.Join(r.Notes, "\n"); !strings.Contains(notes, want) || want == "" && notes != "" {
		t.Errorf("the notes are %q, want %q", notes, want)
	}
}

var programFiles = []struct{ file, sample, note string }{
	{"clean.cnr", "clean", ""},
	{"overlapping-probes.cnr", "overlapping-probes", ""},
	{"freec_ratio.txt", "freec_ratio", "12 with a missing"},
	{"mosdepth.regions.bed", "mosdepth.regions", "read depths"},
	{"agilent-columns.tsv", "agilent-columns", "log10"},
	{"agilent-fe.txt", "agilent-fe", "12 rows of controls"},
	{"penncnv.txt", "T1", ""},
	{"gatk.denoisedCR.tsv", "T1", ""},
	{"gatk-short-header.denoisedCR.tsv", "T1", ""},
	{"ichor.correctedDepth.txt", "ichor.correctedDepth", "12 with a missing"},
	{"varscan.copynumber", "varscan", ""},
	{"nimblegen.gff", "nimblegen", ""},
}

func TestFilesOfOtherPrograms(t *testing.T) {
	for _, test := range programFiles {
		t.Run(test.file, func(t *testing.T) {
			result := fit(t, testFile(test.file))
			requireOnlyTheSix(t, result, test.sample)
			requireNote(t, result, test.note)

			text := testText(t, test.file)
			var packed bytes.Buffer
			packer := gzip.NewWriter(&packed)
			if _, err := io.WriteString(packer, text); err != nil || packer.Close() != nil {
				t.Fatal("cannot compress", err)
			}
			wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			for _, file := range []namedText{
				{&packed, test.file + ".gz"}, fileOf(test.file, wide), fileOf(test.file, strings.ReplaceAll(text, "\n", "\r")),
				{iotest.HalfReader(strings.NewReader(text)), test.file},
			} {
				requireOnlyTheSix(t, fit(t, file), test.sample)
			}
		})
	}
}

// dialects are the smallest files of each kind.
var dialects = []struct {
	file, text, want string
	opt              Options
}{
	{file: "report.csv", want: "a 1 5 9 2 0; b 1 5 5 1 1", text: "[Header]\nGSGT Version,2.0\nNum SNPs,3\n[Data]\nSNP Name,Sample ID,Sample Name,Chr,Position,B Allele Freq,Log R Ratio\n" +
		"r1,a,x,1,5,0.5,1\nr2,a,x,1,9,0.5,-1\nr3,a,x,0,0,0.5,3\nr1,b,y,1,5,0.5,1\n"},
	{file: "trio.txt", want: "a 1 5 9 2 0; b.1 1 5 9 2 1", text: "Name\tChr\tPosition\ta.GType\ta.Log R Ratio\ta.B Allele Freq\tb.1.GType\tb.1.Log R Ratio\tb.1.B Allele Freq\n" +
		"r1\t1\t5\tAA\t1\t0\tAB\t1\t0.5\nr2\t1\t9\tBB\t-1\t1\tNC\t1\t0.5\n"},
	{file: "chas.txt", want: "T1 1 5 9 2 0", text: "#%chip_type=CytoScanHD_Array\nProbeSetName\tChromosome\tPosition\tLog2Ratio (T1.cyhd.cychp)\tWeightedLog2Ratio (T1.cyhd.cychp)\nC-1\t1\t5\t1\t3\nC-2\t1\t9\t-1\t3\n"},
	{file: "apt.txt", want: "apt 1 5 9 2 0", text: "ProbeSetName\tChromosome\tPosition\tLog2Ratio\nC-1\t1\t5\t1\nC-2\t1\t9\t-1\n#%set\nProbeSetName\tChromosome\tPosition\tAllelePeaks0\nS-1\t1\t7\t2345\n"},
	{file: "a.csv", want: "T1_log2 1 5 9 2 0", text: "chr,pos,T1_log2,T1_depth,T1_call\n1,5,1,60,1\n1,9,-1,15,-1\n"},
	{file: "a.csv", want: "a 1 5 9 2 0", text: "ChrNum,pos,logFC,PValue\n1,5,1,0.5\n1,9,-1,0.1\n"},
	{file: "a.csv", want: "T1 1 5 9 2 0", text: "chr,pos,Length,T1,zscore\n1,5,60,1,8\n1,9,60,-1,-8\n"},
	{file: "a.csv", want: "a chr1 5 9 1 1", text: "Target,log2\nchr1:5-9,1\n"},
	{file: "a.csv", want: "T1 1 5 9 2 0", text: "chr,pos,T1\n1,5,1\n1,6,999\n1,7,999\n1,8,-9999\n1,9,-1\n"},
	{file: "a_segMNT.txt", want: "a_segMNT chr1 5 9 2 0", text: "CHROMOSOME\tPOSITION\tCHR_POSITION\tRATIO\tRATIO_CORRECTED\nchr1\t1\t5\t3\t1\nchr1\t2\t9\t3\t-1\n"},
	{file: "two.gff", want: "a 1 5 9 10 1; b 1 5 9 10 -1", text: "##gff-version 3\n" + strings.Repeat("1\tx\ta\t5\t9\t1\t.\t.\tk=1;l=2\n1\tx\tb\t5\t9\t-1\t.\t.\tk=1;l=2\n", 10)},
	{file: "a.tsv", want: "a 1 6 20 2 0.5", text: "Chr\tStart\tStop\tLogRatio\n1\t5\t9\t1\n1\t15\t20\t0\n"},
	{file: "a.tsv", want: "a chr1 5 9 1 3.321928", text: "locus,log10 ratio\nchr1:5-9,1\n"},
	{file: "a.counts.tsv", want: "T1 1 1 20 2 -0.2075187", text: "@HD\tVN:1.6\n@RG\tID:x\tSM:T1\nCONTIG\tSTART\tEND\tCOUNT\n1\t1\t10\t30\n1\t11\t20\t10\n"},
	{file: "a.cna.seg", want: "T1 1 1 20 2 0", text: "chr\tstart\tend\tT1.copy.number\tT1.event\tT1.logR\tT1.logR_Copy_Number\n1\t1\t10\t2\tNEUT\t1\t2\n1\t11\t20\t2\tNEUT\t-1\t2\n"},
	{file: "a.called", want: "a 1 5 29 2 0", text: "chrom\tchr_start\tchr_stop\ttumor_depth\tadjusted_log_ratio\tregion_call\traw_ratio\n1\t5\t9\t8\t1\tamp\t3\n1\t25\t29\t8\t-1\tdel\t3\n"},
	{file: "a.tsv", want: "a 1 1 5000 4 0", text: "chromosome\tposition\treferenceGCRatio\ttumorGCRatio\n1\t1\t1\t2\n1\t1001\t1\t-1\n1\t2001\t1\t0.5\n1\t3001\t1\t1\n1\t4001\t1\t1\n"},
	{file: "a.tn.tsv", want: "T1 1 1 20 2 0", text: "contig\tstart\tstop\tname\tT1\timproper_pairs\n1\t0\t10\tt1\t1\t4\n1\t10\t20\tt2\t-1\t0\n"},
	{file: "a.txt", want: "a 1 5 29 2 -0.2075187", text: "chrom\tstart\tend\tlength\tname\t%gc\tmean_coverage\tnormalized_coverage\n1\t5\t9\t5\tA\t0.4\t30\t1.5\n1\t25\t29\t5\tA\t0.5\t10\t0.5\n"},
	{file: "a_bins.bed", want: "a_bins 1 1 20 2 0", text: "chr\tstart\tend\tid\tratio\tzscore\n1\t1\t10\t1:1-10\t1\t3\n1\t11\t20\t1:11-20\t-1\t-3\n"},
	{file: "a.txt", want: "a chr1 5 9 1 3.321928", text: "FeatureNum\tSystematicName\tLogRatio\n1\tchr1:000000005-000000009\t1\n"},
	{file: "a.txt", want: "a 1 5 9 1 3.321928", text: "Chr\tStart\tStop\tLog Ratio\tg Mean Signal\n1\t5\t9\t1\t300\n"},
	{file: "a.txt", want: "a 1 5 9 1 1", text: "FeatureNum\tChr\tStart\tStop\tLogRatio\n1\t1\t5\t9\t1\n", opt: Options{Scale: "log2"}},
	{file: "a.csv", want: "a.log10 1 5 5 1 3.321928; b.log10 1 5 5 1 0", text: "chr,pos,a.log10,b.log10\n1,5,1,0\n"},
	{file: "a.csv", want: "a 1 1 20 2 0", text: "chr,start,end,reads,valid,cor.gc,cor.map,copy\n1,1,10,30,TRUE,2,2,1\n1,11,20,8,TRUE,0.5,0.5,-1\n"},
	{file: "a.targetcoverage.cnn", want: "a.targetcoverage 1 1 20 2 -0.2075187", text: "chromosome,start,end,gene,depth,log2\n1,0,10,A,30,4.9\n1,10,20,A,10,3.3\n"},
	{file: "a.bed", want: "a 1 1 11000000 3 0", text: "1\t0\t5000000\t0\n1\t5000000\t10000000\t0\n1\t10000000\t11000000\t0\n"},
	{file: "qdnaseq.tsv", want: "T1 1 1 20 2 0", text: "feature\tchromosome\tstart\tend\tT1\n1:1-10\t1\t1\t10\t1\n1:11-20\t1\t11\t20\t-1\n"},
	{file: "a.tsv", want: "T1 1 2 20 2 0", text: "chr\tstart\tend\tT1\n1\t1\t10\t1\n1\t11\t20\t-1\n", opt: Options{Columns: Columns{ZeroBased: true}}},
	{file: "a.regions.bed", want: "a.regions 1 1 20 2 -0.2075187", text: "1\t0\t10\tMYC\t30\n1\t10\t20\tMYC\t10\n"},
	{file: "a.wig", want: "a 1 1 15 2 0; a 2 7 7 1 1", text: "track type=wiggle_0\nfixedStep chrom=1 start=1 step=10 span=5\n1\n-1\nvariableStep chrom=2\n7 1\n"},
	{file: "LogR.txt", want: "S1 1 5 9 2 0", text: "chrs\tpos\tS1\nSNP1\t1\t5\t1\nSNP2\t1\t9\t-1\n"},
	{file: "a.csv", want: "BaF3 1 5 9 2 0", text: "chr,pos,BaF3,BaF3_BAF,alt_count\n1,5,1,0.5,3\n1,9,-1,0.5,4\n"},
	{file: "a.csv", want: "a 1 5 9 2 0", text: "chr,pos,copy number\n1,5,4\n1,9,1\n"},
	{file: "a.csv", want: "T1 1 5 9 2 0", text: "chr,pos,T1\n1,5,2\n1,7,-1\n1,9,0.5\n", opt: Options{Scale: "ratio"}},
	{file: "a.txt", want: "a 1 5 5 1 0.5", text: "Chromosome\tStart\tRatio\tMedianRatio\n1\t5\t0.5\t1\n", opt: Options{Scale: "log2"}},
}

func TestDialects(t *testing.T) {
	for _, test := range dialects {
		result, err := Fit(fileOf(test.file, test.text), test.opt)
		if err != nil {
			t.Errorf("%q: %v", test.text, err)
		} else if got := brief(t, result); got != test.want {
			t.Errorf("%q: got %q, want %q", test.text, got, test.want)
		}
	}
}

func TestRefusalsNameTheWayOut(t *testing.T) {
	around := func(level, spread float64) string {
		var text strings.Builder
		text.WriteString("chr,pos,T1\n")
		for i := range 100 {
			fmt.Fprintf(&text, "1,%d,%v\n", i+1, level+spread*math.Sin(float64(i)))
		}
		return text.String()
	}
	for text, want := range map[string]string{
		testText(t, "geo_series_matrix.txt"): "no positions: they are in the table of its platform, GPL0",
		testText(t, "segments.cns"):          "holds segments",
		testText(t, "ascat.segments.txt"):    "holds segments",
		testText(t, "mosdepth.regions.bed"):  `Options.Scale = "depth"`, // without its name, a bedGraph
		around(1, 0.2):                       "linear ratios",
		around(0.5, 0.5):                     "B-allele",

		strings.Replace(around(0.5, 0.1), "\n1,", "\n2,", 50): "B-allele",

		"FeatureNum,Chr,Start,Stop,LogRatio\n1,1,5,9,0.1\n":                   `Options.Scale = "log10"`,
		"chr,pos,CN\n1,1,0.2\n1,2,-0.3\n":                                     "is negative",
		"chr,pos,T1,GC\n1,1,0.2,0.1\n1,2,0.1,-0.3\n":                          "no GC content",
		"chr,start,end,Major_Copy_Number,Minor_Copy_Number\n1,1,9,2,1\n":      "holds segments",
		"1\t0\t6000000\t0\n1\t6000000\t9000000\t1\n1\t9000000\t20000000\t0\n": "holds segments",
		"chr,pos,T1.B Allele Freq\n1,1,0.5\n":                                 "are not ratios",
		"@HD\tVN:1\nCONTIG\tPOSITION\tREF_COUNT\tALT_COUNT\n1\t1\t5\t6\n":     "counts of alleles",
		"#CHR\tPOS\tCount_A\tCount_C\tGood_depth\n1\t1\t5\t6\t11\n":           "counts of alleles",
		"Name\tT1.Log R Ratio\nrs1\t0.1\n":                                    "no positions",
		"TYPE\ttext\nFEPARAMS\tProtocol_Name\nDATA\tCGH\n":                    "cut short",
		"fixedStep chrom=1 start=1 step=0\n1\n":                               "step and span",
		"fixedStep chrom=1 start=1\n1\n2\nhigh\n3\n":                          "line 4",
		"chr,pos,depth\n1,1,-3\n":                                             "is negative",
		"##fileformat=VCFv4.2\n#CHROM\tPOS\n1\t5\n":                           "not probes",
	} {
		if _, err := Fit(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %v, want an error with %q", text, err, want)
		}
	}
	// A gained chromosome may have no ratio below 0, and a plain fit takes what it is given.
	requireNote(t, fit(t, strings.NewReader(around(0.58, 0.1))), "if these are not log2")
	requireNote(t, fit(t, strings.NewReader(around(30, 3)), Options{Lambda2: 1}), "if these are not log2")
	requireNote(t, fit(t, strings.NewReader(around(1, 0.2)), Options{Scale: "log2"}), "")
}

func TestSegmentsOfOtherPrograms(t *testing.T) {
	for text, want := range map[string]string{
		"sample\tchr\tstartpos\tendpos\tnMajor\tnMinor\na\t1\t1\t9\t2\t1\na\t2\t1\t9\t0\t0\n":                                     "a 1 1 9 NA 0.5849625; a 2 1 9 NA -5",
		"@HD\tVN:1.5\n@RG\tID:x\tSM:a\nCONTIG\tSTART\tEND\tNUM_POINTS_COPY_RATIO\tMEAN_LOG2_COPY_RATIO\tCALL\n1\t1\t9\t3\t1\t+\n": "a 1 1 9 3 1",
		"ID\tchrom\tstart\tend\tnum.mark\tseg.median.logR\tcopy.number\tcall\na\t1\t1\t9\t3\t0.5\t3\tGAIN\n":                      "a 1 1 9 3 0.5",
		"sample\tchr\tstart\tend\tevent\tcopy.number\tbins\tmedian\na\t1\t1\t9\tGAIN\t3\t3\t0.5\n":                                "a 1 1 9 3 0.5",
		"chromosome\tstart.pos\tend.pos\tBf\tdepth.ratio\tN.ratio\tCNt\tA\tB\n1\t1\t9\t0.4\t2\t3\t4\t3\t1\n":                      "in 1 1 9 3 1",
		"chrom\tseg\tnum.mark\tnhet\tcnlr.median\tmafR\tstart\tend\ttcn.em\n1\t1\t3\t1\t0.5\t0.1\t1\t9\t3\n":                      "in 1 1 9 3 0.5",
		"chromosome\tstart\tend\tcopyNumber\tbafCount\tbaf\tdepthWindowCount\n1\t1\t9\t4\t2\t0.5\t3\n":                            "in 1 1 9 3 1",
		"#chromosome\tstart\tend\tcopyNumber\tbafCount\n1\t1\t9\t4\t2\n":                                                          "in 1 1 9 NA 1",
		"X,chr,startpos,endpos,LogR,nMaj1_A\n1,1,1,9,0.5,2\n2,2,1,9,0,1\n":                                                        "in 1 1 9 NA 0.5; in 2 1 9 NA 0",
		"sample,chr,start,end,nA,nB\na,1,1,9,3,1\n":                                                                               "a 1 1 9 NA 1",
		"sample,chr,start,end,nMajor,nMinor,logR\na,1,1,9,3,1,0.4\n":                                                              "a 1 1 9 NA 0.4",
		"chr1\t0\t9\t0.5\ta\tgain\n": "a chr1 1 9 NA 0.5", // the BED of earlier versions
		"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\n1\t4\t.\tN\t<DEL>\t.\t.\tEND=9\tGT:CN\t0/1:1\n": "a 1 5 9 NA -1",
		"ID,chrom,start,end,n,mean\na,1,1,9,NA,0\na,1,9,20,NA,1\n":                                                                       "a 1 1 8 NA 0; a 1 9 20 NA 1",
	} {
		if got, err := readSEGText(t, text); err != nil || brief(t, got) != want {
			t.Errorf("%q: got %v, %v, want %q", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		testText(t, "clean.cnr"):                                        "segment them first",
		testText(t, "agilent-columns.tsv"):                              "segment them first",
		testText(t, "nimblegen.gff"):                                    "segment them first",
		written(t, fit(t, testFile("genes.cnr")), "genes"):              "table of genes",
		"sample,chr,start,end,state\na,1,1,9,2\na,2,1,9,3\na,3,1,9,2\n": "copy numbers",
		"sample,chr,start,end,BAF\na,1,1,9,0.5\n":                       "are not ratios",
		"ID,chrom,start,end,seg.mean\n" + func() (rows string) {
			for i := range 22 {
				rows += fmt.Sprintf("a,%d,1,9,%v\n", i+1, 0.9+float64(i)/100)
			}
			return rows
		}(): "linear ratios",
	} {
		if _, err := readSEGText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %v, want an error with %q", text, err, want)
		}
	}
	for file, name := range map[string]string{"ascat.segments.txt": "T1", "segments.cns": "segments"} {
		result, err := ReadSEG(testFile(file))
		if err != nil {
			t.Fatal(err)
		}
		requireOnlyTheSix(t, result, name)
	}
}

func TestEveryFormatReadsBack(t *testing.T) {
	for _, file := range []string{"male.cnr", "genes.cnr", "position-zero.tsv"} {
		result := fit(t, testFile(file), Options{Purity: 1})
		want := written(t, result, "bed")
		for _, format := range []string{"seg", "cns", "bed", "vcf", "tsv", "csv"} {
			back, err := ReadSegments(t.Context(), fileOf(result.Samples[0].Name+".txt", written(t, result, format)), Options{})
			if err == nil {
				back, err = back.Called(Options{Purity: 1})
			}
			if err != nil {
				t.Fatalf("%s as %s: %v", file, format, err)
			}
			if got := written(t, back, "bed"); got != want {
				t.Errorf("%s as %s: got\n%s\nwant\n%s", file, format, got, want)
			}
			if _, err := Fit(strings.NewReader(written(t, result, format))); err == nil || !strings.Contains(err.Error(), "not probes") {
				t.Errorf("%s as %s was taken for probes: %v", file, format, err)
			}
		}
	}
}

func TestNoPositionIsWrittenBelowOne(t *testing.T) {
	result := &Result{Samples: []Sample{{Profile: Profile{Name: "a"}, Segments: []Segment{
		{Chromosome: "1", Start: 0, End: 0}, {Chromosome: "1", Start: 1, End: 9}, {Chromosome: "2", Start: 0, End: 9},
	}}}}
	if got, want := brief(t, result), "a 1 1 1 NA 0; a 1 2 9 NA 0; a 2 1 9 NA 0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := brief(t, fit(t, testFile("position-zero.tsv"))); !strings.HasPrefix(got, "T1 1 1 5900000 ") {
		t.Errorf("got %q", got)
	}
}

func TestMarkersHoldEveryProbeAndSegmentEnd(t *testing.T) {
	var markers Markers
	for _, text := range []string{"chr10 0 10 0\nchr2 0 10 0\nchr2 10 20 0\n", "2 10 20 0\n2 4 8 0\n"} {
		markers.Add(fit(t, strings.NewReader(text)).Samples[0])
	}
	var got strings.Builder
	want := "Marker Name\tChromosome\tMarker Position\n"
	for _, marker := range []string{"chr2:1", "chr2:5", "chr2:11", "chr2:20", "chr10:1", "chr10:10"} {
		want += marker + "\t" + strings.Replace(marker, ":", "\t", 1) + "\n"
	}
	if err := markers.Write(&got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, got.String())
	}
}

func TestMergeJoinsTheChromosomesOfASample(t *testing.T) {
	var parts []*Result
	for _, file := range []string{"part-chr2.seg", "part-chr1.seg"} {
		part, err := ReadSEG(testFile(file))
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, part)
	}
	merged, err := Merge(parts[0], nil, parts[1])
	if err != nil || len(parts[0].Samples[0].Segments) != 3 {
		t.Fatal(err, parts)
	}
	requireOnlyTheSix(t, merged, "T1")
	if _, err := Merge(merged, parts[0]); err == nil {
		t.Error("a chromosome was merged twice")
	}
}

// FuzzFormats checks that no reader panics, and that what is read can be written.
func FuzzFormats(f *testing.F) {
	for _, dialect := range dialects {
		f.Add(dialect.file, dialect.text)
	}
	for _, test := range programFiles {
		f.Add(test.file, testText(f, test.file)[:800])
	}
	for _, text := range annotations {
		f.Add("genes", text)
	}
	f.Add("a.vcf", written(f, fit(f, testFile("clean.cnr")), "vcf"))
	f.Add("a.bed", written(f, fit(f, testFile("clean.cnr")), "bed"))
	f.Fuzz(func(t *testing.T, file, text string) {
		genes, _ := ReadGenes(fileOf(file, text))
		_, _ = ReadBands(fileOf(file, text))
		if result, err := Fit(fileOf(file, text), Options{Centre: true, Purity: 0.5}); err == nil {
			written(t, result, "tsv")
			result.Genes()
		}
		if result, err := ReadSegments(t.Context(), fileOf(file, text), Options{}); err == nil {
			if result, err = result.Called(Options{Centre: true, Genes: genes}); err != nil {
				t.Fatal(err)
			}
			written(t, result, "bed")
			result.Genes()
		}
	})
}
