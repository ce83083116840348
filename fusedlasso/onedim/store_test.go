package onedim

import (
	"bytes"
	"errors"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fusepath/fusepath/internal/pathfile"
	"github.com/fusepath/fusepath/internal/reference"
)

// goldenFile was written by format version 1. Never regenerate it: every later
// version must open it.
const goldenFile = "testdata/version1.path"

func stored(p *Path) []byte {
	var file bytes.Buffer
	must(p.WriteTo(&file))
	return file.Bytes()
}

func TestStoredPathsComeBackBitForBit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y, weights := drawProblem(t)
		path := fit(reference.Scaled(y, rapid.SampledFrom([]float64{1, 1e-315, 1e290}).Draw(t, "scale")), weights)
		file := stored(path)
		loaded, err := ReadPath(bytes.NewReader(file))
		if err != nil || !reflect.DeepEqual(loaded, path) || !bytes.Equal(stored(loaded), file) {
			t.Fatalf("the path changed; error %v", err)
		}
	})
}

func TestGoldenFile(t *testing.T) {
	path := must(ReadPath(bytes.NewReader(must(os.ReadFile(goldenFile)))))
	fresh := fit([]float64{0, 0, 3, 1, 8, -2.5}, []float64{1, 2, 1, 0.5, 4, 1})
	for _, lambda2 := range []float64{0, 0.25, 1, 4, 9, 100} {
		if d := reference.Distance(must(path.At(0.5, lambda2)), must(fresh.At(0.5, lambda2))); d > 1e-14 {
			t.Errorf("lambda2 %g: off by %g", lambda2, d)
		}
	}
}

func TestImpossibleFieldsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Path){
		"NaN value":     func(p *Path) { p.y[1] = math.NaN() },
		"huge value":    func(p *Path) { p.y[1] = 1e300 },
		"zero weight":   func(p *Path) { p.weights[0] = 0 },
		"tiny weight":   func(p *Path) { p.weights[0] = 1e-300 },
		"few weights":   func(p *Path) { p.weights = p.weights[:1] },
		"exponent":      func(p *Path) { p.valueExponent = math.MinInt },
		"negative time": func(p *Path) { p.times[1] = -1 },
		"endless time":  func(p *Path) { p.times[1] = never },
	} {
		path := fit([]float64{1, 5, 2}, []float64{1, 2, 3})
		spoil(path)
		if _, err := ReadPath(bytes.NewReader(stored(path))); !errors.Is(err, pathfile.ErrAltered) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// FuzzReadPath checks that whatever loads, even behind a forged checksum, is safe to use.
func FuzzReadPath(f *testing.F) {
	f.Add(must(os.ReadFile(goldenFile)))
	f.Add(stored(fit([]float64{1e300, -1e300, 0}, nil)))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, file := range [][]byte{data, pathfile.Reseal(pathfile.OneDim, data)} {
			path, err := ReadPath(bytes.NewReader(file))
			if err != nil {
				continue
			}
			if !bytes.Equal(stored(path), file) {
				t.Error("saving it again changed the file")
			}
			for _, lambda2 := range append(path.Knots(), must(path.ChooseBIC()).Lambda2) {
				if slices.ContainsFunc(must(path.At(0, min(lambda2, math.MaxFloat64))), math.IsNaN) {
					t.Errorf("NaN at lambda2 %g", lambda2)
				}
			}
		}
	})
}

// FuzzFit feeds Fit the extremes of the floating-point range.
func FuzzFit(f *testing.F) {
	f.Add(1.0, -2.0, 1e308, 5e-324, 1.0, 1e-100)
	f.Fuzz(func(t *testing.T, a, b, c, d, u, v float64) {
		y := []float64{a, b, c, d, b, a, a, c}
		path, err := Fit(t.Context(), y, Options{Weights: []float64{u, v, v, u, 1, v, 1, u}})
		if err != nil {
			return
		}
		must(ReadPath(bytes.NewReader(stored(path))))
		slack := 1e-10*largestMagnitude(y) + 1e-322
		for _, lambda2 := range append(path.Knots(), must(path.ChooseSURE()).Lambda2) {
			for _, value := range must(path.At(0, min(lambda2, math.MaxFloat64))) {
				if !(value >= slices.Min(y)-slack && value <= slices.Max(y)+slack) {
					t.Fatalf("lambda2 %g: %g is outside the data", lambda2, value)
				}
			}
		}
	})
}
