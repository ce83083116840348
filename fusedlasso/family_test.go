package fusedlasso_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// counted draws cases among very unequal numbers of people.
func counted(seed uint64, family string, rates []float64, people float64) *frame.Frame {
	source := rand.NewPCG(seed, 1)
	cases, exposures := make([]float64, len(rates)), make([]float64, len(rates))
	for i, rate := range rates {
		exposures[i] = math.Ceil(math.Pow(people, rand.New(source).Float64()))
		if cases[i] = (distuv.Poisson{Lambda: rate * exposures[i], Src: source}).Rand(); family == "binomial" {
			cases[i] = distuv.Binomial{N: exposures[i], P: rate, Src: source}.Rand()
		}
	}
	return must(frame.New("cases", cases, "people", exposures))
}

func levels(n int, level func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = level(i)
	}
	return values
}

// At the optimum, each count's residual balances the pull of its edges.
func TestCountsAtAGivenPenalty(t *testing.T) {
	data := parse("cases,people/2,10/30,40")
	for family, link := range map[string]float64{"poisson": math.Log(0.3), "binomial": math.Log(0.3 / 0.7)} {
		fit := must(fusedlasso.Fit1D(data, "", options{Family: family, Exposure: "people", Lambda2: 1}))
		wantClose(t, must(fit.Table().Floats("expected")), []float64{3, 29})
		wantClose(t, []float64{fit.Fitted()[0], fit.Values()[0]}, []float64{0.3, link})
	}
}

func TestChangesInARate(t *testing.T) {
	for _, family := range []string{"poisson", "binomial"} {
		right := 0
		for seed := range uint64(50) {
			opt := options{Family: family, Exposure: "people"}
			steady := must(fusedlasso.Fit1D(counted(seed, family, levels(300, func(int) float64 { return 0.002 }), 1000), "cases", opt))
			rising := must(fusedlasso.Fit1D(counted(seed, family, levels(300, func(i int) float64 { return 0.002 + 0.006*float64(i/150) }), 1000), "cases", opt))
			if first := must(rising.Segments().Floats("first")); steady.DF() == 1 && len(first) == 2 && math.Abs(first[1]-150) < 25 {
				right++
			}
		}
		if right < 46 {
			t.Errorf("%s: %d of 50 pairs are right", family, right)
		}
	}
}

func TestRatesOnAMap(t *testing.T) {
	for _, c := range []struct {
		family            string
		low, high, people float64
	}{{"poisson", 0.001, 0.004, 5000}, {"binomial", 0.1, 0.6, 30}, {"binomial", 0.2, 0.8, 1}} {
		rates := levels(400, func(i int) float64 { return c.low + (c.high-c.low)*float64(i%20/12) })
		fit := must(fusedlasso.FitGraph(counted(1, c.family, rates, c.people), "cases", graph.Grid(20, 20), options{Family: c.family, Exposure: "people"}))
		if miss := floats.Distance(fit.Fitted(), rates, 2) / 20; miss > 0.2*(c.high-c.low) {
			t.Errorf("%+v: the rates are off by %v:\n%v", c, miss, fit)
		}
	}
}

func TestBadCountsNameTheirRow(t *testing.T) {
	poisson, trials := options{Family: "poisson"}, options{Family: "binomial", Exposure: "n"}
	refusal(t, `line 3, column "y": 1.5 is not a count`)(fusedlasso.Fit1D(parse("y/1/1.5"), "y", poisson))
	refusal(t, `line 2, column "y": -1 is not a count`)(fusedlasso.Fit1D(parse("y/-1/2"), "y", poisson))
	refusal(t, `line 3, column "y": 2 is neither 0 nor 1`)(fusedlasso.Fit1D(parse("y/1/2"), "y", options{Family: "binomial"}))
	refusal(t, `line 3, column "y": the count is 5, but "n" is only 4`)(fusedlasso.Fit1D(parse("y,n/1,2/5,4"), "y", trials))
	refusal(t, `line 2, column "n": the exposure -2 is negative`)(fusedlasso.Fit1D(parse("y,n/1,-2/1,4"), "y", trials))
	fit := must(fusedlasso.Fit1D(parse("ill,n/Yes,1/no,1/no,0"), "ill", options{Family: "binomial", Exposure: "n", Lambda2: 9}))
	wantClose(t, fit.Fitted(), []float64{0.5, 0.5, nan})
}

func TestCountRegressions(t *testing.T) {
	x := must(spectra(400, 20).Drop("y"))
	linear := make([]float64, 400)
	for _, name := range x.Names()[:10] {
		floats.AddScaled(linear, 0.3, must(x.Floats(name)))
	}
	for family, mean := range map[string]func(float64) float64{
		"poisson":  func(v float64) float64 { return math.Exp(v - 1) },
		"binomial": func(v float64) float64 { return 1 / (1 + math.Exp(1-v)) },
	} {
		counts := counted(1, family, levels(400, func(i int) float64 { return mean(linear[i]) }), 10)
		data := must(must(x.With("cases", must(counts.Floats("cases")))).With("people", must(counts.Floats("people"))))
		fit := must(fusedlasso.FitRegression(data, "cases", options{Family: family, Exposure: "people", Folds: 4}))
		truth := levels(20, func(j int) float64 { return 0.3 * float64(1-j/10) })
		if floats.Distance(fit.Values(), truth, math.Inf(1)) > 0.12 || math.Abs(fit.Intercept()+1) > 0.2 || fit.Curve() == nil {
			t.Errorf("%s: %v\n%v", family, fit, fit.Values())
		}
		wantClose(t, must(fit.Predict(x)), fit.Fitted())
		wantClose(t, must(fit.At(fit.Lambda1(), fit.Lambda2())).Values(), fit.Values())
	}
	refusal(t, `"a"`)(fusedlasso.FitRegression(parse("a,y/1,0/2,0/3,1/4,1"), "y", options{Family: "binomial", Choose: "none"}))
}

func TestABurstOfCountsKeepsItsOwnRow(t *testing.T) {
	y := noisy(1, 200, stepAt(1, 0))
	for i, v := range y {
		y[i] = math.Round(9 + 2*v)
	}
	y[100] = 60
	wantClose(t, must(must(fusedlasso.Fit1D(y, "", options{Family: "poisson"})).Segments().Floats("size")), []float64{100, 1, 99})
}
