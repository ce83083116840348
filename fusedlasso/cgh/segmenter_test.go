package cgh

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

type wantedSegment struct {
	start int
	mean  float64
}

func checkSegments(t *testing.T, name string, got []Segment, want []wantedSegment, slack int) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(s Segment, w wantedSegment) bool {
		return max(s.Start-w.start, w.start-s.Start) <= slack && math.Abs(s.Mean-w.mean) < 0.06
	}) {
		t.Errorf("%s: got %+v, want %v", name, got, want)
	}
}

func TestAwkwardProfiles(t *testing.T) {
	six := []wantedSegment{{1, 0.01}, {6_000_001, 0.55}, {10_000_001, 0.02}, {1, 0.01}, {6_000_001, -0.99}, {10_000_001, 0.03}}
	for file, want := range map[string][]wantedSegment{
		"empty-bin-in-gain.cnr":    six,
		"empty-bin-in-neutral.cnr": six,
		"two-probes.cnr":           slices.Concat(six[:1], []wantedSegment{{3_000_001, 4}, {3_200_001, 0}}, six[1:], []wantedSegment{{13_000_001, -4}, {13_200_001, 0}}),
		"gap.cnr":                  {{1_000_001, 0}, {1_186_001, 1}, {118_198_001, 1}, {118_210_001, 0}},
		"wavy-genome.tsv":          {{1, 0}, {301, 0.6}, {501, 0}, {1, 0}, {1, 0}, {1, 0}},
	} {
		checkSegments(t, file, fit(t, "testdata/segmenting/"+file).Samples[0].Segments, want, 3)
	}
}

func TestFarProbes(t *testing.T) {
	around := func(values ...float64) []float64 {
		return slices.Concat(steps(1, 0.1, 30, 0), values, steps(2, 0.1, 30, 0))
	}
	for name, test := range map[string]struct {
		y    []float64
		want []wantedSegment
	}{
		"one":             {around(9), []wantedSegment{{0, 0}}},
		"two":             {around(1.5, 1.5), []wantedSegment{{0, 0}, {30, 1.5}, {32, 0}}},
		"two unequal":     {around(3, 5), []wantedSegment{{0, 0}, {30, 4}, {32, 0}}},
		"two near":        {around(0.4, 0.4), []wantedSegment{{0, 0}}},
		"two opposite":    {around(4, -4), []wantedSegment{{0, 0}}},
		"two apart":       {around(4, 0, 4), []wantedSegment{{0, 0}}},
		"two at the ends": {slices.Concat([]float64{3, 3}, around(), []float64{-3, -3}), []wantedSegment{{0, 3}, {2, 0}, {62, -3}}},
		"two at a step":   {slices.Concat(steps(1, 0.1, 50, 0), []float64{5, 5}, steps(2, 0.1, 50, 1)), []wantedSegment{{0, 0}, {50, 5}, {52, 1}}},
	} {
		checkSegments(t, name, fit(t, profileOf(test.y)).Samples[0].Segments, test.want, 0)
	}
}

func TestOnlyLongRunsOfEmptyBinsAreDeletions(t *testing.T) {
	for _, empty := range []int{1, 2, 3, shortestDeletion - 1, shortestDeletion, 60, 500} {
		for _, scatter := range []float64{0, 1} {
			y := slices.Concat(steps(1, 0.1, 60, 0, 20, 0.6), steps(2, scatter, float64(empty), -22), steps(3, 0.1, 20, 0.6, 60, 0))
			want := []Call{Neutral, Gain, Neutral}
			if empty >= shortestDeletion {
				want = []Call{Neutral, Gain, Loss, Gain, Neutral}
			}
			var got []Call
			for _, s := range fit(t, profileOf(y)).Samples[0].Segments {
				got = append(got, s.Call)
			}
			if !slices.Equal(got, want) {
				t.Errorf("%d empty bins that scatter by %v: got %v, want %v", empty, scatter, got, want)
			}
		}
	}
}

func TestBinsWithoutDepthAreEmpty(t *testing.T) {
	p := profileOf(steps(1, 0.1, 50, 0, 4, -7, 50, 0))
	p.Chromosomes[0].Depth = steps(0, 0, 50, 30, 4, 0, 50, 30)
	if result := fit(t, p); len(starts(result)) != 1 || result.LeftOut().EmptyBin != 4 || len(result.Notes) != 1 {
		t.Errorf("segments start at %v, with notes %q", starts(result), result.Notes)
	}
}

func TestGaps(t *testing.T) {
	// spaced has clusters of probes, each starting a gap after the one before ends.
	spaced := func(clusters, probes, spacing, gap int) (positions []int) {
		for i := range clusters * probes {
			positions = append(positions, i*spacing+i/probes*gap)
		}
		return positions
	}
	for name, test := range map[string]struct {
		positions []int
		segments  int
	}{
		"a centromere":      {spaced(2, 500, 100_000, 20_000_000), 2},
		"a panel of genes":  {spaced(8, 6, 1000, 15_000_000), 8},
		"four probes":       {spaced(2, 2, 1000, 100_000_000), 2},
		"a sparse array":    {spaced(2, 100, 1_000_000, 5_000_000), 1},
		"under a megabase":  {spaced(2, 500, 100, 900_000), 1},
		"repeated position": {spaced(2, 40, 0, 5_000_000), 2},
	} {
		p := profileOf(steps(1, 0.1, float64(len(test.positions)), 0))
		p.Chromosomes[0].Start, p.Chromosomes[0].End = test.positions, test.positions
		if got := starts(fit(t, p)); len(got) != test.segments {
			t.Errorf("%s: segments start at %v, want %d", name, got, test.segments)
		}
	}
}

