package fusedlasso_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/interrupt"
)

func TestResultsStayAlignedWithTheRows(t *testing.T) {
	data := parse("at,y,w,fitted/40,4,1,a/10,0,1,b/20,NA,1,c/30,0,1,d/NA,9,1,e/50,4,3,f/60,9,0,g")
	fit := must(fusedlasso.Fit1D(data, "Y", options{Position: "at", Weights: "w", Lambda2: 1}))

	wantClose(t, fit.Fitted(), []float64{3.75, 0.5, nan, 0.5, nan, 3.75, nan})
	wantCSV(t, fit.Table().Head(3), "at,y,w,fitted,fitted_2,residual,segment/40,4,1,a,3.75,0.25,1/10,0,1,b,0.5,-0.5,0/20,NA,1,c,NA,NA,NA")
	wantCSV(t, fit.Segments(), "segment,first,last,start,end,size,value,mean/0,1,3,10,30,2,0.5,0/1,0,5,40,50,2,3.75,4")
	wantCSV(t, fit.Coefficients(), "row,coefficient,segment/1,0.5,0/3,0.5,0/0,3.75,1/5,3.75,1")
	wantCSV(t, must(fit.Events().Drop("lambda2")), "kind,first,second,first_size,second_size/fuse,1,3,1,1/fuse,0,5,1,1/fuse,3,0,2,2")
	wantClose(t, must(fit.Events().Floats("lambda2")), []float64{0, 0, 16.0 / 3})
	wantNotes(t, fit, `1 row where "y" is missing, first at t.csv: line 4`, "the weight is missing or 0", "the position is missing")

	wantClose(t, must(fit.At(1, 0)).Values(), []float64{0, 0, 3, 3})
	wantClose(t, []float64{fit.Lambda1(), fit.Lambda2(), float64(fit.DF()), fit.RSS()}, []float64{0, 1, 2, 0.75})
}

