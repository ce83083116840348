package cgh

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

func fit(t testing.TB, data any, options ...Options) *Result {
	t.Helper()
	result, err := Fit(data, options...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// profileOf has a chromosome for each signal, with probe i at position i.
func profileOf(signals ...[]float64) Profile {
	p := Profile{Name: "s"}
	for k, y := range signals {
		positions := make([]int, len(y))
		for i := range positions {
			positions[i] = i
		}
		p.Chromosomes = append(p.Chromosomes, Chromosome{Name: strings.Repeat("1", k+1), Start: positions, End: positions, Log2: y})
	}
	return p
}

// steps repeats each level for its length, given as pairs, and adds Gaussian noise.
func steps(seed uint64, noise float64, lengthsAndLevels ...float64) (y []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for pair := range slices.Chunk(lengthsAndLevels, 2) {
		for range int(pair[0]) {
			y = append(y, pair[1]+noise*random.NormFloat64())
		}
	}
	return y
}

func starts(r *Result) (positions []int) {
	for _, s := range r.Samples[0].Segments {
		positions = append(positions, s.Start)
	}
	return positions
}

func TestCoriellAberrations(t *testing.T) {
	result := fit(t, datasets.Coriell())
	type aberration struct {
		sample, chromosome string
		start, end         int
		call               Call
	}
	var got []aberration
	for _, sample := range result.Aberrations().Samples {
		for _, s := range sample.Segments {
			got = append(got, aberration{sample.Name, s.Chromosome, s.Start, s.End, s.Call})
		}
	}
	want := []aberration{
		{"Coriell.05296", "10", 65000, 110000, Gain},
		{"Coriell.05296", "11", 35416, 39623, Loss},
		{"Coriell.05296", "23", 0, 155000, Gain},
		{"Coriell.13330", "1", 156678, 240000, Gain},
		{"Coriell.13330", "4", 177282, 184000, Loss},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if n := result.Frame().Nrow(); n > 72 {
		t.Errorf("%d segments, more than the 72 of CBS", n)
	}
	if got := result.LeftOut(); got != (LeftOut{Ratio: strings.Count(datasets.CoriellTSV(), "\tNA")}) {
		t.Errorf("left out %+v", got)
	}
}

func TestClearStepsAreExact(t *testing.T) {
	spiked := steps(1, 0.1, 300, 0)
	spiked[0], spiked[100], spiked[200], spiked[201], spiked[299] = 5, -20, 4, -4, 1e30
	for name, test := range map[string]struct {
		y    []float64
		want []int
	}{
		"one probe":       {[]float64{1}, []int{0}},
		"constant":        {steps(1, 0, 50, 0.3), []int{0}},
		"no noise":        {steps(1, 0, 3, 0, 3, 1, 40, 0.999), []int{0, 3, 6}},
		"staircase":       {steps(2, 0.1, 100, 0, 100, 1, 100, 2), []int{0, 100, 200}},
		"three probes":    {steps(3, 0.1, 500, 0, 3, 1, 500, 0), []int{0, 500, 503}},
		"at the ends":     {steps(4, 0.1, 3, -1, 200, 0, 3, 1), []int{0, 3, 203}},
		"lone outliers":   {spiked, []int{0}},
		"across windows":  {steps(5, 0.1, windowProbes-2, 0, 4, 1, windowProbes-2, 0), []int{0, windowProbes - 2, windowProbes + 2}},
		"step at seam":    {steps(6, 0.1, windowProbes, 0, windowProbes, 1), []int{0, windowProbes}},
		"no step at seam": {steps(6, 0.1, 3*windowProbes, 0), []int{0}},
		"noisy deletion":  {slices.Concat(steps(7, 0.1, 500, 0), steps(8, 0.6, 100, -5), steps(9, 0.1, 500, 0)), []int{0, 500, 600}},
	} {
		if got := starts(fit(t, profileOf(test.y))); !slices.Equal(got, test.want) {
			t.Errorf("%s: segments start at %v, want %v", name, got, test.want)
		}
	}
}

func TestPureNoiseIsOneSegment(t *testing.T) {
	source := &rand.PCG{}
	random := rand.New(source)
	for name, draw := range map[string]func() float64{
		"Gaussian":     random.NormFloat64,
		"heavy-tailed": func() float64 { return random.NormFloat64() * math.Sqrt(random.ExpFloat64()) },
		"rounded":      func() float64 { return math.Round(0.7 * random.NormFloat64()) },
	} {
		for _, n := range []int{10, 20, 100, 2000} {
			const trials = 400
			source.Seed(1, uint64(n))
			whole := 0
			for range trials {
				y := make([]float64, n)
				for i := range y {
					y[i] = draw()
				}
				if len(starts(fit(t, profileOf(y)))) == 1 {
					whole++
				}
			}
			if whole < 0.95*trials {
				t.Errorf("%s noise on %d probes: one segment in %d of %d", name, n, whole, trials)
			}
		}
	}
}

func TestSeamsOfALongChromosomeAreNoBreakpoints(t *testing.T) {
	var signals [][]float64
	for seed := range uint64(20) {
		signals = append(signals, steps(seed, 0.2, 10*windowProbes, 0))
	}
	if got := starts(fit(t, profileOf(signals...))); len(got) != len(signals) {
		t.Errorf("in pure noise, segments start at %v", got)
	}
}

func TestOutliersThatMeetOnALongChromosomeAreNoSegment(t *testing.T) {
	var signals [][]float64
	for seed := range uint64(20) {
		y, random := steps(seed, 1, 100_000, 0), rand.New(rand.NewPCG(seed, 1))
		for i := range y {
			if random.IntN(25) == 0 {
				y[i] -= 2 + 1.3*random.ExpFloat64()
			}
		}
		signals = append(signals, y)
	}
	if got := starts(fit(t, profileOf(signals...))); len(got) > len(signals)+2 {
		t.Errorf("in pure noise, segments start at %v", got)
	}
}

func TestFaintStepsAreFound(t *testing.T) {
	var signals, truths [][]float64
	for seed := range uint64(10) {
		_, truth := datasets.Signal(5000, seed)
		y := steps(seed, 1, 5000, 0)
		for i := range y {
			y[i] += truth[i]
		}
		signals, truths = append(signals, y), append(truths, truth)
	}
	agreement, err := Compare(fit(t, profileOf(truths...)), fit(t, profileOf(signals...)), 10)
	if err != nil || agreement.True < 30 || agreement.F1() < 0.9 {
		t.Error(agreement, err)
	}
}

func TestFocalChangesAreFound(t *testing.T) {
	for _, change := range [][2]float64{{3, 5}, {5, 3}, {12, 2}} {
		found := 0
		for seed := range uint64(50) {
			if len(starts(fit(t, profileOf(steps(seed, 1, 500, 0, change[0], change[1], 500, 0))))) == 3 {
				found++
			}
		}
		if found < 42 {
			t.Errorf("%v probes raised by %v standard deviations: found in %d of 50", change[0], change[1], found)
		}
	}
}

func TestWavesAreNotCutUp(t *testing.T) {
	var signals [][]float64
	for seed := range uint64(10) {
		y, wave := steps(seed, 0.15, 1000, 0, 1000, 0.6), 0.0
		for i, push := range steps(100+seed, 0.03, 2000, 0) {
			wave = 0.95*wave + push
			y[i] += wave
		}
		signals = append(signals, y)
	}
	got := starts(fit(t, profileOf(signals...)))
	if near := slices.DeleteFunc(slices.Clone(got), func(start int) bool { return start < 995 || start > 1005 }); len(near) != 10 || len(got) > 30 {
		t.Errorf("20 true segments, but segments start at %v", got)
	}
}

func TestEmptyBinsAreNotSegments(t *testing.T) {
	y, random := steps(1, 0.5, 10_000, 0, 10_000, 1), rand.New(rand.NewPCG(3, 4))
	for i := range y {
		if random.Float64() < 0.15 {
			y[i] = -20
		}
	}
	if got := starts(fit(t, profileOf(y))); len(got) != 2 || math.Abs(float64(got[1]-10_000)) > 10 {
		t.Errorf("segments start at %v", got)
	}
}

func TestWeights(t *testing.T) {
	p := profileOf(steps(1, 0.1, 200, 0, 6, 0.8, 200, 0))
	if got := starts(fit(t, p)); len(got) != 3 {
		t.Fatalf("without weights, segments start at %v", got)
	}
	weights := steps(0, 0, 200, 1, 6, 0.001, 200, 1)
	p.Chromosomes[0].Weight = weights
	segments := fit(t, p).Samples[0].Segments
	sum := 0.0
	for i, v := range p.Chromosomes[0].Log2 {
		sum += weights[i] * v
	}
	if len(segments) != 1 || math.Abs(segments[0].Mean-sum/400.006) > 1e-12 || math.Abs(segments[0].StdErr-0.005) > 0.001 {
		t.Errorf("with weights, got %+v", segments)
	}
}

func TestSensitivity(t *testing.T) {
	previous := 0
	for _, sensitivity := range []float64{1e-300, 0.5, 1, 2, 1e300} {
		n := fit(t, datasets.Coriell(), Options{Sensitivity: sensitivity}).Frame().Nrow()
		if n <= previous {
			t.Errorf("sensitivity %v gives %d segments, after %d", sensitivity, n, previous)
		}
		previous = n
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	y := steps(1, 0.3, 300, 0, 40, 0.5, 300, 0, 200, -0.3)
	want := starts(fit(t, profileOf(y)))
	for _, change := range [][2]float64{{1e-9, 0}, {1e9, 0}, {1e-200, 0}, {-1, 0}, {1, 1e6}} {
		changed := make([]float64, len(y))
		for i, v := range y {
			changed[i] = change[0]*v + change[1]
		}
		if got := starts(fit(t, profileOf(changed))); len(want) != 4 || !slices.Equal(got, want) {
			t.Errorf("times %v plus %v: got %v, want %v", change[0], change[1], got, want)
		}
	}
}

func TestCoresDoNotMatter(t *testing.T) {
	y, _ := datasets.Signal(50_000, 1)
	p := profileOf(y, y[:9000], y[9000:12_000])
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := fit(t, p)
	runtime.GOMAXPROCS(8)
	if !reflect.DeepEqual(fit(t, p), want) {
		t.Error("the results differ")
	}
}

func TestPlainFitIsThePath(t *testing.T) {
	y := steps(1, 0.3, 50, 0, 50, 1, 50, -0.5)
	path, err := onedim.Fit(t.Context(), y, onedim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, opt := range []Options{{Plain: true}, {Lambda2: 1}, {Lambda1: 0.2, Lambda2: 0.5}} {
		want, _ := path.At(opt.Lambda1, opt.Lambda2)
		var got []float64
		for _, s := range fit(t, profileOf(y), opt).Samples[0].Segments {
			got = append(got, slices.Repeat([]float64{s.Mean}, s.Probes)...)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", opt, got, want)
		}
	}
}

func TestCalls(t *testing.T) {
	p := profileOf([]float64{-0.2}, []float64{0.19}, []float64{0.2}, []float64{1.1})
	for thresholds, want := range map[Thresholds][]Call{
		{}: {Loss, Neutral, Gain, Amplification},
		{Loss: -0.5, Gain: 0.1, Amplification: 2}: {Neutral, Gain, Gain, Gain},
	} {
		for i, s := range fit(t, p, Options{Thresholds: thresholds}).Samples[0].Segments {
			if s.Call != want[i] {
				t.Errorf("%+v: %v is called %v", thresholds, s.Mean, s.Call)
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	good, ragged, unsorted := profileOf([]float64{1, 2}), profileOf([]float64{1, 2}), profileOf([]float64{1, 2})
	ragged.Chromosomes[0].Weight = []float64{1}
	unsorted.Chromosomes[0].Start = []int{2, 1}
	for _, test := range []struct {
		data any
		opt  Options
		want string
	}{
		{nil, Options{}, "nil"},
		{(*frame.Frame)(nil), Options{}, "nil"},
		{&Result{}, Options{}, "no probes"},
		{"absent.tsv", Options{}, "absent.tsv"},
		{[]float64{1, 2}, Options{}, "chromosome"},
		{ragged, Options{}, "Weight"},
		{unsorted, Options{}, "order"},
		{profileOf([]float64{1, math.NaN()}), Options{}, "probe 1 is NaN"},
		{good, Options{Lambda2: -1}, "lambda2"},
		{good, Options{EmptyBins: "yes"}, "keep or drop"},
		{good, Options{Lambda1: 1}, "give lambda2"},
		{good, Options{Lambda2: 1, Sensitivity: 2}, "not both"},
		{good, Options{Sensitivity: math.NaN()}, "sensitivity"},
		{good, Options{Thresholds: Thresholds{Loss: 0.5}}, "thresholds"},
	} {
		if _, err := Fit(test.data, test.opt); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want an error with %q", err, test.want)
		}
	}
}

func TestProgressAndCancelling(t *testing.T) {
	var fractions []float64
	path := filepath.Join(t.TempDir(), "long.csv")
	if err := os.WriteFile(path, []byte("chr,pos,a\n"+strings.Repeat("1,1,0.5\n", 50_000)), 0o644); err != nil {
		t.Fatal(err)
	}
	fit(t, path, Options{Progress: func(f float64) { fractions = append(fractions, f) }})
	if !slices.IsSorted(fractions) || fractions[1] == 0 || fractions[1] >= readingShare || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress went %v", fractions)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := FitContext(ctx, datasets.Coriell(), Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestExtremeValuesStillTileTheProbes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	sizes := []float64{0, 5e-324, 1e-200, 1e-9, 0.3, 1, 1e9, 1e50}
	for trial := range 3000 {
		y, weights := make([]float64, 1+random.IntN(150)), []float64(nil)
		level, noise := 0.0, sizes[random.IntN(len(sizes)-1)]
		for i := range y {
			if random.IntN(10) == 0 {
				level = sizes[random.IntN(len(sizes))] * (random.Float64() - 0.5)
			}
			if y[i] = level + noise*random.NormFloat64(); trial%2 == 0 {
				weights = append(weights, sizes[1+random.IntN(len(sizes)-1)])
			}
		}
		p, next := profileOf(y), 0
		p.Chromosomes[0].Weight = weights
		for _, s := range fit(t, p).Samples[0].Segments {
			if s.Start != next || s.Probes < 1 || !(math.Abs(s.Mean)+s.StdErr < math.Inf(1)) {
				t.Fatalf("trial %d: bad segment %+v", trial, s)
			}
			next += s.Probes
		}
		if next != len(y) {
			t.Fatalf("trial %d: %d of %d probes are in segments", trial, next, len(y))
		}
	}
}
