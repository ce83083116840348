package chart

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

func labels(ticks []plot.Tick) (labels []string) {
	for _, tick := range ticks {
		if !tick.IsMinor() {
			labels = append(labels, tick.Label)
		}
	}
	return labels
}

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		ticks []plot.Tick
		want  []string
	}{
		{Ticks{About: 4}.Ticks(-0.6, 1.1), []string{"−0.5", "0", "0.5", "1.0"}},
		{Ticks{About: 3}.Ticks(0, 2.5e6), []string{"0", "1,000,000", "2,000,000"}},
		{Ticks{About: 8, Whole: true}.Ticks(-0.5, 1.5), []string{"0", "1"}},
		{Ticks{About: 2}.Ticks(0, 2e-9), []string{"0", "1e−9", "2e−9"}},
		{Ticks{About: 2}.Ticks(1e9, 1e9+0.9), []string{"1000000000.0", "1000000000.5"}},
		{logTicks(0.005, 200), []string{"0.01", "0.1", "1", "10", "100"}},
	} {
		if got := labels(c.ticks); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAnyRangeGetsDistinctTicks(t *testing.T) {
	ends := []float64{0, 5e-324, 1e-300, 1e-9, 1, 1 + 2e-16, 1 + 1e-13, 1e15, 1e15 + 1, 1e300, math.MaxFloat64, math.Inf(1), math.NaN()}
	for _, a := range ends {
		for _, b := range ends {
			for _, sign := range []float64{1, -1} {
				r := RangeOf([]float64{sign * a, b}).Padded(0.05)
				got := labels(Ticks{About: 6}.Ticks(r.Min, r.Max))
				if len(got) < 2 || len(slices.Compact(slices.Clone(got))) < len(got) || r.Fraction(r.Max) != 1 {
					t.Errorf("%v to %v became %v with ticks %q", sign*a, b, r, got)
				}
			}
		}
	}
}

func TestThinningKeepsEverySpike(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var line thinned
	var spikes []vg.Point
	for i := range 100_000 {
		at := vg.Point{X: vg.Length(i) / 1000, Y: vg.Length(random.Float64())}
		if i%9973 == 0 {
			at.Y = vg.Length(50 - 100*(i%2))
			spikes = append(spikes, at)
		}
		line.add(at)
	}
	kept := straighten(line.points())
	if len(kept) > 1400 {
		t.Errorf("kept %d points on a line 100 wide", len(kept))
	}
	for _, spike := range spikes {
		if !slices.Contains(kept, spike) {
			t.Errorf("lost %v", spike)
		}
	}
}

func TestStraightenKeepsCornersAndReversals(t *testing.T) {
	got := straighten([]vg.Point{{}, {X: 1}, {X: 2}, {X: 2, Y: 5}, {X: 2, Y: 1}})
	if want := []vg.Point{{}, {X: 2}, {X: 2, Y: 5}, {X: 2, Y: 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestReducedAveragesButKeepsOutliers(t *testing.T) {
	nan := math.NaN()
	cells := Cells{Cols: 6, Scale: Sequential("", Range{0, 4}), Values: []float64{
		1, 2, 0, 0, nan, nan,
		3, nan, 9, 0, nan, nan,
	}}
	if got := cells.Reduced(1, 3).Values; got[0] != 2 || got[1] != 9 || !math.IsNaN(got[2]) {
		t.Errorf("got %v, want [2 9 NaN]", got)
	}
}

func TestCharactersWithoutGlyphsAreSpelled(t *testing.T) {
	face := font.DefaultCache.Lookup(Text(10, 0, 0).Font, 10)
	if got, want := typesetLine("λ₂ Я é ก\u2003", face).text, "λ₂ Я é [U+0E01]\u2003"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if line := typesetLine("样", face); line.spelled == (len(line.outlines) == 1) {
		t.Errorf("a Chinese character must be either drawn or spelled: %+v", line)
	}
}

func TestShortenKeepsBothEnds(t *testing.T) {
	if got := Shorten("опухоль\n  номер 12", 9); got != "опух…р 12" {
		t.Errorf("got %q", got)
	}
}
