//go:build external

package tests

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/plotting"
)

func openExplorerPage(t *testing.T, path string) context.Context {
	t.Helper()
	ctx, cancel := context.WithTimeout(startChromium(t), 3*time.Minute)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx, chromedp.Navigate("file://"+filepath.ToSlash(path))); err != nil {
		t.Fatal(err)
	}
	return ctx
}

func evaluated[T any](ctx context.Context, t *testing.T, script string) T {
	t.Helper()
	result, err := chromedp.Run(ctx, chromedp.Evaluate[T](script))
	if err != nil {
		t.Fatalf("%s: %v", script, err)
	}
	return result
}

func orPanic[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type explored struct {
	explorer *plotting.Explorer
	at       func(lambda1, lambda2 float64) ([]float64, error)
}

func exploredCases(ctx context.Context) []explored {
	mapped := func(y []float64, f func(float64) float64) []float64 {
		y = slices.Clone(y)
		for i := range y {
			y[i] = f(y[i])
		}
		return y
	}
	chain := func(y, weights []float64) explored {
		path := orPanic(onedim.Fit(ctx, y, onedim.Options{Weights: weights}))
		return explored{orPanic(plotting.Explore(path)), path.At}
	}
	picture := func(y []float64, cols int, opt graph.Options) explored {
		path := orPanic(graph.Fit(ctx, y, graph.Grid(len(y)/cols, cols), opt))
		return explored{orPanic(plotting.ExploreImage(path, cols)), path.At}
	}
	tied := func(v float64) float64 { return math.Round(3*v) - 1 }
	weight := func(v float64) float64 { return math.Exp(3 * v) }
	signal, _ := datasets.Signal(500, 1)
	pixels, _ := datasets.Picture(24, 1)
	return []explored{
		chain(signal, nil),
		chain(mapped(signal, tied), mapped(signal, weight)),
		chain(mapped(signal, func(v float64) float64 { return v * 1e-9 }), nil),
		chain(mapped(signal, func(v float64) float64 { return v + 1e6 }), nil),
		chain([]float64{-3}, nil),
		picture(pixels, 24, graph.Options{}),
		picture(mapped(pixels, tied), 12, graph.Options{}),
		picture(pixels, 24, graph.Options{Weights: mapped(pixels, weight), MaxLambda2: 0.3}),
		picture(pixels, 24, graph.Options{MaxSplitSize: 3}),
		picture([]float64{2, 2, 2, 2}, 2, graph.Options{}),
	}
}

// All explorers share one page, so this also shows that they keep apart.
func TestExplorerComputesWhatGoDoes(t *testing.T) {
	cases, page := exploredCases(t.Context()), ""
	for _, c := range cases {
		page += c.explorer.HTML()
	}
	ctx := openExplorerPage(t, writeFile(t, t.TempDir(), "page.html", page))
	type state struct {
		Lambda1 float64   `json:"lambda1"`
		Lambda2 float64   `json:"lambda2"`
		Fit     []float64 `json:"fit"`
	}
	for k, c := range cases {
		states := evaluated[[]state](ctx, t, fmt.Sprintf(`{
			const root = document.querySelectorAll(".fusepath-explorer")[%d];
			const state = () => ({...root.fusepath, fit: [...root.fusepath.fit]});
			[state(), ...[0, 1, 97, 250, 333, 500, 640, 800, 950, 1000].flatMap((step2) => [0, 150, 1000].map((step1) => {
				root.querySelectorAll("input").forEach((input, i) => {
					input.value = [step1, step2][i];
					input.dispatchEvent(new Event("input"));
				});
				return state();
			}))]
		}`, k))
		if last := states[len(states)-1]; last.Lambda1 <= 0 || last.Lambda2 <= 0 {
			t.Errorf("case %d: the sliders end at %v and %v", k, last.Lambda1, last.Lambda2)
		}
		y := orPanic(c.at(0, 0))
		tolerance := 1e-12 * max(slices.Max(y), -slices.Min(y))
		for _, s := range states {
			if !slices.EqualFunc(s.Fit, orPanic(c.at(s.Lambda1, s.Lambda2)), func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
				t.Errorf("case %d differs at lambda1 = %v, lambda2 = %v", k, s.Lambda1, s.Lambda2)
			}
		}
	}
}

func TestExplorerPageRedrawsOfflineAndKeepsNamesAsText(t *testing.T) {
	const name = `"></div><script>window.injected = 1</script><img src=x onerror="window.injected = 1">`
	y, _ := datasets.Picture(12, 1)
	y[40] = math.NaN()
	data := map[string][]float64{name: y}
	for _, explorer := range []*plotting.Explorer{
		orPanic(plotting.Explore(orPanic(fusedlasso.Fit1D(data, name, fusedlasso.Options{Lambda2: 0.5})))),
		orPanic(plotting.ExploreImage(orPanic(fusedlasso.FitGraph(data, name, graph.Grid(12, 12))), 12)),
	} {
		path := filepath.Join(t.TempDir(), "explorer.html")
		if err := explorer.Save(path); err != nil {
			t.Fatal(err)
		}
		ctx := openExplorerPage(t, path)
		const picture = `document.querySelector("canvas").toDataURL()`
		before := evaluated[string](ctx, t, picture)
		if err := chromedp.Do(ctx, chromedp.Focus(chromedp.CSS("input[name=lambda2]")), chromedp.KeyEvent(kb.End)); err != nil {
			t.Fatal(err)
		}
		if summary := evaluated[string](ctx, t, `document.querySelector("output").textContent`); !strings.HasPrefix(summary, "1 ") {
			t.Errorf("at the end of the slider the summary is %q", summary)
		}
		if evaluated[string](ctx, t, picture) == before {
			t.Error("the canvas did not change")
		}
		if evaluated[bool](ctx, t, `"injected" in window || performance.getEntriesByType("resource").length > 0`) {
			t.Error("the page ran a column's name, or fetched something")
		}
	}
}

func TestExplorerIsAStillPictureWithoutScripts(t *testing.T) {
	explorer := orPanic(plotting.Explore(orPanic(fusedlasso.Fit1D([]float64{1, 2, 8, 9}, ""))))
	page := `<meta http-equiv="Content-Security-Policy" content="script-src 'none'">` + explorer.HTML()
	ctx := openExplorerPage(t, writeFile(t, t.TempDir(), "page.html", page))
	if !evaluated[bool](ctx, t, `document.images[0].naturalWidth > 500 && !document.querySelector("input, canvas") && document.body.innerText.includes("The fit at")`) {
		t.Error("want a picture and a caption, and no controls")
	}
}
