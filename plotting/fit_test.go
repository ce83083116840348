package plotting

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

func TestAFitIsDrawnAtItsPositions(t *testing.T) {
	data := must(frame.New("day", []float64{40, 10, 25, 20, 30}, "dose", []float64{9, 0, math.NaN(), 1, 10}))
	f := must(Fit(must(fusedlasso.Fit1D(data, "dose", fusedlasso.Options{Position: "day", Lambda2: 4}))))
	wantText(t, f, "day", "dose", "λ₂ = 4")
	v := viewOf(f)
	if !v.shows(0, 30, 10, chart.Grey) || !v.shows(0, 15, 2.5, chart.Vermilion) || !v.shows(0, 35, 7.5, chart.Vermilion) || !v.shows(0, 25, 5, chart.Vermilion) {
		t.Error("a point, a level or the step is out of place")
	}
}

func TestPathsMarkAFusionWhereItHappens(t *testing.T) {
	f := must(Paths(chainPath([]float64{0, 4})))
	wantText(t, f, "λ₂", "Coefficient", "fuse")
	if v := viewOf(f); !v.shows(0, 2, 2, chart.Ink) || !v.shows(0, 1, 1, chart.Blue) || !v.shows(0, 1, 3, chart.Orange) {
		t.Error("the lines do not meet at (2, 2)")
	}
}

func TestDendrogramJoinsAtTheFuseTimes(t *testing.T) {
	tree := dendrogram([]float64{0, 2, 6}, []float64{3, 1}, []int{0, 1}, 0, 4)
	wantX, wantY := []float64{2, 2, 6, 6, 0, 0, 4, 4, 2, 2}, []float64{0, 1, 1, 0, 0, 3, 3, 1, 3, 4}
	if x, y := slices.DeleteFunc(tree.X, math.IsNaN), slices.DeleteFunc(tree.Y, math.IsNaN); !slices.Equal(x, wantX) || !slices.Equal(y, wantY) {
		t.Errorf("got %v, %v", x, y)
	}
}

func TestLongPathsKeepTheirExtremes(t *testing.T) {
	y, _ := datasets.Signal(5000, 1)
	y[1234], y[4321] = 9, -9
	if drawn := sample(y); len(drawn) > maxLines || !slices.Contains(drawn, 1234) || !slices.Contains(drawn, 4321) {
		t.Errorf("drew %v", drawn)
	}
	sorted := slices.Sorted(slices.Values(y))[len(y)-100:]
	if !slices.EqualFunc(greatest(y, 1, 100), sorted, func(i int, v float64) bool { return y[i] == v }) {
		t.Error("greatest disagrees with a sort")
	}
	wantText(t, must(Tree(chainPath(y))), "The last 500 of 4,999 fusions")
}

func TestPicturesHaveTheirFirstRowOnTop(t *testing.T) {
	f := must(Pictures(3, []float64{0, 0, 1, math.NaN(), 0, 0}))
	v, colors := viewOf(f), f.layout.Scale.Colors
	if f.Plot().Y.Norm(0) < 0.5 || !v.shows(0, 2, 0, colors[len(colors)-1]) || !v.shows(0, 2, 1, colors[0]) || !v.shows(0, 0, 1, chart.LightGrey) {
		t.Error("a pixel is out of place")
	}
}

func TestAGraphFitIsAPictureOnlyOnAGrid(t *testing.T) {
	y, _ := datasets.Picture(6, 1)
	holed := slices.Clone(y)
	holed[0], holed[14] = math.NaN(), math.NaN()
	for _, c := range []struct {
		y    []float64
		g    *graph.Graph
		want string
	}{{y, graph.Grid(4, 9), "images"}, {holed, graph.Grid(6, 6), "images"}, {y, graph.Chain(36), "graph"}, {y, graph.Grid3D(2, 3, 6), "graph"}} {
		if f := must(Fit(must(fusedlasso.FitGraph(c.y, "", c.g)))); f.kind != c.want || len(f.Plots()) != 2 {
			t.Errorf("%v: got %v, want %s", c.g, f, c.want)
		}
	}
}

func TestApproximatePathsSaySo(t *testing.T) {
	y, _ := datasets.Picture(12, 1)
	for size, want := range map[int]bool{0: false, 3: true} {
		fit := must(fusedlasso.FitGraph(y, "", graph.Grid(12, 12), fusedlasso.Options{MaxSplitSize: size}))
		for _, f := range []*Figure{must(Fit(fit)), must(Paths(fit.Path())), must(Images(fit, 12, 0.1)), must(Curve(fit)), must(ExploreImage(fit, 12)).still} {
			if strings.Contains(textOf(t, f), "Approximate") != want || strings.Contains(f.String(), "Approximate") != want {
				t.Errorf("MaxSplitSize %d: got %v", size, f)
			}
		}
	}
}

func TestRegressionFigures(t *testing.T) {
	x, y, _ := datasets.Regression(60, 10, 1)
	data := must(must(frame.From(x)).With("octane", y))
	fit := must(fusedlasso.FitRegression(data, "octane", fusedlasso.Options{Choose: "cv", Folds: 4}))
	wantText(t, must(Fit(fit)), "x1", "Coefficient", "Observed octane")
	wantText(t, must(Paths(must(fit.At(20, 5)))), "x1", "fuse", "λ₂ = 5", "At λ₁ = 20")
	wantText(t, must(Paths(must(general.Lasso(t.Context(), x, y, general.Options{})))), "λ₁", "activate")
	wantText(t, must(Curve(must(fusedlasso.FitRegression(data, "octane")))), "BIC")
	curve, best := must(Curve(fit)), fit.CV().Min
	wantText(t, curve, "Mean squared error", "4 folds")
	if !viewOf(curve).shows(0, max(best.Lambda2, curve.Plot().X.Min), best.MSE, chart.Vermilion) {
		t.Error("the least error is not marked")
	}
}

func TestDatesLabelTheAxis(t *testing.T) {
	data := must(frame.New("day", []string{"2024-01-01", "2024-01-03", "2024-01-05"}, "y", []float64{0, 1, 5}))
	fit := must(fusedlasso.Fit1D(data, "y", fusedlasso.Options{Position: "day"}))
	for _, f := range []*Figure{must(Fit(fit)), must(Tree(fit)), must(Explore(fit)).still} {
		wantText(t, f, "day", "2024-01-02")
	}
}

func TestAPictureMustHaveTheWidthOfItsGrid(t *testing.T) {
	y, _ := datasets.Picture(6, 1)
	fit := must(fusedlasso.FitGraph(y, "y", graph.Grid(4, 9)))
	must(Images(fit, 9))
	if _, err := Images(fit, 4); err == nil || !strings.Contains(err.Error(), "a grid of 9 columns, not 4") {
		t.Errorf("got %v", err)
	}
}
