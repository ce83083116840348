package general

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// outlinedPath has an outline, two covariates and L1 weights.
func outlinedPath(t *testing.T) *Path {
	const n, p = 6, 80
	x := fill(n, p, func(i, j int) float64 { return float64((i*i*j*j + 3*i + j*j*j*(i+2) + 5*j) % 101) })
	in := instance{x: x, y: []float64{3, -1, 4, 1, -5, 9}, g: must(graph.New(p, graph.Chain(p-2).Edges())), lambda1: 1e-3, ridge: 100}
	in.l1 = append(slices.Repeat([]float64{1, 2}, p/2-1), 0, 0)
	path := must(must(in.prepare(t)).fit(t.Context(), in.lambda1))
	if path.curve.outline == nil {
		t.Fatal("the path has no outline")
	}
	return path
}

func TestAnOutlinedPathAnswersLikeAnyOther(t *testing.T) {
	path := outlinedPath(t)
	for _, column := range []int{0, 47, 79} {
		knots, values, _ := path.Trajectory(column)
		for i, knot := range knots {
			wantClose(t, "the trajectory", values[i:i+1], must(path.At(knot))[column:][:1], 1e-14)
		}
	}
	read := must(ReadPath(bytes.NewReader(stored(path))))
	if !reflect.DeepEqual(answers(read), answers(path)) || !bytes.Equal(stored(read), stored(path)) {
		t.Error("it changed in storage")
	}
}
