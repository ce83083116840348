package plotting

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

func smallFigure() *Figure { return must(Series([]float64{1, 2, 8, 9}, []float64{2, 2, 8, 8})) }

func TestSaveGoesByTheExtension(t *testing.T) {
	for name, magic := range map[string]string{"a.png": "\x89PNG", "a.SVG": "<?xml", "a.pdf": "%PDF"} {
		path := filepath.Join(t.TempDir(), name)
		if err := smallFigure().Save(path); err != nil || !bytes.HasPrefix(must(os.ReadFile(path)), []byte(magic)) {
			t.Errorf("%s is not of its type: %v", name, err)
		}
	}
	if err := smallFigure().Save(filepath.Join(t.TempDir(), "a.gif")); err == nil {
		t.Error("saved a GIF")
	}
}

func TestAFailedSaveLeavesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.png")
	if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
		t.Fatal(err)
	}
	tiny, throughZero := smallFigure(), smallFigure()
	tiny.Width = 5
	throughZero.Plot().X.Scale = plot.LogScale{}
	for _, f := range []*Figure{nil, {}, tiny, throughZero} {
		err := f.Save(path)
		if err == nil || string(must(os.ReadFile(path))) != "old" || f.PNG() != nil {
			t.Fatalf("%v: got %v", f, err)
		}
		if shown := f.SimpleRender()["text/plain"].(string); !strings.HasSuffix(err.Error(), shown) {
			t.Errorf("the notebook shows %q for %q", shown, err)
		}
	}
}

func TestNotebooksGetAPictureAndALineOfText(t *testing.T) {
	var renderer interface{ SimpleRender() map[string]interface{} } = smallFigure()
	bundle := renderer.SimpleRender()
	if !bytes.HasPrefix(bundle["image/png"].([]byte), []byte("\x89PNG")) || bundle["text/plain"] != "figure: data and fit." || len(bundle) != 2 {
		t.Errorf("got %d types and the text %q", len(bundle), bundle["text/plain"])
	}
}

func TestChangesToAPlotTakeEffect(t *testing.T) {
	f := smallFigure()
	f.Title, f.Plot().X.Label.Text, f.Plot().X.Max, f.Height = "Dose", "Day", 20, 2*vg.Inch
	line := must(plotter.NewLine(plotter.XYs{{X: 10, Y: 5}, {X: 15, Y: 5}}))
	line.Color = chart.Green
	f.Plot().Add(line)
	wantText(t, f, "Dose", "Day", "20")
	if !viewOf(f).shows(0, 12, 5, chart.Green) {
		t.Error("the added line is missing")
	}
}

func TestFiguresDoNotKeepTheCallersSlices(t *testing.T) {
	y := []float64{1, 2, 8, 9}
	for _, f := range []*Figure{must(Series(y, y)), must(Pictures(2, y)), must(Graph(graph.Chain(4), y, nil))} {
		before := f.PNG()
		slices.Reverse(y)
		if !bytes.Equal(before, f.PNG()) {
			t.Errorf("%v changed", f)
		}
		slices.Reverse(y)
	}
}

func TestNamesStayText(t *testing.T) {
	for _, name := range []string{`<script>alert("&")</script>`, "Δ доза", "样本 สวัสดี 🧬", `$x^2$ (a) \b`} {
		fit := must(fusedlasso.Fit1D(map[string][]float64{name: {1, 2, 8, 9}}, name))
		result := resultOf(sampleOf(name, []float64{0, 1}, 1))
		for _, f := range []*Figure{must(Fit(fit)), must(Genome(result)), must(HeatMap(result))} {
			f.Title = "\x00\xff"
			wantText(t, f, name)
			encode(t, f, "pdf")
		}
		if page := must(Explore(fit)).HTML(); strings.Count(page, "<script") != 1 {
			t.Errorf("%q reached the explorer's markup", name)
		}
	}
}

func TestNotebooksGetSVGForTextWithoutGlyphs(t *testing.T) {
	f := smallFigure()
	f.Title = "สวัสดี"
	if svg, _ := f.SimpleRender()["image/svg+xml"].(string); !strings.Contains(svg, f.Title) {
		t.Error("no SVG holds the title")
	}
}

