package fusedlasso_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

type options = fusedlasso.Options

var nan = math.NaN()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// parse reads CSV whose lines end in "/".
func parse(text string) *frame.Frame {
	return must(frame.Parse(strings.NewReader(strings.ReplaceAll(text, "/", "\n")+"\n"), "t.csv"))
}

func file(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "edges.txt")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, "/", "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func csv(f *frame.Frame) string {
	var out strings.Builder
	if err := f.WriteCSV(&out); err != nil {
		panic(err)
	}
	return strings.ReplaceAll(strings.TrimSpace(out.String()), "\n", "/")
}

func wantCSV(t *testing.T, f *frame.Frame, want string) {
	t.Helper()
	if got := csv(f); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func isClose(got, want []float64) bool {
	return floats.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-8 || math.IsNaN(a) && math.IsNaN(b) })
}

func wantClose(t *testing.T, got, want []float64) {
	t.Helper()
	if !isClose(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func wantNotes(t *testing.T, fit *fusedlasso.Fit, want ...string) {
	t.Helper()
	notes := fit.Notes()
	if len(notes) != len(want) {
		t.Fatalf("got the notes %q, want %q", notes, want)
	}
	for i, note := range notes {
		if !strings.Contains(note, want[i]) {
			t.Errorf("got the note %q, want %q", note, want[i])
		}
	}
}

// refusal returns a check that a call failed with a message that contains want.
func refusal(t *testing.T, want string) func(*fusedlasso.Fit, error) {
	return func(_ *fusedlasso.Fit, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// spectra returns the columns x1 to xp and y.
func spectra(n, p int) *frame.Frame {
	x, y, _ := datasets.Regression(n, p, 1)
	return must(must(frame.From(x)).With("y", y))
}
