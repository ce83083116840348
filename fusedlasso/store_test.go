package fusedlasso_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func saved(t *testing.T, fit *fusedlasso.Fit) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fit.path")
	if err := fit.SavePath(path); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestStoredPaths(t *testing.T) {
	type fitter func(*frame.Frame, options) (*fusedlasso.Fit, error)
	for name, fit := range map[string]fitter{
		"1-D": func(f *frame.Frame, opt options) (*fusedlasso.Fit, error) { return fusedlasso.Fit1D(f, "y", opt) },
		"graph": func(f *frame.Frame, opt options) (*fusedlasso.Fit, error) {
			return fusedlasso.FitGraph(f, "y", graph.Grid(10, 10), opt)
		},
		"approximate": func(f *frame.Frame, opt options) (*fusedlasso.Fit, error) {
			opt.MaxSplitSize = 2
			return fusedlasso.FitGraph(f, "y", graph.Grid(10, 10), opt)
		},
		"regression": func(f *frame.Frame, opt options) (*fusedlasso.Fit, error) {
			return fusedlasso.FitRegression(f, "y", opt)
		},
	} {
		for _, offset := range []float64{0, 1e9} {
			t.Run(name, func(t *testing.T) {
				data := spectra(100, 40)
				y := must(data.Floats("y"))
				for i := range y {
					y[i] += offset
				}
				y[3] = nan
				data = must(data.With("y", y))
				first := must(fit(data, options{}))
				path := saved(t, first)

				again := must(fit(data, options{LoadPath: path}))
				wantCSV(t, again.Table(), csv(first.Table()))
				alone := must(fusedlasso.Load(path))
				if !slices.Equal(alone.Values(), first.Values()) || alone.Approximate() != first.Approximate() {
					t.Errorf("loaded alone:\n%v\nwant:\n%v", alone, first)
				}
				if got, want := alone.Segments().Nrow(), first.Segments().Nrow(); got != want {
					t.Errorf("loaded alone: %d segments, want %d", got, want)
				}

				y[50]++
				refusal(t, "fitted to other data")(fit(must(data.With("y", y)), options{LoadPath: path}))
				content := must(os.ReadFile(path))
				if err := os.WriteFile(path, content[:len(content)-1], 0o600); err != nil {
					t.Fatal(err)
				}
				refusal(t, "truncated")(fusedlasso.Load(path))
			})
		}
	}
}

func TestAStoredPathMustMatchTheModel(t *testing.T) {
	data := must(spectra(100, 5).With("w", slices.Repeat([]float64{1, 2}, 50)))
	chain := saved(t, must(fusedlasso.Fit1D(data, "y")))
	grid := saved(t, must(fusedlasso.FitGraph(data, "y", graph.Grid(10, 10))))
	regression := saved(t, must(fusedlasso.FitRegression(data, "y", options{Lambda1: 2})))

	refusal(t, "other weights or edges")(fusedlasso.Fit1D(data, "y", options{LoadPath: chain, Weights: "w"}))
	refusal(t, "other weights or edges")(fusedlasso.FitGraph(data, "y", graph.Grid(5, 20), options{LoadPath: grid}))
	refusal(t, "another kind")(fusedlasso.Fit1D(data, "y", options{LoadPath: grid}))
	refusal(t, "is for lambda1 = 2")(fusedlasso.Load(regression, options{Lambda1: 3}))
	refusal(t, "does not apply to a stored path")(fusedlasso.Load(chain, options{Weights: "w"}))
	refusal(t, "not a stored path")(fusedlasso.Load(file(t, "y/1/2")))
}
