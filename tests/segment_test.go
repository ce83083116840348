package tests

import (
	"errors"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

const segHeader = "ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean\n"

// steppedBedGraph has ten bins at 0 and then ten at level.
func steppedBedGraph(level float64) string {
	var text strings.Builder
	for i := range 20 {
		fmt.Fprintf(&text, "chr1\t%d\t%d\t%v\n", 100*i, 100*i+100, level*float64(i/10))
	}
	return text.String()
}

func steppedSEG(sample string, level float64) string {
	return fmt.Sprintf("%[1]s\tchr1\t1\t1000\t10\t0\n%[1]s\tchr1\t1001\t2000\t10\t%[2]v\n", sample, level)
}

func requirePNG(t *testing.T, path string) {
	t.Helper()
	if size, err := png.DecodeConfig(strings.NewReader(readFile(t, path))); err != nil || size.Width < 500 {
		t.Errorf("%s: %+v, %v", path, size, err)
	}
}

func filesIn(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestSegmentExample(t *testing.T) {
	dir := t.TempDir()
	plot := filepath.Join(dir, "coriell.png")
	got := fusepath(t, "segment", "--example", "coriell", "--plot", plot)
	seg := got.succeeded(t)
	if !strings.HasPrefix(seg, segHeader) || !strings.Contains(seg, "Coriell.05296\t10\t65000\t110000\t41\t0.5002097\n") {
		t.Errorf("got\n%s", seg)
	}
	if !strings.Contains(got.stderr, "Snijders") || strings.Count(got.stderr, "left out") != 1 {
		t.Errorf("standard error has %q", got.stderr)
	}
	requirePNG(t, plot)

	piped := exec.Command(binary(t, "fusepath"), "segment", "-")
	piped.Stdin = strings.NewReader(datasets.CoriellTSV())
	if execute(t, piped).succeeded(t) != seg {
		t.Error("standard input gives another result")
	}
	score := fusepath(t, "compare", writeFile(t, dir, "a.seg", seg), writeFile(t, dir, "b.seg", seg), "--tolerance", "0").succeeded(t)
	if !strings.Contains(score, "F1 1.000") {
		t.Errorf("against itself it scores %s", score)
	}
}

func TestSegmentPlainFit(t *testing.T) {
	input := writeFile(t, t.TempDir(), "s.bedgraph", steppedBedGraph(2))
	// Each side moves by lambda2 over its ten probes, and lambda1 is a soft threshold.
	got := fusepath(t, "segment", input, "--lambda2", "1", "--lambda1", "0.5").succeeded(t)
	if want := segHeader + steppedSEG("s", 1.4); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSegmentFinishesPastABadFile(t *testing.T) {
	dir := t.TempDir()
	out, report := filepath.Join(dir, "out.seg"), filepath.Join(dir, "out.html")
	got := fusepath(t, "segment", "-o", out, "--report", report,
		writeFile(t, dir, "a.bedgraph", steppedBedGraph(1)),
		writeFile(t, dir, "bad.csv", "chr,pos,x\n1,1,0.5\n1,2,high\n1,3,0.5\n"),
		writeFile(t, dir, "a.txt", steppedBedGraph(-1)))
	if got.status != 1 || !strings.Contains(got.stderr, "bad.csv: line 3") || !strings.Contains(got.stderr, "1 of 3 files") {
		t.Errorf("got %+v", got)
	}
	if got, want := readFile(t, out), segHeader+steppedSEG("a", 1)+steppedSEG("a_2", -1); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if !strings.Contains(readFile(t, report), "bad.csv") {
		t.Error("the report does not mention the bad file")
	}
}

func TestSegmentWritesACNSForEachSample(t *testing.T) {
	dir := t.TempDir()
	input := writeFile(t, t.TempDir(), "in.csv", "chr,pos,../a,A,a\n1,1,0.1,0.2,0.3\n")
	fusepath(t, "segment", input, "-o", filepath.Join(dir, "x.cns")).succeeded(t)
	fusepath(t, "segment", input, "-o", filepath.Join(dir, "y.cns"), "--sample", "A").succeeded(t)
	if got, want := filesIn(t, dir), []string{"x..._a.cns", "x.A.cns", "x.a_2.cns", "y.cns"}; !slices.Equal(got, want) {
		t.Errorf("wrote %q, want %q", got, want)
	}
}

func TestSegmentRefusalsChangeNothing(t *testing.T) {
	dir := t.TempDir()
	good, bad := writeFile(t, dir, "good.tsv", steppedBedGraph(1)), writeFile(t, dir, "bad.tsv", "")
	old := writeFile(t, dir, "old.seg", "old")
	for want, args := range map[string][]string{
		"either files":        {"-o", old},
		"only --example":      {"--example", "other"},
		"it is empty":         {bad, "-o", old},
		"2 of 2 files":        {bad, bad, "-o", old},
		"replace the input":   {good, "-o", good},
		"no folder":           {good, "-o", old, "--plot", filepath.Join(dir, "absent", "a.png")},
		"gif":                 {good, "-o", old, "--plot", filepath.Join(dir, "a.gif")},
		"use seg":             {good, "-o", filepath.Join(dir, "a.doc")},
		"give lambda2":        {good, "--lambda1", "1"},
		"not negative":        {good, "--lambda2", "-1"},
		"must rise":           {good, "--loss", "0.5"},
		`chromosome "9"`:      {good, "-o", old, "--plot", filepath.Join(dir, "a.png"), "--region", "9"},
		"only -o":             {good, "--report", "-"},
		"needs --plot":        {good, "--region", "1"},
		`sample called "x"`:   {good, "-o", old, "--sample", "x"},
		"holds one sample":    {"--example", "coriell", "--format", "cns"},
		"read only once":      {"-", "-"},
		`no column "missing"`: {good, "--weight-column", "missing"},
	} {
		if got := fusepath(t, append([]string{"segment"}, args...)...); got.status == 0 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%q: got %+v, want an error with %q", args, got, want)
		}
	}
	if readFile(t, old) != "old" || readFile(t, good) != steppedBedGraph(1) || len(filesIn(t, dir)) != 3 {
		t.Errorf("the files have changed: %q", filesIn(t, dir))
	}
}

func TestCtrlCWhileWaitingForInput(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt to one process")
	}
	dir := t.TempDir()
	old := writeFile(t, dir, "old.tsv", "old")
	for _, test := range []struct {
		args []string
		rows string
	}{
		{[]string{"segment", "-", "-o", old}, steppedBedGraph(1)},
		{[]string{"fit", "-", "-o", old}, steppedBedGraph(1)},
		{[]string{"cohort", "-", "-o", old}, steppedSEG("s", 1)},
		{[]string{"compare", "-", old}, steppedSEG("s", 1)},
	} {
		cmd := exec.Command(binary(t, "fusepath"), test.args...)
		stdin, err := cmd.StdinPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start", err)
		}
		// More than a pipe holds, so the command is reading once this returns.
		_, err = stdin.Write([]byte(strings.Repeat(test.rows, 20_000)))
		if err := errors.Join(err, cmd.Process.Signal(os.Interrupt)); err != nil {
			t.Fatal(test.args, err)
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 || readFile(t, old) != "old" || len(filesIn(t, dir)) != 1 {
			t.Errorf("%q: %v, and the folder has %q", test.args, err, filesIn(t, dir))
		}
	}
}

func TestCohortMergesAndDraws(t *testing.T) {
	dir := t.TempDir()
	heatMap, frequencies, region := filepath.Join(dir, "h.png"), filepath.Join(dir, "f.png"), filepath.Join(dir, "r.png")
	got := fusepath(t, "cohort", "--heatmap", heatMap, "--frequencies", frequencies, "--plot", region, "--region", "1:500-1500",
		writeFile(t, dir, "b.seg", segHeader+steppedSEG("b", 1)), writeFile(t, dir, "a.seg", segHeader+steppedSEG("a", -1))).succeeded(t)
	if want := segHeader + steppedSEG("b", 1) + steppedSEG("a", -1); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, path := range []string{heatMap, frequencies, region} {
		requirePNG(t, path)
	}
}
