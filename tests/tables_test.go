package tests

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// fitSample fits a table of testdata/tables; line is its name and any flags.
func fitSample(t *testing.T, line string) outcome {
	words := strings.Fields(line)
	return fusepath(t, append([]string{"fit", filepath.Join("testdata", "tables", words[0]), "--lambda2", "3"}, words[1:]...)...)
}

// printedColumn returns the cells of a column of tab-separated output, with spaces between.
func printedColumn(t *testing.T, output, name string) string {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(output), "\n")
	column := slices.Index(strings.Split(lines[0], "\t"), name)
	if column < 0 {
		t.Fatalf("no column %q in\n%s", name, output)
	}
	var cells []string
	for _, line := range lines[1:] {
		cells = append(cells, strings.Split(line, "\t")[column])
	}
	return strings.Join(cells, " ")
}

func TestOrdinaryTablesFitAsTheCleanOnes(t *testing.T) {
	const inOrder, byDate = "12 12 12 20 20 20", "20 12 20 12 20 12"
	for _, c := range []struct{ line, fitted, warning string }{
		{"clean.csv", inOrder, ""},
		{"short-header.csv --row-names no", inOrder, ""},
		{"trailing-separator.csv", inOrder, "the header has 3 fields and the rows have 4"},
		{"total-then-average.csv", inOrder, "line 8 and 1 more: passed over"},
		{"percent.csv", inOrder, "not divided by 100"},
		{"currency.csv", inOrder, ""},
		{"footnote-marks.csv", inOrder, "line 3 and 1 more: a footnote mark"},
		{"units-row.csv", inOrder, "line 2: passed over as units"},
		{"two-row-header.csv", inOrder, "line 1: passed over"},
		{"two-row-header-below.csv", inOrder, "line 2: passed over"},
		{"bracket-negatives.csv", "-1232 -1232 -1232 1020.5 1020.5 1020.5", "read as negative"},
		{"clean-dates.csv --position date", byDate, ""},
		{"month-dot-year.csv --position date", byDate, ""},
		{"day-first.csv --position date", byDate, ""},
		{"day-or-month.csv --position date --date-order dmy", byDate, ""},
		{"month-name.csv --position date", byDate, ""},
		{"day-month-name.csv --position date", byDate, ""},
		{"quarters.csv --position date", byDate, ""},
		{"unpadded-date.csv --position date", byDate, ""},
	} {
		got := fitSample(t, c.line+" -y value --print fitted")
		name := strings.Fields(c.line)[0]
		if fitted := printedColumn(t, got.succeeded(t), "fitted"); fitted != c.fitted || !strings.Contains(got.stderr, c.warning) || c.warning == "" && strings.Contains(got.stderr, name) {
			t.Errorf("%s: got %s\n%s", c.line, fitted, got.stderr)
		}
	}
}

func TestTablesWithTwoReadingsAreRefused(t *testing.T) {
	for line, want := range map[string][]string{
		"short-header.csv -y value":                 {"the header has 3 fields and the rows have 4", "--row-names no"},
		"day-or-month.csv -y value --position date": {"the day and the month cannot be told apart", "--date-order dmy or --date-order mdy"},
		"formulas.xlsx -y value":                    {"B3", "open the file in a spreadsheet and save it"},
		"percent.csv":                               {`"year", "value"`},
		"currency.csv":                              {`"year", "value"`},
	} {
		got := fitSample(t, line)
		if got.status == 0 || got.stdout != "" || slices.ContainsFunc(want, func(part string) bool { return !strings.Contains(got.stderr, part) }) {
			t.Errorf("%s: got %+v", line, got)
		}
	}
}

func TestDatesComeBackAsDates(t *testing.T) {
	for line, want := range map[string]string{
		"month-dot-year.csv --position date": "02.2023 11.2022 ",
		"date-cells.xlsx --regression":       "2023-01-01 2023-02-01 ",
	} {
		if got := printedColumn(t, fitSample(t, line+" -y value --print fitted").succeeded(t), "date"); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s", line, got)
		}
	}
	figure := filepath.Join(t.TempDir(), "fit.svg")
	fitSample(t, "month-name.csv -y value --position date --plot "+figure).succeeded(t)
	if !strings.Contains(readFile(t, figure), "2022-12") {
		t.Error("the axis has no dates")
	}
}

func TestADateCellIsNoPredictor(t *testing.T) {
	output := fitSample(t, "date-cells.xlsx -y value --regression --print coefficients").succeeded(t)
	if names := printedColumn(t, output, "name"); names != "(intercept) a b" {
		t.Fatalf("got %s", names)
	}
	for i, cell := range strings.Fields(printedColumn(t, output, "coefficient")) {
		if got, err := strconv.ParseFloat(cell, 64); err != nil || math.Abs(got-[]float64{0.9519, 2.0288, 2.6587}[i]) > 1e-4 {
			t.Errorf("coefficient %d is %s", i, cell)
		}
	}
}

func TestSegmentReadsTheSameTables(t *testing.T) {
	clean, saved := "chromosome,position,log2\n", "Array 7\nchromosome,position,log2\n,bp,ratio\n"
	for i := range 40 {
		start, size := "1,"+strconv.Itoa(1000*i)+",", "0.5"+strconv.Itoa(i%3)
		if i < 20 {
			clean, saved = clean+start+"-"+size+"\n", saved+start+"("+size+")\n"
		} else {
			clean, saved = clean+start+size+"\n", saved+start+size+"*\n"
		}
	}
	want := fusepath(t, "segment", writeFile(t, t.TempDir(), "s.csv", clean)).succeeded(t)
	got := fusepath(t, "segment", writeFile(t, t.TempDir(), "s.csv", saved+"Mean,,0\nSD,,0.5\n\nSource: the lab\n")).succeeded(t)
	if got != want || strings.Count(want, "\n") != 3 {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
