package tests

import (
	"bytes"
	"fmt"
	"image/png"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

const (
	townsCSV = "town,rate\nAyr,0\nBath,8\nCork,NA\n=Derry,2\n"
	roadsCSV = "from,to\nAyr,=Derry\n"
)

// tsv turns "a b/1 2" into the text of a table.
func tsv(rows string) string { return strings.NewReplacer(" ", "\t", "/", "\n").Replace(rows) + "\n" }

func TestFitPrintsExactResults(t *testing.T) {
	dir := t.TempDir()
	towns, roads := writeFile(t, dir, "towns.csv", townsCSV), writeFile(t, dir, "roads.csv", roadsCSV)
	german := writeFile(t, dir, "german.csv", "\ufeffBericht;\r\n;\r\nJahr;Wert\r\n2.002;2,5\r\n2.001;0,5\r\n")
	identity := writeFile(t, dir, "identity.txt", "a b y\n1 0 0\n0 1 4\n")
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{towns, "--lambda2", "1"}, "town rate fitted residual segment/Ayr 0 1 -1 0/Bath 8 6 2 1/Cork NA NA NA NA/'=Derry 2 3 -1 2"},
		{[]string{towns, "--lambda2", "0", "--lambda1", "2", "--print", "coefficients"}, "row coefficient segment/0 0 0/1 6 1/3 0 2"},
		{[]string{towns, "--edges", roads, "--lambda2", "5", "--print", "segments"}, "segment first last size value mean/0 Ayr '=Derry 2 1 1/1 Bath Bath 1 8 8"},
		{[]string{german, "-y", "wert", "--position", "jahr", "--segments", "1", "--print", "segments"}, "segment first last start end size value mean/0 1 0 2001 2002 2 1.5 1.5"},
		{[]string{german, "-y", "Wert", "--lambda2", "0.5,9", "--print", "coefficients"}, "row coefficient segment lambda2/0 2 0 0.5/1 1 1 0.5/0 1.5 0 9/1 1.5 0 9"},
		{[]string{german, "-y", "Wert", "--print", "events"}, "lambda2 kind first second first_size second_size/1 fuse 0 1 1 1"},
		{[]string{identity, "-y", "y", "-x", "a..b", "--no-intercept", "--lambda2", "0"}, "name coefficient segment/a 0 0/b 4 1"},
	} {
		if got := fusepath(t, append([]string{"fit"}, c.args...)...).succeeded(t); got != tsv(c.want) {
			t.Errorf("%q:\ngot:\n%swant:\n%s", c.args[1:], got, tsv(c.want))
		}
	}
}

func TestFitReadsStandardInputAndWarns(t *testing.T) {
	cmd := exec.Command(binary(t, "fusepath"), "fit", "-", "--lambda2", "9", "--quiet")
	cmd.Stdin = strings.NewReader("1\nNA\n3\n")
	got := execute(t, cmd)
	if got.succeeded(t) != tsv("column1 fitted residual segment/1 2 -1 0/NA NA NA NA/3 2 1 0") ||
		got.stderr != "fusepath: left out 1 row where \"column1\" is missing, first at standard input: line 2\n" {
		t.Errorf("got %+v", got)
	}
}

// simulatedTable writes the columns x1 to xp and y.
func simulatedTable(t *testing.T, dir string, n, p int) string {
	t.Helper()
	x, y, _ := datasets.Regression(n, p, 1)
	f, err := frame.From(x)
	if err == nil {
		f, err = f.With("y", y)
	}
	path := filepath.Join(dir, "simulated.csv")
	if err != nil || f.Save(path) != nil {
		t.Fatal("cannot write", path, err)
	}
	return path
}

func gridEdges(t *testing.T, dir string, side int) string {
	var edges strings.Builder
	for node := range side * side {
		if node%side > 0 {
			fmt.Fprintln(&edges, node-1, node)
		}
		if node >= side {
			fmt.Fprintln(&edges, node-side, node)
		}
	}
	return writeFile(t, dir, "grid.txt", edges.String())
}

func TestFitStoresAndDrawsEveryModel(t *testing.T) {
	dir := t.TempDir()
	table, grid := simulatedTable(t, dir, 100, 40), gridEdges(t, dir, 10)
	stored, plot := filepath.Join(dir, "fit.path"), filepath.Join(dir, "fit.png")
	for title, model := range map[string][]string{
		"1-D Fused Lasso":        {},
		"Graph Fused Lasso":      {"--edges", grid},
		"Approximate graph":      {"--edges", grid, "--max-split-size", "2"},
		"Fused Lasso regression": {"--regression", "--lambda1", "3"},
	} {
		args := append([]string{"fit", table, "-y", "y", "--print", "coefficients"}, model...)
		want := fusepath(t, append(args, "--save-path", stored, "--plot", plot)...).succeeded(t)
		for _, again := range [][]string{append(args, "--load-path", stored), {"fit", stored, "--print", "coefficients"}} {
			if got := fusepath(t, again...); got.succeeded(t) != want || !strings.Contains(got.stderr, title) {
				t.Errorf("%q: got %+v\nwant:\n%s", again, got, want)
			}
		}
		if _, err := png.Decode(bytes.NewReader([]byte(readFile(t, plot)))); err != nil {
			t.Errorf("%s: %v", title, err)
		}
	}
}

func TestFitCrossValidatesAWideTableWithARidge(t *testing.T) {
	args := []string{"fit", simulatedTable(t, t.TempDir(), 30, 40), "-y", "y", "--regression", "--choose", "cv", "--folds", "3"}
	if got := fusepath(t, args...); got.status != 0 || !strings.Contains(got.stderr, "chosen as the predictors outnumber") {
		t.Errorf("without a ridge: %+v", got)
	}
	got := fusepath(t, append(args, "--ridge", "0.1")...)
	if strings.Count(got.succeeded(t), "\n") != 42 || !strings.Contains(got.stderr, "3-fold cross-validation") {
		t.Errorf("with a ridge: %+v", got)
	}
}

func TestFitFailuresLoseNothing(t *testing.T) {
	dir := t.TempDir()
	towns, roads := writeFile(t, dir, "towns.csv", townsCSV), writeFile(t, dir, "roads.csv", roadsCSV+"Ayr,Ely\n")
	output := writeFile(t, dir, "out.csv", "old")
	for want, args := range map[string][]string{
		`the columns are "town", "rate"`:                {"-y", "size"},
		`roads.csv: line 3: there is no "Ely"`:          {"--edges", roads},
		"--max-split-size does not apply to a 1-D fit":  {"--max-split-size", "5"},
		"would replace the input":                       {"--save-path", towns},
		"not a stored path":                             {"--load-path", roads},
		"only -o can be standard output":                {"--save-path", "-"},
		`there is no column "Options.Ridge": the colum`: {"-y", "Options.Ridge"},
	} {
		got := fusepath(t, append([]string{"fit", towns, "-o", output}, args...)...)
		if got.status != 1 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%q: got %+v, want %q", args, got, want)
		}
	}
	if readFile(t, output) != "old" || readFile(t, towns) != townsCSV {
		t.Error("a failure changed a file")
	}
}

func TestFitNamesFlagsInTheSolversErrors(t *testing.T) {
	uneven := writeFile(t, t.TempDir(), "uneven.csv", "y,a,b\n1,1,3e14\n2,0,1e14\n4,1,2e14\n3,5,7e14\n")
	got := fusepath(t, "fit", uneven, "-y", "y", "--regression")
	if !strings.Contains(got.stderr, "--standardize") || strings.Contains(got.stderr, "general:") {
		t.Errorf("got %+v", got)
	}
}
