package fusedlasso_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

// noisy adds Gaussian noise of deviation 1 to a shape.
func noisy(seed uint64, n int, shape func(i int) float64) []float64 {
	random, y := rand.New(rand.NewPCG(seed, 1)), make([]float64, n)
	for i := range y {
		y[i] = shape(i) + random.NormFloat64()
	}
	return y
}

func stepAt(row int, size float64) func(int) float64 {
	return func(i int) float64 { return size * float64(min(i/row, 1)) }
}

func TestTheDefaultFitIsUnshrunkAndKeepsItsPath(t *testing.T) {
	y := noisy(1, 200, stepAt(120, 8))
	fit := must(fusedlasso.Fit1D(y, ""))
	wantClose(t, must(fit.Segments().Floats("first")), []float64{0, 120})
	wantClose(t, must(fit.Segments().Floats("value")), must(fit.Segments().Floats("mean")))
	wantNotes(t, fit)

	exact := must(fit.At(0, fit.Lambda2()))
	wantClose(t, exact.Values(), must(fit.Path().(*onedim.Path).At(0, fit.Lambda2())))
	if !fit.Refitted() || exact.Refitted() || exact.Segments().Nrow() != 2 || fit.Curve().Lambda2 != fit.Lambda2() || !strings.Contains(fit.String(), "no single value") {
		t.Errorf("the fit:\n%v\nat its lambda2:\n%v", fit, exact)
	}
	shrunk := must(fusedlasso.Fit1D(y, "", options{Lambda1: 1}))
	wantClose(t, must(shrunk.Segments().Floats("value")), []float64{0, fit.Values()[199] - 1})
}

func TestCoriellHasItsAberrationsAndNoMore(t *testing.T) {
	fit := must(fusedlasso.Fit1D(datasets.Coriell(), "Coriell.05296"))
	levels := must(fit.Segments().Floats("value"))
	for k := range levels {
		levels[k] = math.Round(levels[k] / 0.6)
	}
	wantClose(t, levels, []float64{0, 1, 0, -1, 0, 1})
}

func TestRemarksOnASeries(t *testing.T) {
	typo := noisy(2, 100, stepAt(50, 8))
	typo[20] = 9999
	fit := must(fusedlasso.Fit1D(typo, ""))
	wantNotes(t, fit, "took 1 row as an outlier, not as changes, first at row 20")
	if level := fit.Values()[0]; fit.DF() != 2 || math.Abs(level) > 0.5 {
		t.Errorf("the typo moved its level to %v:\n%v", level, fit)
	}
	wantNotes(t, must(fit.At(0, 1)))
	wantClose(t, must(must(fusedlasso.Fit1D(typo, "", options{MinSize: 1})).Segments().Floats("size")), []float64{20, 1, 29, 50})

	wantNotes(t, must(fusedlasso.Fit1D(noisy(3, 200, func(i int) float64 { return float64(i) / 20 }), "")), "a slope, not steps")
	wantNotes(t, must(fusedlasso.Fit1D(noisy(4, 200, func(i int) float64 { return 3 * math.Sin(float64(i)*math.Pi/6) }), "")), "a season of about 12 rows")

	stuck := noisy(5, 200, stepAt(150, 4))
	copy(stuck[40:], slices.Repeat([]float64{1.5}, 60))
	fit = must(fusedlasso.Fit1D(stuck, ""))
	wantNotes(t, fit, "took 59 rows as a stuck reading or a filled gap, not as changes, first at row 41")
	wantClose(t, must(fit.Segments().Floats("size")), []float64{150, 50})

	fit = must(fusedlasso.Fit1D(slices.Concat(make([]float64, 900), noisy(5, 100, func(int) float64 { return 9 })), ""))
	if wantNotes(t, fit); fit.DF() != 2 || !regexp.MustCompile(`sd about (0\.[89]|1\.[01])`).MatchString(fit.String()) {
		t.Errorf("a long rest hid the noise:\n%v", fit)
	}

	kink := slices.Concat(floats.Span(make([]float64, 50), 0, 4.9), slices.Repeat([]float64{5}, 50))
	wantNotes(t, must(fusedlasso.Fit1D(kink, "")), "a slope, not steps")
	walk := noisy(6, 400, stepAt(1, 0))
	wantNotes(t, must(fusedlasso.Fit1D(floats.CumSum(walk, walk), "")), "a slope, not steps", "some breaks may be chance")
}

func TestPValues(t *testing.T) {
	y := noisy(6, 200, stepAt(100, 2))
	for _, opt := range []options{{}, {Segments: 2}, {Lambda2: 60}} {
		opt.PValues = true
		segments := must(fusedlasso.Fit1D(y, "", opt)).Segments()
		p, low, high := must(segments.Floats("p_value")), must(segments.Floats("step_low")), must(segments.Floats("step_high"))
		k := slices.Index(p[1:], slices.Min(p[1:])) + 1
		if !math.IsNaN(p[0]) || !(p[k] < 0.01 && 0 < low[k] && low[k] < 2 && 2 < high[k]) {
			t.Errorf("%+v:\n%v", opt, segments)
		}
	}
	rejected := 0
	for seed := range uint64(100) {
		segments := must(fusedlasso.Fit1D(noisy(seed, 60, stepAt(1, 0)), "", options{Segments: 2, PValues: true})).Segments()
		if must(segments.Floats("p_value"))[1] < 0.05 {
			rejected++
		}
	}
	if rejected > 11 { // a t-test rejects over 40
		t.Errorf("pure noise had a change in %d of 100 draws", rejected)
	}
}

