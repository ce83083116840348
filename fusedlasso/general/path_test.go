package general

import (
	"io"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestEventsOfASmallPath(t *testing.T) {
	// The middle column is pulled off 0 by its neighbours. All four end at their
	// mean, 1.625, less lambda1.
	path := must(Fit(t.Context(), identity(4), []float64{4, 0, 4, -1.5}, graph.Chain(4), 1, Options{}))
	var kinds []EventKind
	var lambda2s []float64
	for _, e := range path.Events() {
		kinds, lambda2s = append(kinds, e.Kind), append(lambda2s, e.Lambda2)
	}
	slices.Sort(kinds[:2]) // they tie
	if want := []EventKind{Activate, Deactivate, Fuse, Fuse, Activate, Fuse}; !slices.Equal(kinds, want) {
		t.Errorf("the events are %v, want %v", kinds, want)
	}
	wantClose(t, "their times", lambda2s, []float64{0.5, 0.5, 1, 2, 2.5, 3.125}, 1e-14)
	wantClose(t, "the end", must(path.At(1e300)), []float64{0.625, 0.625, 0.625, 0.625}, 1e-14)
}

func TestSummariesAgreeWithTheCoefficients(t *testing.T) {
	for seed := range uint64(200) {
		name, in := randomInstance(seed)
		path, total := in.fit(t), floats.Dot(in.y, in.y)
		column := int(seed) % path.Len()
		knots, values, err := path.Trajectory(column)
		if err != nil || !slices.Equal(knots, path.Knots()) {
			t.Fatalf("%s: the trajectory is at %v, with the error %v", name, knots, err)
		}
		for i, knot := range knots {
			wantClose(t, name+": the trajectory", values[i:i+1], must(path.At(knot))[column:column+1], 0)
			for _, lambda2 := range []float64{knot, 1.1 * knot} {
				want := math.Pow(floats.Distance(times(in.x, must(path.At(lambda2))), in.y, 2), 2)
				wantClose(t, name+": the RSS", []float64{must(path.RSS(lambda2))}, []float64{want}, 1e-8*total)
			}
		}
	}
}

// Between knots, the degrees of freedom are the active sets that the events leave.
func TestEventsAccountForTheDegreesOfFreedom(t *testing.T) {
	x, y, _ := datasets.Regression(30, 25, 2)
	path := must(Fit(t.Context(), x, y, graph.Grid(5, 5), 4, Options{Intercept: true}))
	df, events := must(path.DF(0)), path.Events()
	for i, e := range events {
		if e.Active || e.Kind == Deactivate {
			df += map[EventKind]int{Fuse: -1, Split: 1, Activate: 1, Deactivate: -1}[e.Kind]
		}
		if got := must(path.DF(e.Lambda2 * (1 + 1e-9))); got != df {
			t.Fatalf("after event %d, %+v, DF is %d, want %d", i, e, got, df)
		}
	}
	if len(events) < 24 || df != 2 {
		t.Errorf("%d events leave DF %d, want one set and the intercept", len(events), df)
	}
}

func TestMaxLambda2(t *testing.T) {
	x, y, _ := datasets.Regression(30, 12, 1)
	whole := must(Fit(t.Context(), x, y, graph.Grid(3, 4), 1, Options{}))
	for _, end := range []float64{1e-300, 2, whole.Knots()[4], 1e9} {
		path := must(Fit(t.Context(), x, y, graph.Grid(3, 4), 1, Options{MaxLambda2: end}))
		for _, lambda2 := range []float64{0, end / 2, end} {
			wantClose(t, "the coefficients", must(path.At(lambda2)), must(whole.At(lambda2)), 1e-12)
		}
		wantError(t, failure(path.At(end*1.001)), "stops at MaxLambda2")
		lambda2s, values, _ := path.Trajectory(3)
		wantClose(t, "the trajectory's end", []float64{lambda2s[len(lambda2s)-1], values[len(values)-1]}, []float64{end, must(whole.At(end))[3]}, 1e-12)
	}
}

func TestBICFindsTheBlocks(t *testing.T) {
	for _, c := range []struct {
		n     int
		ridge float64
	}{{200, 0}, {80, 1e-3}} {
		x, y, truth := datasets.Regression(c.n, 100, 1)
		path := must(Fit(t.Context(), x, y, graph.Chain(100), 0, Options{Ridge: c.ridge}))
		choice := must(path.ChooseBIC())
		wantClose(t, "the coefficients", must(path.At(choice.Lambda2)), truth, 0.5)
		n, df := float64(c.n), float64(must(path.DF(choice.Lambda2)))
		want := n*math.Log(must(path.RSS(choice.Lambda2))/n) + df*math.Log(n)
		wantClose(t, "the least score", []float64{slices.Min(choice.Scores)}, []float64{want}, 1e-9)
		if df > 25 || math.Abs(choice.Sigma-1) > 0.35 {
			t.Errorf("n = %d: DF %v, sigma %v", c.n, df, choice.Sigma)
		}
	}
}

func TestBadQuestionsGetErrors(t *testing.T) {
	path := must(Fit(t.Context(), identity(2), []float64{1, 2}, graph.Chain(2), 0, Options{}))
	wantError(t, failure(path.At(-1)), "lambda2 is -1")
	wantError(t, failure(path.DF(math.NaN())), "lambda2 is NaN")
	wantError(t, failure(path.Predict(identity(3), 0)), "X has 3 columns", "fitted to 2")
	wantError(t, failure(path.Predict(nil, 0)), "X is nil")
	_, _, err := path.Trajectory(2)
	wantError(t, err, "column 2 is out of range")
	for _, empty := range []*Path{nil, {}} {
		_, _, err := empty.Trajectory(0)
		for _, err := range []error{
			err, failure(empty.At(0)), failure(empty.RSS(0)), failure(empty.Intercept(0)),
			failure(empty.ChooseBIC()), failure(empty.WriteTo(io.Discard)),
		} {
			wantError(t, err, "the path is empty")
		}
		if len(empty.Knots())+len(empty.Events()) != 0 || empty.String() != "empty regression path" {
			t.Errorf("got %v", empty)
		}
	}
}
