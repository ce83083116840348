package changepoint_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fusepath/fusepath/internal/changepoint"
)

func find(t rapid.TB, s changepoint.Series) changepoint.Findings {
	t.Helper()
	s.Propose = propose
	found, err := s.Find()
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// noisy adds Gaussian noise of deviation 1 to a shape.
func noisy(n int, shape func(i int) float64) []float64 {
	r, y := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	for i := range y {
		y[i] = shape(i) + r.NormFloat64()
	}
	return y
}

func TestShapes(t *testing.T) {
	for _, c := range []struct {
		name    string
		y       []float64
		minSize int
		ends    []int
		sloped  bool
		period  int
	}{
		{name: "one row", y: []float64{3}, ends: []int{1}},
		{name: "constant", y: []float64{3, 3, 3, 3, 3}, ends: []int{5}},
		{name: "four rows", y: []float64{1, 1.2, 5, 5.4}, ends: []int{2, 4}},
		{name: "six rows", y: []float64{10, 11, 12, 20, 21, 22}, ends: []int{3, 6}},
		{name: "no noise", y: []float64{0, 0, 1e-9, 1e-9, 7, 7, 7}, ends: []int{2, 4, 7}},
		{name: "no noise but a typo", y: slices.Concat(slices.Repeat([]float64{5}, 30), []float64{9}, slices.Repeat([]float64{5}, 30), slices.Repeat([]float64{7}, 40)), ends: []int{61, 101}},
		{name: "the largest numbers", y: []float64{-1e308, -1.1e308, -1e308, 1e308, 1.1e308, 1e308}, ends: []int{3, 6}},
		{name: "a slope", y: noisy(300, func(i int) float64 { return float64(i) / 30 }), ends: []int{300}, sloped: true},
		{name: "a step on a slope", y: noisy(300, func(i int) float64 { return float64(i)/10 + 6*float64(i/200) }), ends: []int{200, 300}, sloped: true},
		{name: "a clean ramp, then noise", y: slices.Concat(floats.Span(make([]float64, 40), -20, 10), noisy(160, flat)), ends: []int{40, 200}, sloped: true},
		{name: "a set point before noise", y: slices.Concat(slices.Repeat([]float64{-2}, 100), noisy(200, flat)), ends: []int{100, 300}},
		{name: "a season", y: noisy(300, func(i int) float64 { return 3 * math.Sin(float64(i)*math.Pi/6) }), ends: []int{300}, period: 12},
		{name: "a slow season", y: noisy(600, func(i int) float64 { return 3 * math.Sin(float64(i)*math.Pi/30) }), ends: []int{600}, period: 60},
		{name: "a step in a season", y: noisy(280, func(i int) float64 { return 8*float64(i%7/5) + 4*float64(i/150) }), ends: []int{150, 280}, period: 7},
		{name: "a lone value", y: noisy(100, lone), ends: []int{100}},
		{name: "a lone value, wanted", y: noisy(100, lone), minSize: 1, ends: []int{50, 51, 100}},
	} {
		found := find(t, changepoint.Series{Y: c.y, MinSize: c.minSize})
		if !slices.Equal(found.Ends, c.ends) || found.Sloped != c.sloped || max(found.Period-c.period, c.period-found.Period) > c.period/30 {
			t.Errorf("%s: found %+v", c.name, found)
		}
	}
}

func rounding(y []float64) []float64 {
	for i := range y {
		y[i] = math.Round(y[i] / 3)
	}
	return y
}

func flat(int) float64 { return 0 }

func lone(i int) float64 {
	if i == 50 {
		return 30
	}
	return 0
}

func TestAnySeriesIsCutIntoSegmentsOfTheLeastSize(t *testing.T) {
	values := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3), rapid.SampledFrom([]float64{0, 1, 50}))
	check := rapid.Custom(func(t *rapid.T) bool {
		var s changepoint.Series
		hold := rapid.IntRange(1, 4).Draw(t, "hold")
		for _, v := range rapid.SliceOfN(values, rapid.IntRange(1, 40).Draw(t, "least"), 90).Draw(t, "y") {
			s.Y = append(s.Y, slices.Repeat([]float64{v}, rapid.IntRange(1, hold).Draw(t, "rows"))...)
		}
		if rapid.Bool().Draw(t, "weighted") {
			s.Weights = rapid.SliceOfN(rapid.Float64Range(1e-30, 1e30), len(s.Y), len(s.Y)).Draw(t, "weights")
		}
		s.MinSize = rapid.IntRange(0, 12).Draw(t, "size")
		ends, start := find(t, s).Ends, 0
		for _, end := range ends {
			if end-start < max(s.MinSize, 1) && len(ends) > 1 {
				return false
			}
			start = end
		}
		return start == len(s.Y)
	})
	for seed := range 2000 {
		if !check.Example(seed) {
			t.Fatalf("seed %d gives a short segment", seed)
		}
	}
}

func BenchmarkMillion(b *testing.B) {
	for name, y := range map[string][]float64{
		"noise":  noisy(1e6, flat),
		"steps":  noisy(1e6, func(i int) float64 { return float64(i / 500 % 3 * 5) }),
		"coarse": rounding(noisy(1e6, flat)),
		"slope":  noisy(1e6, func(i int) float64 { return float64(i) / 1000 }),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				find(b, changepoint.Series{Y: y})
			}
		})
	}
}

func TestAPartIsJudgedAsInTheWhole(t *testing.T) {
	y := noisy(20_000, func(i int) float64 { return float64(i / 100 % 2 * 3) })
	whole := find(t, changepoint.Series{Y: y})
	// Some steps stand out among 400 rows, but not among 20,000.
	part, alone, inWhole := changepoint.Series{Propose: propose}, 0, 0
	for step := 0.1; step < 0.8; step += 0.02 {
		part.Y = noisy(400, func(i int) float64 { return step * float64(i/200) })
		ends, _ := part.FindAsIn(whole)
		alone, inWhole = alone+len(find(t, part).Ends)-1, inWhole+len(ends)-1
	}
	if inWhole == 0 || inWhole >= alone {
		t.Errorf("found %d faint steps, and %d on their own", inWhole, alone)
	}
	part.Y = y[:600]
	if ends, err := part.FindAsIn(whole); err != nil || !slices.Equal(ends[:5], whole.Ends[:5]) {
		t.Errorf("got %v, %v, want %v", ends, err, whole.Ends[:5])
	}
}