func withWaves(y []float64, seed uint64, memory, size float64) []float64 {
	wave := 0.0
	for i, push := range steps(seed, size*math.Sqrt(1-memory*memory), float64(len(y)), 0) {
		wave = memory*wave + push
		y[i] += wave
	}
	return y
}

func TestALoneWavyChromosomeIsNotCutUp(t *testing.T) {
	for _, wave := range [][2]float64{{0.5, 0.12}, {0.9, 0.1}, {0.95, 0.1}} {
		const trials = 40
		right := 0
		for seed := range uint64(trials) {
			y := withWaves(steps(seed, 0.14, 300, 0, 200, 0.6, 300, 0), 1000+seed, wave[0], wave[1])
			got := starts(fit(t, profileOf(y)))
			if len(got) == 3 && math.Abs(float64(got[1]-300))+math.Abs(float64(got[2]-500)) <= 10 {
				right++
			}
		}
		if right < trials-2 {
			t.Errorf("waves %v: the three segments in %d of %d", wave, right, trials)
		}
	}
}

func TestAChromosomeIsSegmentedAsIfAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	var signals [][]float64
	for seed := range uint64(20) {
		y := steps(seed, 0.1+0.3*random.Float64(), ownNoiseProbes, 0, float64(random.IntN(300)), 0.15, float64(random.IntN(300)), -0.1)
		signals = append(signals, withWaves(y, 100+seed, 0.9, 0.1*float64(seed%2)))
	}
	weighted := profileOf(signals...)
	for k, y := range signals {
		weighted.Chromosomes[k].Weight = steps(uint64(k), 0.1, float64(len(y)), float64(1+k))
	}
	coriell := fit(t, datasets.Coriell()).Samples[0].Profile
	for _, p := range []Profile{profileOf(signals...), weighted, coriell} {
		inGenome := fit(t, p).Samples[0].Segments
		for _, c := range p.Chromosomes {
			want := slices.DeleteFunc(slices.Clone(inGenome), func(s Segment) bool { return s.Chromosome != c.Name })
			got := fit(t, Profile{Chromosomes: []Chromosome{c}}).Samples[0].Segments
			same := slices.EqualFunc(got, want, func(a, b Segment) bool { return a.Start == b.Start && a.Mean == b.Mean })
			if !same && len(c.Log2) >= ownNoiseProbes {
				t.Errorf("alone %+v, but in its genome %+v", got, want)
			}
		}
	}
}

func TestInputIsNotKept(t *testing.T) {
	build := func() Profile {
		p := profileOf(steps(1, 0.1, 50, 0, 50, 1))
		c := &p.Chromosomes[0]
		c.Weight, c.Depth, c.GC, c.Gene = steps(0, 0, 100, 1), steps(0, 0, 100, 30), steps(0, 0, 100, 0.4), slices.Repeat([]string{"G"}, 100)
		return p
	}
	for name, wrap := range map[string]func(Profile) any{
		"Profile":   func(p Profile) any { return p },
		"[]Profile": func(p Profile) any { return []Profile{p, p} },
		"Result":    func(p Profile) any { return &Result{Samples: []Sample{{Profile: p}}} },
		"frame": func(p Profile) any {
			c := p.Chromosomes[0]
			f, err := frame.From(map[string]any{"chromosome": slices.Repeat([]string{"1"}, 100), "position": c.Start, "log2": c.Log2})
			if err != nil {
				t.Fatal(err)
			}
			return f
		},
	} {
		p := build()
		got := fit(t, wrap(p))
		if !reflect.DeepEqual(p, build()) {
			t.Errorf("%s: the input was changed", name)
		}
		c := &p.Chromosomes[0]
		c.Name, c.Start[1], c.Log2[0], c.Weight[0], c.Depth[0], c.GC[0], c.Gene[0] = "other", 9, 9, 9, 9, 9, "other"
		if !reflect.DeepEqual(got, fit(t, wrap(build()))) {
			t.Errorf("%s: the result changed with the input", name)
		}
	}
}

func TestTwoFarProbesAtABreakpointAreASegment(t *testing.T) {
	for seed := range uint64(40) {
		far := []float64{4, -4}[seed%2]
		y := slices.Concat(steps(seed, 0.1, 50, 0), steps(seed+100, 0.02, 2, far), steps(seed+200, 0.1, 50, 0.58))
		if !slices.ContainsFunc(fit(t, profileOf(y)).Samples[0].Segments, func(s Segment) bool { return s.Probes == 2 && math.Abs(s.Mean-far) < 0.1 }) {
			t.Errorf("seed %d: they are not found", seed)
		}
	}
}

func TestStrayReadsDoNotEndADeletion(t *testing.T) {
	for between, want := range map[float64]string{-6: "neutral loss neutral", 0: "neutral"} {
		y := slices.Concat(steps(1, 0.1, 60, 0), steps(2, 0.1, 8, -24, 1, between, 8, -24), steps(3, 0.1, 60, 0))
		if got := callsOf(fit(t, profileOf(y)).Samples[0].Segments); got != want {
			t.Errorf("around a bin at %v: got %s, want %s", between, got, want)
		}
	}
}