func TestAwkwardValuesAreDrawn(t *testing.T) {
	for _, y := range [][]float64{
		{3}, {0, 0, 0, 0}, {1e300, 1e300}, {1e-310, 3e-310, 0, 2e-310}, {-1e300, 1e300, 0, 1e299},
		{1e15, 1e15 + 1, 1e15, 1e15 + 2}, {1, 1 + 2e-16}, {1e-200, 0, 1e-100, 0, 1, 0, 1e100, 0, 1e200, 0, 5, 7},
	} {
		chain, grid, result := chainPath(y), gridPath(y, 1, graph.Options{}), resultOf(sampleOf("a", y, 1))
		holes := append([]float64{math.NaN(), math.Inf(1), math.MaxFloat64, -math.MaxFloat64}, y...)
		for _, f := range []*Figure{
			must(Series(y, y)), must(Series(holes, holes)), must(Paths(chain)), must(Paths(grid)), must(Tree(chain)),
			must(Images(grid, 1)), must(Pictures(1, holes)), must(Graph(graph.Chain(len(holes)), holes, nil)),
			must(Curve(must(chain.ChooseBIC()))), must(Genome(result)), must(Genome(resultOf(sampleOf("a", holes, 2)))),
			must(Region(result, "1")), must(HeatMap(result)), must(Frequencies(result)),
		} {
			if textOf(t, f) == "" || f.PNG() == nil {
				t.Errorf("%v is blank for %v", f, y)
			}
		}
		for _, e := range []*Explorer{must(Explore(chain)), must(ExploreImage(grid, 1))} {
			if page := e.HTML(); !strings.HasPrefix(page, "<div") {
				t.Errorf("%v: %s", y, page)
			}
		}
	}
}

func TestBadArgumentsAreNamed(t *testing.T) {
	errorOf := func(_ any, err error) error { return err }
	four := []float64{1, 2, 8, 9}
	chain, grid, result := chainPath(four), gridPath(four, 2, graph.Options{MaxLambda2: 1}), resultOf(sampleOf("a", four, 2))
	ragged := resultOf(sampleOf("a", four, 1))
	ragged.Samples[0].Chromosomes[0].End = nil
	for _, c := range []struct {
		err  error
		want string
	}{
		{errorOf(Series(nil, nil)), "no finite values"},
		{errorOf(Series([]float64{math.NaN()}, nil)), "no finite values"},
		{errorOf(Series(four, four[:2])), "2 fitted values for 4"},
		{errorOf(Fit(nil)), "got nil"},
		{errorOf(Fit(&fusedlasso.Fit{})), "needs a fit"},
		{errorOf(Paths(four)), "got []float64"},
		{errorOf(Paths((*onedim.Path)(nil))), "got nil"},
		{errorOf(Paths(&onedim.Path{})), "never fitted"},
		{errorOf(Paths(&graph.Path{})), "never fitted"},
		{errorOf(Paths(&general.Path{})), "never fitted"},
		{errorOf(Paths(&general.LassoPath{})), "never fitted"},
		{errorOf(Tree(grid)), "needs a 1-D fit or path"},
		{errorOf(Images(grid, 3)), "4 pixels do not make whole rows of 3"},
		{errorOf(Images(grid, 0)), "rows of 0"},
		{errorOf(Images(grid, 2, -1)), "lambda2"},
		{errorOf(Images(grid, 2, make([]float64, 99)...)), "too many"},
		{errorOf(Pictures(2)), "0 pictures"},
		{errorOf(Pictures(2, four, four[:2])), "picture 1 has 2"},
		{errorOf(Graph(nil, nil, nil)), "nil"},
		{errorOf(Graph(graph.Chain(3), four, nil)), "4 values for 3 nodes"},
		{errorOf(Graph(graph.Chain(1), four[:1], [][]float64{{1, math.NaN()}})), "points[0]"},
		{errorOf(Curve(onedim.Choice{})), "no curve"},
		{errorOf(Curve(&general.CV{})), "not a result"},
		{errorOf(Curve(chain)), "got *onedim.Path"},
		{errorOf(Curve(must(fusedlasso.Fit1D(four, "", fusedlasso.Options{Lambda2: 1})))), "was given"},
		{errorOf(Explore(grid)), "ExploreImage"},
		{errorOf(Explore(chainPath(make([]float64, 200_001)))), "at most 200000"},
		{errorOf(ExploreImage(gridPath(make([]float64, 129*129), 129, graph.Options{}), 129)), "at most 16384"},
		{must(Explore(chain)).Save("a.txt"), ".html"},
		{(*Explorer)(nil).Save("a.html"), "empty"},
		{errorOf(Genome(nil)), "no segments"},
		{errorOf(Genome(ragged)), "0 ends for 4"},
		{errorOf(Genome(resultOf(slices.Repeat(result.Samples, 49)...))), "heat map"},
		{errorOf(HeatMap(&cgh.Result{})), "no segments"},
		{errorOf(Frequencies(resultOf(cgh.Sample{}))), "no segments"},
		{errorOf(Region(nil, "1")), "no segments"},
		{errorOf(Region(result, "X")), `["chr1" "chr2"]`},
		{errorOf(Region(result, "1:9-3")), "START-END"},
		{errorOf(Region(result, "1:500-600")), "from 1 to 101"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("got %v, want %q", c.err, c.want)
		}
	}
}