func TestJointChangesAreTooFaintForOneColumn(t *testing.T) {
	columns := map[string][]float64{}
	for k := range 20 {
		columns[string(rune('a'+k))] = noisy(uint64(k), 200, stepAt(100, 0.5*float64(1-k%2*2)))
	}
	columns["a"][3] = nan
	joint := must(fusedlasso.FitJoint(columns, nil))
	first, one := must(joint.Segments().Floats("first")), must(joint.Column("A"))
	if len(first) != 2 || math.Abs(first[1]-100) > 3 || must(fusedlasso.Fit1D(columns, "a")).DF() != 1 {
		t.Errorf("%v", joint.Segments())
	}
	wantClose(t, must(one.Segments().Floats("value")), must(joint.Segments().Floats("a")))
	wantClose(t, must(joint.Table().Floats("fitted_a"))[4:], one.Fitted()[4:])
}

func TestFusingAFactor(t *testing.T) {
	shops := make([]string, 240)
	for i := range shops {
		shops[i] = string(rune('a' + i%12))
	}
	data := must(frame.New("shop", shops, "y", noisy(7, 240, func(i int) float64 { return 2 * float64(i%3) })))
	fit := must(fusedlasso.FitFactor(data, "", "shop"))
	wantClose(t, must(fit.Coefficients().Floats("segment")), slices.Repeat([]float64{0, 1, 2}, 4))
	wantClose(t, must(fit.Table().Floats("segment")), slices.Repeat([]float64{0, 1, 2}, 80))
	if alike := must(fusedlasso.FitFactor(must(data.With("y", noisy(8, 240, stepAt(1, 0)))), "y", "shop")); alike.DF() != 1 {
		t.Errorf("equal shops:\n%v", alike)
	}
	exact := must(fusedlasso.FitFactor(parse("shop,y/a,0/b,9/a,2"), "y", "shop", options{Lambda2: 1}))
	wantClose(t, append(exact.Fitted(), exact.RSS()), []float64{1.5, 8, 1.5, 3.5})
}

func TestClusteringValues(t *testing.T) {
	for want, shape := range map[int]func(int) float64{1: stepAt(1, 0), 3: func(i int) float64 { return 7 * float64(i%3) }} {
		if fit := must(fusedlasso.Cluster(noisy(9, 600, shape), "")); fit.DF() != want {
			t.Errorf("want %d clusters:\n%v", want, fit)
		}
	}
	wantClose(t, must(fusedlasso.Cluster([]float64{0, 10, 1}, "", options{Lambda2: 1})).Fitted(), []float64{1.5, 8, 1.5})
}

func BenchmarkDefaultFit(b *testing.B) {
	for name, shape := range map[string]func(int) float64{"noise": stepAt(1, 0), "steps": func(i int) float64 { return float64(i / 500 % 3 * 5) }} {
		y := noisy(1, 1e6, shape)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(fusedlasso.Fit1D(y, ""))
			}
		})
	}
}

func TestRareEventsAreNoCertainSteps(t *testing.T) {
	y := make([]float64, 600)
	y[200], y[410], y[450] = 1, 1, 1
	fit := must(fusedlasso.Fit1D(y, "", options{Segments: 3, PValues: true}))
	if p := must(fit.Segments().Floats("p_value")); !(slices.Min(p[1:]) > 0.05) {
		t.Errorf("got the p-values %v", p)
	}
	wantNotes(t, fit, "many ties")
	clean := must(fusedlasso.Fit1D([]float64{0, 0, 0, 0, 0, 5, 5, 5, 5, 5}, "", options{PValues: true}))
	wantClose(t, must(clean.Segments().Floats("p_value")), []float64{nan, 0})
	wantNotes(t, clean)
}

func TestRoundedValuesAreNotEachACluster(t *testing.T) {
	for want, shape := range map[int]func(int) float64{1: stepAt(1, 0), 2: stepAt(100, 6)} {
		for _, steps := range []float64{1, 2, 6} { // to a deviation
			y := noisy(12, 300, shape)
			for i, v := range y {
				y[i] = math.Round(steps * v)
			}
			if fit := must(fusedlasso.Cluster(y, "")); fit.DF() != want {
				t.Errorf("rounded to 1/%v, want %d clusters:\n%v", steps, want, fit)
			}
		}
	}
}

func TestASeasonDoesNotHideAChangeInCounts(t *testing.T) {
	y := noisy(13, 192, func(i int) float64 { return 12 + 3*math.Sin(float64(i)*math.Pi/6) + stepAt(168, -2)(i) })
	for i, v := range y {
		y[i] = math.Round(11 * v)
	}
	first := must(must(fusedlasso.Fit1D(y, "", options{Family: "poisson"})).Segments().Floats("first"))
	if len(first) != 2 || math.Abs(first[1]-168) > 3 {
		t.Errorf("got segments from %v", first)
	}
}

func TestASlopedFitHasALambda2WithItsSegments(t *testing.T) {
	fit := must(fusedlasso.Fit1D(datasets.CanadaCO2(), "co2"))
	if exact := must(fit.At(0, fit.Lambda2())); !fit.Sloped() || exact.DF() < fit.DF() || exact.DF() > 2*fit.DF() {
		t.Errorf("the fit:\n%v\nat its lambda2:\n%v", fit, exact)
	}
}
