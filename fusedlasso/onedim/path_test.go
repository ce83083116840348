package onedim

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestAPathWorkedByHand(t *testing.T) {
	path := fit([]float64{0, 0, 3, 1, 8}, nil)
	if got := path.FuseTimes(); reference.Distance(got, []float64{0, 4, 0.5, 5.6}) > 1e-14 {
		t.Errorf("fuse times %v", got)
	}
	if got := path.Knots(); reference.Distance(got, []float64{0.5, 4, 5.6}) > 1e-14 {
		t.Errorf("knots %v", got)
	}
	for segments, want := range map[int]float64{1: 5.6, 2: 4, 3: 0.5, 4: 0, 5: 0, 99: 0} {
		if got := must(path.Lambda2For(segments)); math.Abs(got-want) > 1e-14 {
			t.Errorf("%d segments at %v, want %v", segments, got, want)
		}
	}
	if got := must(path.Segments(2.5, 1)); !slices.Equal(got, []Segment{{0, 4, 0}, {4, 5, 4.5}}) {
		t.Errorf("segments %v", got)
	}
	if df, rss := must(path.DF(2.5, 1)), must(path.RSS(2.5, 1)); df != 1 || rss != 22.25 {
		t.Errorf("df %d, rss %v", df, rss)
	}
	if df := must(path.DF(0, 0)); df != 4 {
		t.Errorf("df %d at 0: a group at zero counts while lambda1 is 0", df)
	}
}

func TestSimultaneousFusesMakeOneKnot(t *testing.T) {
	path := fit(slices.Repeat([]float64{0.1, 0.7}, 1000), nil)
	if got := path.Knots(); reference.Distance(got, []float64{0.15, 0.3}) > 1e-12 {
		t.Errorf("knots %v", got)
	}
	if df := must(path.DF(0, 0.15)); df != 3 {
		t.Errorf("%d groups at the first knot", df)
	}
}

func TestSummariesAgreeWithTheSolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y, weights := drawProblem(t)
		path := fit(y, weights)
		wanted := rapid.IntRange(1, len(y)).Draw(t, "segments")
		lambda1, lambda2 := rapid.Float64Range(0, 1).Draw(t, "lambda1"), must(path.Lambda2For(wanted))
		if df := must(path.DF(0, lambda2)); df > wanted {
			t.Fatalf("%d groups, asked for %d", df, wanted)
		}
		if df := must(path.DF(0, lambda2*(1-1e-9))); lambda2 > 0 && df <= wanted {
			t.Fatalf("a smaller lambda2 already leaves %d groups", df)
		}
		var expanded []float64
		for _, s := range must(path.Segments(lambda1, lambda2)) {
			expanded = append(expanded, slices.Repeat([]float64{s.Value}, s.End-s.Start)...)
		}
		if !slices.Equal(expanded, must(path.At(lambda1, lambda2))) {
			t.Fatal("the segments are not the solution")
		}
		want := 0.0
		for i, value := range expanded {
			square := (y[i] - value) * (y[i] - value)
			if weights != nil {
				square *= weights[i]
			}
			want += square
		}
		if got := must(path.RSS(lambda1, lambda2)); math.Abs(got-want) > 1e-10*want+1e-290 {
			t.Fatalf("rss %v, want %v", got, want)
		}
	})
}

func TestAtIntoOverwritesEveryValue(t *testing.T) {
	y, _ := datasets.Signal(3*spanSize+5, 1)
	path, lambda2s := fit(y, nil), []float64{2, 0, 1e9, 0.1, 300}
	dst := make([][]float64, len(lambda2s))
	for k := range dst {
		dst[k] = slices.Repeat([]float64{math.NaN()}, len(y))
	}
	if err := path.AtInto(dst, 0.05, lambda2s); err != nil {
		t.Fatal(err)
	}
	for k, lambda2 := range lambda2s {
		for _, s := range must(path.Segments(0.05, lambda2)) {
			if slices.ContainsFunc(dst[k][s.Start:s.End], func(v float64) bool { return v != s.Value }) {
				t.Fatalf("lambda2 %g: other values inside %v", lambda2, s)
			}
		}
	}
}

func BenchmarkAtInto(b *testing.B) {
	y, _ := datasets.Signal(1_000_000, 1)
	path, dst := fit(y, nil), [][]float64{make([]float64, len(y))}
	for b.Loop() {
		for k := range 50 {
			if err := path.AtInto(dst, 0, []float64{float64(k) / 49}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
