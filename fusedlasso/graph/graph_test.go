package graph_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestConstructors(t *testing.T) {
	for want, g := range map[string]*graph.Graph{
		"3 [[0 1] [1 2]] [1 1]":                 graph.Chain(3),
		"4 [[0 1] [0 2] [1 3] [2 3]] [1 1 1 1]": graph.Grid(2, 2),
		"0 [] []":                               graph.Grid(0, 5),
		"3 [[0 2]] [2]":                         ok(graph.New(3, [][2]int{{2, 0}, {1, 1}, {0, 2}})),
		"3 [[1 2]] [0.75]":                      ok(graph.NewWeighted(3, [][2]int{{0, 1}, {1, 2}, {2, 1}}, []float64{0, 0.5, 0.25})),
		"4 [[0 2] [1 2] [1 3]] [1 1 1]":         ok(graph.NearestNeighbors([][]float64{{0, 0}, {3e200, 0}, {1e200, 0}, {3e200, 3e200}}, 1)),
	} {
		if got := fmt.Sprint(g.Len(), g.Edges(), g.Weights()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	edges := graph.Grid3D(2, 3, 4).Edges()
	if len(edges) != 12+2*(2*4+3*3) || !slices.Contains(edges, [2]int{11, 23}) || slices.Contains(edges, [2]int{11, 15}) {
		t.Errorf("Grid3D has the edges %v", edges)
	}
}

func TestNearestNeighborsMatchesBruteForce(t *testing.T) {
	const n, k = 200, 3
	rng, points := seeded(1), make([][]float64, n)
	for i := range points {
		points[i] = []float64{rng.Float64(), rng.Float64()}
	}
	distance := func(i, j int) float64 { return math.Hypot(points[i][0]-points[j][0], points[i][1]-points[j][1]) }
	chooses := func(i, j int) bool {
		nearer := 0
		for other := range n {
			if distance(i, other) < distance(i, j) {
				nearer++
			}
		}
		return nearer <= k
	}
	var want [][2]int
	for i := range n {
		for j := i + 1; j < n; j++ {
			if chooses(i, j) || chooses(j, i) {
				want = append(want, [2]int{i, j})
			}
		}
	}
	if got := ok(graph.NearestNeighbors(points, k)).Edges(); !slices.Equal(got, want) {
		t.Errorf("got %d edges, want %d, or they differ", len(got), len(want))
	}
	equal := ok(graph.NearestNeighbors(slices.Repeat([][]float64{{1, 1}}, 50000), 2))
	if len(equal.Edges()) < 50000 {
		t.Errorf("equal points give only %v", equal)
	}
}

func errOf(_ any, err error) error { return err }

func TestBadInputIsNamed(t *testing.T) {
	y, g, nan := []float64{1, 2, 4}, graph.Chain(3), math.NaN()
	fit := func(y []float64, g *graph.Graph, opt graph.Options) error {
		err := errOf(graph.Fit(t.Context(), y, g, opt))
		if other := errOf(graph.Solve(t.Context(), y, g, 0, 1, opt)); fmt.Sprint(other) != fmt.Sprint(err) {
			t.Errorf("Fit says %v, but Solve says %v", err, other)
		}
		return err
	}
	short := ok(graph.Fit(t.Context(), y, g, graph.Options{MaxLambda2: 0.5}))
	_, _, noNode := short.Trajectory(3)
	for want, err := range map[string]error{
		"edge 1 (1, 3) is out of range": errOf(graph.New(3, [][2]int{{0, 1}, {1, 3}})),
		"edge 0 (-1, 0)":                errOf(graph.New(3, [][2]int{{-1, 0}})),
		"(0, 1) has weight -1":          errOf(graph.NewWeighted(2, [][2]int{{0, 1}}, []float64{-1})),
		"(0, 1) has weight NaN":         errOf(graph.NewWeighted(2, [][2]int{{0, 1}}, []float64{nan})),
		"2 edge weights for 1 edges":    errOf(graph.NewWeighted(2, [][2]int{{0, 1}}, []float64{1, 1})),
		"points[1][0] is NaN":           errOf(graph.NearestNeighbors([][]float64{{0}, {nan}}, 1)),
		"point 1 has 2 coordinates":     errOf(graph.NearestNeighbors([][]float64{{0}, {1, 2}}, 1)),
		"k is 2":                        errOf(graph.NearestNeighbors([][]float64{{0}, {1}}, 2)),
		"graph is nil":                  fit(y, nil, graph.Options{}),
		"size [-1 3]":                   fit(y, graph.Grid(-1, 3), graph.Options{}),
		"size [2147483647 2147483647]":  fit(y, graph.Grid(math.MaxInt32, math.MaxInt32), graph.Options{}),
		"y is empty":                    fit(nil, graph.Chain(0), graph.Options{}),
		"y[1] is NaN":                   fit([]float64{0, nan, 0}, g, graph.Options{}),
		"3 values for 4 nodes":          fit(y, graph.Chain(4), graph.Options{}),
		"weights[2] is 0":               fit(y, g, graph.Options{Weights: []float64{1, 1, 0}}),
		"weights[0] is 1e+300":          fit(y, g, graph.Options{Weights: []float64{1e300, 1, 1}}),
		"has 1 values for 3 nodes":      fit(y, g, graph.Options{L1Weights: []float64{1}}),
		"L1 weight of node 1 is -1":     fit(y, g, graph.Options{L1Weights: []float64{1, -1, 1}}),
		"context is nil":                errOf(graph.ChooseBIC(nil, y, g, graph.Options{})), //nolint:staticcheck // easily typed in a cell
		"MaxLambda2 is -1":              fit(y, g, graph.Options{MaxLambda2: -1}),
		"MaxSplitSize is -1":            fit(y, g, graph.Options{MaxSplitSize: -1}),
		"lambda2 overflows":             errOf(graph.Fit(t.Context(), []float64{1e308, -1e308}, graph.Chain(2), graph.Options{Weights: []float64{9, 9}})),
		"lambda1 is -1":                 errOf(graph.Solve(t.Context(), y, g, -1, 0, graph.Options{})),
		"lambda2 is NaN":                errOf(short.At(0, nan)),
		"beyond the path's MaxLambda2":  errOf(short.At(0, 0.51)),
		"buffer 0 has length 2":         short.AtInto([][]float64{{0, 0}}, 0, []float64{0}),
		"no node 3":                     noNode,
		"path is empty":                 errOf(new(graph.Path).At(0, 0)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one with %q", err, want)
		}
	}
}

func TestCancellingMidwayStops(t *testing.T) {
	y, g := picture(80)
	for name, run := range map[string]func(context.Context, graph.Options) error{
		"Fit":        func(ctx context.Context, opt graph.Options) error { return errOf(graph.Fit(ctx, y, g, opt)) },
		"Solve":      func(ctx context.Context, opt graph.Options) error { return errOf(graph.Solve(ctx, y, g, 0, 0.3, opt)) },
		"ChooseSURE": func(ctx context.Context, opt graph.Options) error { return errOf(graph.ChooseSURE(ctx, y, g, opt)) },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		if err := run(ctx, graph.Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error = %v", name, err)
		}
		cancel()
	}
}