func TestChoosingLambda2(t *testing.T) {
	y, _ := datasets.Signal(3000, 1)
	path := must(onedim.Fit(t.Context(), y, onedim.Options{}))
	for _, c := range []struct {
		opt  options
		want float64
	}{
		{options{Choose: "bic"}, must(path.ChooseBIC()).Lambda2},
		{options{Choose: "SURE"}, must(path.ChooseSURE()).Lambda2},
		{options{Segments: 3}, must(path.Lambda2For(3))},
		{options{Choose: "none"}, 0},
	} {
		fit := must(fusedlasso.Fit1D(y, "", c.opt))
		if fit.Lambda2() != c.want || !isClose(fit.Fitted(), must(path.At(0, c.want))) {
			t.Errorf("%+v: lambda2 is %v, want %v", c.opt, fit.Lambda2(), c.want)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	data := parse("name,y,w/a,1,1/b,2,-1/c,3,1")
	refusal(t, `no column "z": the columns are "name", "y", "w"`)(fusedlasso.Fit1D(data, "z"))
	refusal(t, `those with numbers are "y", "w"`)(fusedlasso.Fit1D(data, ""))
	refusal(t, `line 2, column "name": "a" is not a number`)(fusedlasso.Fit1D(data, "name"))
	refusal(t, `line 3, column "y": "oops"`)(fusedlasso.Fit1D(parse("name,y/a,1/b,oops/c,3"), ""))
	refusal(t, `line 3, column "w": the weight -1 is negative`)(fusedlasso.Fit1D(data, "y", options{Weights: "w"}))
	refusal(t, `row 1 (counting from 0), column "y": the value is infinite`)(fusedlasso.Fit1D([]float64{1, math.Inf(1)}, ""))
	refusal(t, "no rows to fit: left out 1 row")(fusedlasso.Fit1D([]float64{nan}, ""))
	refusal(t, "no rows to fit")(fusedlasso.Fit1D([]float64{}, ""))
	refusal(t, `only "year" reads as numbers`)(fusedlasso.Fit1D(parse("year,price/2020,ask/2021,R 12"), ""))
	refusal(t, "nil")(fusedlasso.Fit1D(nil, ""))
	refusal(t, "no rows to fit")(fusedlasso.Fit1D(&frame.Frame{}, ""))
	for want, opt := range map[string]options{
		"lambda2 is -1":  {Lambda2: -1},
		"lambda1 is NaN": {Lambda1: nan},
		"Options.Ridge does not apply to a 1-D fit": {Ridge: 1},
		"one of changes, bic, sure or none":         {Choose: "cv"},
		"not both":                                  {Choose: "bic", Lambda2: 1},
		"Options.Segments chooses lambda2":          {Segments: 2, Lambda2: 1},
		"at least 1":                                {Segments: -1},
	} {
		refusal(t, want)(fusedlasso.Fit1D(data, "y", opt))
	}
}

func TestEveryMethodOfAFailedFitWorks(t *testing.T) {
	for _, fit := range []*fusedlasso.Fit{nil, {}} {
		for method, call := range reflect.ValueOf(fit).Methods() {
			var args []reflect.Value
			for in := range call.Type().Ins() {
				args = append(args, reflect.Zero(in))
			}
			results := call.Call(args)
			if last := results[len(results)-1]; last.Type() == reflect.TypeFor[error]() && last.IsNil() {
				t.Errorf("%s gave no error", method.Name)
			}
		}
	}
}

func TestSummariesAreShortAndEscaped(t *testing.T) {
	y, _ := datasets.Signal(50_000, 1)
	y[7] = nan
	fit := must(fusedlasso.Fit1D(map[string][]float64{"<script>": y}, ""))
	if html := fit.HTML(); len(html) > 2000 || strings.Contains(html, "<script") || !strings.Contains(html, "&lt;script&gt;") {
		t.Errorf("HTML: %s", html)
	}
	if text := fit.String(); len(text) > 400 || !strings.Contains(text, "49,999 rows used, 1 left out") {
		t.Errorf("text: %s", text)
	}
}

func TestInterruptsReachEverySolver(t *testing.T) {
	data := spectra(100, 20)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	check := func(_ *fusedlasso.Fit, err error) {
		t.Helper()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
	check(fusedlasso.Fit1D(data, "y", options{Context: ctx}))
	defer interrupt.Set(ctx)()
	check(fusedlasso.Fit1D(data, "y"))
	check(fusedlasso.FitGraph(data, "y", graph.Grid(10, 10)))
	check(fusedlasso.FitRegression(data, "y"))
}

func TestDatesOrderTheRows(t *testing.T) {
	byDay := options{Position: "day", Lambda2: 1}
	days := []string{"2024-02-01", "2024/01/31 23:00", "NA", "2024-02-01T00:30:00+01:00", "2024-03"}
	fit := must(fusedlasso.Fit1D(must(frame.New("day", days, "y", []float64{8, 0, 5, 0, 8})), "y", byDay))
	wantCSV(t, must(fit.Segments().Select("start", "end", "value")), "start,end,value/2024/01/31 23:00,2024-02-01T00:30:00+01:00,0.5/2024-02-01,2024-03,7.5")
	wantNotes(t, fit, "the position is missing")
	if _, seconds := fit.Positions(); !fit.Dated() || seconds[0] != 1706745600 {
		t.Errorf("the positions are %v", seconds)
	}
	for _, day := range []string{"2024-02-30", "17"} {
		data := must(frame.New("day", []string{"2024-01-01", day}, "y", []int{1, 2}))
		refusal(t, `row 1 (counting from 0), column "day": "`+day+`" is not a date`)(fusedlasso.Fit1D(data, "y", byDay))
	}
}

func TestInterleavedSeriesGetANote(t *testing.T) {
	fit := must(fusedlasso.Fit1D(parse("year,y/1,0/2,0/3,0/1,9/2,9/3,9"), "y", options{Position: "year"}))
	wantNotes(t, fit, `3 rows repeat an earlier "year"`)
}

func TestShuffledDatesGetANote(t *testing.T) {
	wantNotes(t, must(fusedlasso.Fit1D(parse("day,y/2024-01-02,1/2024-01-03,2/2024-01-01,3"), "")), `set Options.Position = "day"`)
	wantNotes(t, must(fusedlasso.Fit1D(parse("day,y/2024-01-03,1/2024-01-02,2/2024-01-01,3"), "")))
}
