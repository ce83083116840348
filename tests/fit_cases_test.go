package tests

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// printedNumbers returns a column of the table that a command printed.
func printedNumbers(t *testing.T, got outcome, name string) []float64 {
	t.Helper()
	table, err := frame.Parse(strings.NewReader(got.succeeded(t)), "the output")
	if err != nil {
		t.Fatal(err)
	}
	values, err := table.Floats(name)
	if err != nil {
		t.Fatal(err)
	}
	return values
}

func areWithin(got, want []float64, tolerance float64) bool {
	return len(got) == len(want) && floats.Distance(got, want, math.Inf(1)) <= tolerance
}

func TestFitFindsTheChangesWithNoOptions(t *testing.T) {
	for name, changes := range map[string][]float64{
		"step": {100}, "steps": {70, 130, 220, 270}, "big-and-small": {100, 220}, "spike": {700, 710}, "correlated": {},
		"correlated-step": {200}, "counts": {150}, "rare-events": {}, "held": {}, "outliers": {150},
	} {
		got := fusepath(t, "fit", filepath.Join("testdata", "series", name+".csv"), "--print", "segments")
		if !areWithin(printedNumbers(t, got, "first")[1:], changes, 3) || !areWithin(printedNumbers(t, got, "value"), printedNumbers(t, got, "mean"), 1e-9) {
			t.Errorf("%s: got\n%s%s", name, got.stdout, got.stderr)
		}
	}
}

func TestFitJoinsTheRightRowsOrSaysWhyNot(t *testing.T) {
	const low, high = 1.433, 4.867
	clean := []float64{low, low, high, high, high, low}
	for _, c := range []struct {
		data, edges, flag string
		want              []float64
		warning           string
	}{
		{data: "towns.csv", edges: "ring.csv", want: clean},
		{data: "towns.csv", edges: "ring.gal", want: clean},
		{data: "towns.csv", edges: "matrix.csv", want: clean},
		{data: "fips.csv", edges: "fips-edges.csv", want: clean},
		{data: "ids.csv", edges: "ids-edges.csv", want: []float64{high, low, high, low, low, high}, warning: `column "county"`},
		{data: "towns.csv", edges: "absent.csv", want: clean, warning: `no "Hull"`},
		{data: "towns.csv", edges: "years.csv", want: []float64{3.15, 3.15, 3.15, 3.15, 3.15, 3.15}, warning: "--edge-weights none"},
		{data: "towns.csv", edges: "years.csv", flag: "--edge-weights=none", want: clean},
		{data: "towns.csv", edges: "both-ways.csv", want: []float64{1.767, 1.767, 4.533, 4.533, 4.533, 1.767}, warning: "both ways"},
		{data: "gap.csv", edges: "ring.csv", warning: "--fill"},
		{data: "gap.csv", edges: "ring.csv", flag: "--fill", want: []float64{low, low, 4.6, 4.6, 4.6, low}, warning: "filled 1 row"},
	} {
		args := []string{"fit", filepath.Join("testdata", "graphs", c.data), "--edges", filepath.Join("testdata", "graphs", c.edges)}
		got := fusepath(t, append(args, strings.Fields("-y rate --lambda2 0.5 -q "+c.flag)...)...)
		if fitted := printedNumbers(t, got, "fitted"); c.want != nil && !areWithin(fitted, c.want, 1e-3) ||
			!strings.Contains(got.stderr, c.warning) || c.warning == "" && got.stderr != "" {
			t.Errorf("%+v: got %v, %s", c, fitted, got.stderr)
		}
	}
	got := fusepath(t, "fit", "testdata/graphs/wheel.csv", "--edges", "testdata/graphs/wheel-edges.csv")
	if !strings.Contains(got.stderr, "sd about 1.0") && !strings.Contains(got.stderr, "sd about 1.1") {
		t.Errorf("a hub inflates the noise: %s", got.stderr)
	}
}

func TestFitPredictsFromAWideTable(t *testing.T) {
	args := strings.Fields("fit testdata/regression/wide.csv -y y --regression --predict testdata/regression/new-rows.csv")
	got := fusepath(t, args...)
	miss := floats.Distance(printedNumbers(t, got, "predicted"), printedNumbers(t, got, "y"), 2) / math.Sqrt(20)
	if miss > 0.08 || !strings.Contains(got.stderr, "ridge") || strings.Contains(got.stderr, "fusepath:") {
		t.Errorf("RMSE %v: %s", miss, got.stderr)
	}
	if got := fusepath(t, append(args, "--ridge", "0.01", "-q")...); !strings.Contains(got.stderr, "swamps") {
		t.Errorf("no warning of a large ridge: %+v", got)
	}
}
