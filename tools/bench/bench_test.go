package main

import (
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// TestMain lets the test binary stand in for the command as its own child.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "row" {
		main()
		return
	}
	os.Exit(m.Run())
}

func TestARowRunsInAChild(t *testing.T) {
	var out strings.Builder
	if err := (&runCommand{Rows: "onedim/constant", Timeout: time.Minute}).Run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")[5:]
	if len(lines) != 1 || !strings.HasPrefix(lines[0], "| onedim/constant |") {
		t.Error(out.String())
	}
	if _, err := matching(settings{}.rows(), "nothing"); err == nil || !strings.Contains(err.Error(), "solve/512") {
		t.Errorf("a filter that matches nothing should list the rows: %v", err)
	}
}

func TestInputsAreWritten(t *testing.T) {
	folder := t.TempDir()
	if err := (&runCommand{Rows: "graph/100/8bit|general/500$|cgh/arrays", Inputs: folder}).Run(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	for name, numbers := range map[string]int{"picture-100-8bit.y.f64": 100 * 100, "regression-1000x500.x.f64": 1000 * 500} {
		if data, err := os.ReadFile(filepath.Join(folder, name)); err != nil || len(data) != 8*numbers {
			t.Errorf("%s: %d bytes, error %v", name, len(data), err)
		}
	}
	if table, err := os.ReadFile(filepath.Join(folder, "arrays-14x24000.tsv")); strings.Count(string(table), "\n") != 24_001 {
		t.Errorf("the arrays do not have 24,000 probes; error %v", err)
	}
}

func TestEightBitPicturesHaveAtMost256Levels(t *testing.T) {
	y := eightBit(pictureOf(100)).make(1).y
	slices.Sort(y)
	if levels := len(slices.Compact(y)); levels < 200 || levels > 256 {
		t.Errorf("%d levels", levels)
	}
}

func TestPaperTables(t *testing.T) {
	var out strings.Builder
	if err := (&paperCommand{Draws: 1, Points: 100}).Run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	tables := out.String()
	if strings.Count(tables, "### ") != 4 || strings.Count(tables, "| Path, exact | 0 (0) |") != 2 || strings.Contains(tables, "K = 1 | 0 (") {
		t.Errorf("want four tables, with no error for the exact path and some for K = 1:\n%s", tables)
	}
}

func TestScalingPlot(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "scaling.png")
	if err := (&scalingCommand{Out: picture, Points: 10_000}).Run(t.Context(), new(strings.Builder)); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(picture)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := png.Decode(file); err != nil {
		t.Error(err)
	}
}
