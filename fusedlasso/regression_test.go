package fusedlasso_test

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
)

func TestRegressionAgreesWithItsSolver(t *testing.T) {
	x, y, _ := datasets.Regression(120, 40, 1)
	data, chain, intercept := spectra(120, 40), graph.Chain(40), general.Options{Intercept: true}

	fit := must(fusedlasso.FitRegression(data, "y"))
	path := must(general.Fit(t.Context(), x, y, chain, 0, intercept))
	lambda2 := must(path.ChooseBIC()).Lambda2
	wantClose(t, fit.Values(), must(path.At(lambda2)))
	wantClose(t, fit.Fitted(), must(path.Predict(x, lambda2)))
	wantClose(t, must(fit.Predict(x)), fit.Fitted())
	if got, want := fit.Events().Nrow(), len(path.Events()); got != want {
		t.Errorf("%d events, want %d", got, want)
	}
	wantClose(t, must(fit.At(5, 2)).Values(), must(must(general.Fit(t.Context(), x, y, chain, 5, intercept)).At(2)))

	cv := must(general.CrossValidate(t.Context(), x, y, chain, general.CVOptions{Options: intercept, Folds: 4, Seed: 7}))
	for rule, want := range map[string]general.CVChoice{"cv": cv.Min, "cv1se": cv.OneSE} {
		fit := must(fusedlasso.FitRegression(data, "y", options{Choose: rule, Folds: 4, Seed: 7}))
		wantClose(t, []float64{fit.Lambda1(), fit.Lambda2()}, []float64{want.Lambda1, want.Lambda2})
	}
}

// identity has X = I once its incomplete row is left out.
var identity = parse("id,batch,a,b,c,y/1,p,1,0,0,0/2,q,0,1,0,9/3,q,1,NA,1,5/4,r,0,0,1,2")

func TestRegressionOnAnEdgeList(t *testing.T) {
	for _, edges := range []any{[][2]int{{0, 2}}, [][2]string{{"a", "c"}}, file(t, "a c"), file(t, "0,2")} {
		fit := must(fusedlasso.FitRegression(identity, "y", options{Edges: edges, NoIntercept: true, Lambda2: 0.5}))
		wantClose(t, fit.Values(), []float64{0.5, 9, 1.5})
		wantClose(t, fit.Fitted(), []float64{0.5, 9, nan, 1.5})
		wantNotes(t, fit, `not as predictors: "id", "batch"`, `1 row where a predictor is missing ("b")`)
		if got := fit.Table().Names(); !slices.Equal(got, []string{"id", "batch", "y", "fitted", "residual"}) {
			t.Errorf("the table has %q", got)
		}
		wantCSV(t, must(must(fit.At(0, 5)).Segments().Drop("value")), "segment,first,last,size/0,a,c,2/1,b,b,1")
	}
}

func TestStandardizedSegmentsFollowTheFusedSets(t *testing.T) {
	fit := must(fusedlasso.FitRegression(spectra(120, 40), "y", options{Predictors: []string{"x2..x30", "x1"}, Standardize: true, Lambda2: 20}))
	if segments := fit.Segments().Nrow(); segments != fit.DF()-1 || segments > 20 {
		t.Errorf("%d segments for %d degrees of freedom", segments, fit.DF())
	}
	if names := must(fit.Coefficients().Strings("name")); len(names) != 31 || names[0] != "(intercept)" || names[1] != "x2" || names[30] != "x1" {
		t.Errorf("the coefficients are %q", names)
	}
}

