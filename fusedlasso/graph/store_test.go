package graph_test

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/pathfile"
	"github.com/fusepath/fusepath/internal/reference"
)

// The golden file holds the path of the last reference problem, a grid with
// both kinds of weight. Every release must open it: never write it again.
const golden = "testdata/version1.path"

func stored(path *graph.Path) []byte {
	var file bytes.Buffer
	ok(path.WriteTo(&file))
	return file.Bytes()
}

func TestStoredPathComesBackWhole(t *testing.T) {
	y, g := picture(12)
	for _, opt := range []graph.Options{{}, {MaxLambda2: 0.3, MaxSplitSize: 20, Weights: drawWeights(seeded(3), len(y))}} {
		path := ok(graph.Fit(t.Context(), y, g, opt))
		file := stored(path)
		if !reflect.DeepEqual(ok(graph.ReadPath(bytes.NewReader(file))), path) {
			t.Errorf("%v came back changed", path)
		}
		if _, err := graph.ReadPath(bytes.NewReader(file[:len(file)-9])); !errors.Is(err, pathfile.ErrTruncated) {
			t.Errorf("a truncated file gives %v", err)
		}
	}
}

func TestGoldenFileOpens(t *testing.T) {
	path := ok(graph.ReadPath(bytes.NewReader(ok(os.ReadFile(golden)))))
	problems := reference.Problems(t, "graph")
	for _, s := range problems[len(problems)-1].Solutions {
		if d := reference.Distance(ok(path.At(s.Lambda1, s.Lambda2)), s.Beta); d > 1e-9 {
			t.Errorf("at (%v, %v) it is off by %g", s.Lambda1, s.Lambda2, d)
		}
	}
}

// Whatever loads must be usable, and must store as the same bytes.
func FuzzReadPath(f *testing.F) {
	f.Add(ok(os.ReadFile(golden)))
	f.Add(stored(wholePath(f, []float64{-3, 0, 0, 3}, ok(graph.NewWeighted(4, [][2]int{{0, 1}, {1, 2}, {2, 3}}, []float64{2, 1, 2})))))
	f.Fuzz(func(t *testing.T, file []byte) {
		file = pathfile.Reseal(pathfile.Graph, file)
		path, err := graph.ReadPath(bytes.NewReader(file))
		if err != nil {
			return
		}
		for _, knot := range path.Knots() {
			ok(path.Groups(knot))
		}
		ok(path.ChooseSURE())
		if _, _, err := path.Trajectory(0); err != nil || !bytes.Equal(stored(path), file) {
			t.Errorf("the path changed, or has no trajectory: %v", err)
		}
	})
}
