package general

import (
	"bytes"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestWidePathsIgnoreUnitsOffsetsAndHowWeightsAreGiven(t *testing.T) {
	const n, p = 10, 150
	r := seeded(1)
	x := fill(n, p, func(_, _ int) float64 { return float64(r.IntN(99)) })
	y := fill(n, 1, func(_, _ int) float64 { return float64(r.IntN(99)) }).RawMatrix().Data
	fit := func(x *mat.Dense, y []float64, ofX, ofY float64, weights []float64) (all []float64) {
		opt := Options{Intercept: true, Ridge: 1e-4 * ofX * ofX, Weights: weights}
		for _, lambda1 := range []float64{0, 20} {
			path := must(Fit(t.Context(), x, y, graph.Chain(p), lambda1*ofX*ofY, opt))
			for _, lambda2 := range []float64{0, 1e-6, 1, 300} {
				beta := must(path.At(lambda2 * ofX * ofY))
				all = append(all, floats.ScaleTo(beta, ofX/ofY, beta)...)
			}
		}
		return all
	}
	want := fit(x, y, 1, 1, nil)
	for _, units := range [][2]float64{{1e-70, 1}, {1e70, 1}, {1e-70, 1e70}, {1e70, 1e70}, {1e-70, 1e-70}} {
		scaled := fill(n, p, func(i, j int) float64 { return units[0] * x.At(i, j) })
		wantClose(t, "in other units", fit(scaled, floats.ScaleTo(make([]float64, n), units[1], y), units[0], units[1], nil), want, 1e-11)
	}
	shifted, shiftedY := fill(n, p, func(i, j int) float64 { return x.At(i, j) + 1e13 }), slices.Clone(y)
	floats.AddConst(1e13, shiftedY)
	wantClose(t, "with an offset", fit(shifted, shiftedY, 1, 1, nil), want, 1e-11)
	twice := fill(2*n, p, func(i, j int) float64 { return x.At(i%n, j) })
	weights := slices.Concat(slices.Repeat([]float64{0.25}, n), slices.Repeat([]float64{0.75}, n))
	wantClose(t, "with every row in two parts", fit(twice, slices.Concat(y, y), 1, 1, weights), want, 1e-11)
}

// These are just large enough for their events to be shared among cores.
func TestLargePathsDoNotDependOnTheCores(t *testing.T) {
	r := seeded(1)
	for name, c := range map[string]struct {
		x   *mat.Dense
		opt Options
	}{
		"wide":    {gaussian(r, 100, 4100), Options{Ridge: 1, MaxLambda2: 1e-6}},
		"precise": {autoregressive(r, 400, 370, 0.999), Options{MaxLambda2: 1e-5}},
		"swept":   {gaussian(r, 400, 200), Options{}},
	} {
		y, g := blockResponse(seeded(2), c.x), graph.Chain(c.x.RawMatrix().Cols)
		onCores := func(cores int) *Path {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
			return must(Fit(t.Context(), c.x, y, g, 0, c.opt))
		}
		one := onCores(1)
		if len(one.events) == 0 || !bytes.Equal(stored(one), stored(onCores(3))) {
			t.Errorf("%s: the paths differ, or have no event: %v", name, one)
		}
		in := instance{x: c.x, y: y, g: g, ridge: c.opt.Ridge}
		lambda2 := one.curve.knots[len(one.curve.knots)/2]
		if imbalance := in.imbalance(must(one.At(lambda2)), 0, lambda2); !(imbalance <= certified) {
			t.Errorf("%s: the imbalance is %g", name, imbalance)
		}
	}
}
