package tests

import (
	"strings"
	"testing"
)

func TestFitWarnsOfDoubtfulPredictions(t *testing.T) {
	dir := t.TempDir()
	data := writeFile(t, dir, "data.csv", "y,900,902\n1,1,0\n2,0,1\n3,1,1\n0,0,0\n")
	for rows, want := range map[string]string{
		"900,902\n1,1\n2,1\n":       "",
		"900,902\n1,1\nNA,1\n":      "no prediction for 1 row where a predictor is missing",
		"900,902\n1,1\n1000,1000\n": "new.csv: line 3: are the predictors in the same units?",
	} {
		got := fusepath(t, "fit", data, "-y", "y", "--regression", "-q", "--predict", writeFile(t, dir, "new.csv", rows))
		if predicted := printedNumbers(t, got, "predicted"); !areWithin(predicted[:1], []float64{3}, 1e-9) ||
			!strings.Contains(got.stderr, want) || want == "" && got.stderr != "" {
			t.Errorf("%q: got\n%s%s", rows, got.stdout, got.stderr)
		}
	}
}