func TestBadRegressionsAreNamed(t *testing.T) {
	data := spectra(30, 5)
	twins := must(data.With("twin", must(data.Floats("x2"))))
	wantNotes(t, must(fusedlasso.FitRegression(twins, "y")), `"twin" beside the series`, "a combination of others")
	if fit := must(fusedlasso.FitRegression(twins, "y", options{Ridge: 0.1})); len(fit.Values()) != 6 {
		t.Errorf("with a ridge: %v", fit)
	}
	refusal(t, `line 3, column "a": "oops"`)(fusedlasso.FitRegression(parse("a,b,y/1,2,3/oops,1,1/2,2,5/3,1,1"), "y"))
	refusal(t, "no columns of numbers")(fusedlasso.FitRegression([]float64{1, 2}, ""))
	for want, opt := range map[string]options{
		"both the response and a predictor": {Predictors: []string{"x4..y"}},
		"listed twice":                      {Predictors: []string{"x1", "X1"}},
		"backwards":                         {Predictors: []string{"x3..x1"}},
		`no column "x9"`:                    {Predictors: []string{"x1..x9"}},
		`no "x9" among the predictors`:      {Edges: [][2]string{{"x1", "x9"}}},
		"set Options.Choose to cv":          {Folds: 3},
		"Options.Position does not apply":   {Position: "x1"},
		"both a predictor and a covariate":  {Predictors: []string{"x1..x3"}, Covariates: []string{"x2"}},
		`there is no "x7"`:                  {L1Weights: map[string]float64{"x7": 1}},
	} {
		refusal(t, want)(fusedlasso.FitRegression(data, "y", opt))
	}
	if _, err := must(fusedlasso.FitRegression(data, "y")).Predict(must(frame.New("x1", []int{1}))); err == nil {
		t.Error("Predict did without x2")
	}
}

func TestCovariatesAreUnderNoPenalty(t *testing.T) {
	data := spectra(90, 20)
	y, sites, ages := must(data.Floats("y")), make([]string, 90), make([]float64, 90)
	for i := range y {
		sites[i], ages[i] = []string{"north", "east", "west"}[i%3], float64(i*i%47)
		y[i] = 5 + 0.25*ages[i] + 3*float64(i%3)
	}
	data = must(must(must(data.With("y", y)).With("site", sites)).With("age", ages))
	fit := must(fusedlasso.FitRegression(data, "y", options{Covariates: []string{"age", "site"}, Lambda1: 1e6, Lambda2: 1e6}))
	if names := fit.Names()[20:]; !slices.Equal(names, []string{"age", "site=east", "site=west"}) || fit.Segments().Nrow() != 1 {
		t.Errorf("the covariates are %q, beside\n%v", names, fit.Segments())
	}
	wantClose(t, append(fit.Values()[19:], fit.Intercept()), []float64{0, 0.25, 3, 6, 5})
	wantClose(t, must(must(fit.Predictions(data)).Floats("predicted")), y)
	sites[4] = "south"
	if _, err := fit.Predict(must(data.With("site", sites))); err == nil || !strings.Contains(err.Error(), `row 4 (counting from 0), column "site": the fit has no level "south"`) {
		t.Errorf("a new level gave %v", err)
	}
}

func TestWeightsInARegression(t *testing.T) {
	data := spectra(40, 6)
	twice := must(frame.Stack(data, data.Head(10)))
	weighted := must(data.With("w", slices.Concat(slices.Repeat([]float64{2}, 10), slices.Repeat([]float64{1}, 30))))
	opt := options{Lambda1: 3, Lambda2: 2, L1Weights: map[string]float64{"X2": 1e9}}
	want := must(fusedlasso.FitRegression(twice, "y", opt))
	opt.Weights, opt.L1Weights = "w", file(t, "predictor,weight/x2,1e9")
	wantClose(t, must(fusedlasso.FitRegression(weighted, "y", opt)).Values(), want.Values())
	wantClose(t, want.Values()[1:2], []float64{0})
}

func TestPredictorsSortedAsTextGetANote(t *testing.T) {
	data := spectra(40, 12)
	columns := must(data.Select(slices.Sorted(slices.Values(data.Names()))...))
	wantNotes(t, must(fusedlasso.FitRegression(columns, "y")), `the chain joins "x12" to "x2"`)
	wantNotes(t, must(fusedlasso.FitRegression(data, "y")))
}

func TestAChosenRidgeSparesAPredictorInSmallUnits(t *testing.T) {
	small, area, y := noisy(1, 50, stepAt(1, 0)), noisy(2, 50, stepAt(1, 0)), noisy(3, 50, stepAt(1, 0))
	for i := range y {
		y[i], area[i] = y[i]/10+2*small[i], 1e5*area[i]
	}
	data := must(must(must(must(frame.From(map[string][]float64{"small": small})).With("area", area)).With("constant", make([]float64, 50))).With("y", y))
	fit := must(fusedlasso.FitRegression(data, "y"))
	if effect := fit.Values()[0]; math.Abs(effect-2) > 0.1 {
		t.Errorf("got the effect %v, want 2:\n%v", effect, fit)
	}
	wantNotes(t, must(fusedlasso.FitRegression(data, "y", options{Ridge: 1000})), "swamps the predictors that vary least")
}
