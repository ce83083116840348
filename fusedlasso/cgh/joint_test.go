package cgh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// jointCohort has samples of different noise, which all step up or down by the
// given number of their standard deviations after every so many probes.
func jointCohort(samples, probes, every int, step float64) (profiles []Profile) {
	random := rand.New(rand.NewPCG(1, 1))
	for k := range samples {
		y, noise, level := make([]float64, probes), 0.05+0.3*random.Float64(), 0.0
		for i := range y {
			if i%every == 0 {
				level += step * float64(2*random.IntN(2)-1)
			}
			y[i] = noise * (level + random.NormFloat64())
		}
		p := profileOf(y)
		p.Name = fmt.Sprint("s", k)
		profiles = append(profiles, p)
	}
	return profiles
}

func TestJointFindsStepsTooFaintForOneSample(t *testing.T) {
	profiles, truth := jointCohort(20, 4000, 100, 0.4), &Result{}
	for _, p := range profiles {
		sample := Sample{Profile: p}
		for start := 0; start < 4000; start += 100 {
			sample.Segments = append(sample.Segments, Segment{Chromosome: "1", Start: start})
		}
		truth.Samples = append(truth.Samples, sample)
	}
	apart, _ := Compare(truth, fit(t, profiles), 5)
	together, err := Compare(truth, fit(t, profiles, Options{Joint: true}), 5)
	if err != nil || together.F1() < 0.95 || apart.F1() > 0.5 {
		t.Errorf("together %v; apart %v; %v", together, apart, err)
	}
}

func TestJointWithDifferingProbes(t *testing.T) {
	// The first sample lacks chromosome 11, the second every third probe, and the third the gain.
	var profiles []Profile
	for k := range uint64(3) {
		profiles = append(profiles, profileOf(steps(k, 0.05, 60, 0, 30, float64(k+1), 60, 0), steps(9+k, 0.05, 50, -1)))
	}
	profiles[0].Chromosomes = profiles[0].Chromosomes[:1]
	var thirds []rowSpan
	for i := 0; i < 150; i += 3 {
		thirds = append(thirds, rowSpan{i, i + 1})
	}
	profiles[1].Chromosomes[0] = profiles[1].Chromosomes[0].only(rowsOutside(thirds, 150))
	profiles[1].Chromosomes[0].Name = "chr1"
	profiles[2].Chromosomes[0] = profiles[2].Chromosomes[0].only(rowsOutside([]rowSpan{{60, 90}}, 150))
	result := fit(t, profiles, Options{Joint: true})
	for k, want := range [][]wantedSegment{
		{{0, 0}, {60, 1}, {90, 0}},
		{{0, 0}, {60, 2}, {90, 0}, {0, -1}},
		{{0, 0}, {90, 0}, {0, -1}},
	} {
		checkSegments(t, fmt.Sprint("sample ", k), result.Samples[k].Segments, want, 0)
		probes := 0
		for _, s := range result.Samples[k].Segments {
			probes += s.Probes
		}
		if probes != profiles[k].Probes() {
			t.Errorf("sample %d: %d of %d probes are in segments", k, probes, profiles[k].Probes())
		}
	}
}

func TestJointCutsAtGaps(t *testing.T) {
	profiles := jointCohort(3, 200, 200, 0)
	for _, p := range profiles {
		for i := 120; i < 200; i++ {
			p.Chromosomes[0].Start[i] += 50_000_000
		}
	}
	if got := starts(fit(t, profiles, Options{Joint: true})); !slices.Equal(got, []int{0, 50_000_120}) {
		t.Errorf("segments start at %v", got)
	}
}

func TestJointRefusals(t *testing.T) {
	unlike, twice := jointCohort(10, 50, 50, 0), jointCohort(2, 50, 50, 0)
	for k, p := range unlike {
		for i := range p.Chromosomes[0].Start {
			p.Chromosomes[0].Start[i] = 10*i + k
		}
	}
	twice[0].Chromosomes = append(twice[0].Chromosomes, twice[0].Chromosomes[0])
	for _, test := range []struct {
		profiles []Profile
		lambda2  float64
		want     string
	}{{unlike, 0, "mostly the same probes"}, {unlike[:2], 1, "not both"}, {twice, 0, "twice"}} {
		if _, err := Fit(test.profiles, Options{Joint: true, Lambda2: test.lambda2}); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want an error with %q", err, test.want)
		}
	}
}

func BenchmarkJoint(b *testing.B) {
	for _, size := range [][2]int{{100, 10_000}, {10, 100_000}, {100, 100_000}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			profiles := jointCohort(size[0], size[1], 1000, 0.4)
			b.ReportAllocs()
			for b.Loop() {
				fit(b, profiles, Options{Joint: true})
			}
		})
	}
}

func TestJointSurvivesExtremeValues(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	sizes := []float64{5e-324, 1e-200, 1e-9, 0.3, 1, 1e9, 1e50}
	size := func() float64 { return sizes[random.IntN(len(sizes))] }
	for trial := range 300 {
		profiles := make([]Profile, 2+random.IntN(2))
		for k := range profiles {
			y, weights := make([]float64, 1+random.IntN(80)), []float64(nil)
			level, noise := 0.0, float64(random.IntN(2))*min(size(), 1e9)
			for i := range y {
				if random.IntN(10) == 0 {
					level = size() * (random.Float64() - 0.5)
				}
				if y[i] = level + noise*random.NormFloat64(); trial%2 == 0 {
					weights = append(weights, size())
				}
			}
			profiles[k] = profileOf(y)
			profiles[k].Chromosomes[0].Weight = weights
			for i := range y {
				profiles[k].Chromosomes[0].Start[i] /= 1 + trial%3
			}
		}
		for _, sample := range fit(t, profiles, Options{Joint: true, Sensitivity: size()}).Samples {
			probes := 0
			for _, s := range sample.Segments {
				if probes += s.Probes; !(math.Abs(s.Mean)+s.StdErr < math.Inf(1)) {
					t.Fatalf("trial %d: bad segment %+v", trial, s)
				}
			}
			if probes != sample.Probes() {
				t.Fatalf("trial %d: %d of %d probes are in segments", trial, probes, sample.Probes())
			}
		}
	}
}
