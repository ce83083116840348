package trend

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fusepath/fusepath/internal/reference"
)

// bent returns a polynomial on [0, 1] that bends up and down in turn at even intervals.
func bent(n, degree, bends int) []float64 {
	return generate(n, func(i int) (value float64) {
		at := float64(i) / float64(n) * float64(bends+1)
		for b := 1; b <= bends && at >= float64(b); b++ {
			value += math.Pow(-1, float64(b)) * math.Pow(at-float64(b), float64(degree))
		}
		return []float64{3, 10, 40}[degree] * (value + float64(degree)*math.Pow(at, float64(degree))/float64(2*max(degree, 1)))
	})
}

// withNoise adds autoregressive noise of deviation 1.
func withNoise(r *rand.Rand, signal []float64, correlation float64) []float64 {
	noise := r.NormFloat64()
	return generate(len(signal), func(i int) float64 {
		noise = correlation*noise + math.Sqrt(1-correlation*correlation)*r.NormFloat64()
		return signal[i] + noise
	})
}

func mustChoose(t *testing.T, y []float64, opt Options) Choice {
	t.Helper()
	choice, err := Choose(t.Context(), y, opt)
	if err != nil {
		t.Fatal(err)
	}
	return choice
}

func TestChooseCountsThePieces(t *testing.T) {
	const n, trials = 300, 20
	for degree := range 3 {
		for _, correlation := range []float64{0, 0.7} {
			for bends := range 3 {
				r, right, most := rand.New(rand.NewPCG(1, uint64(bends))), 0, 0
				for range trials {
					pieces := len(mustChoose(t, withNoise(r, bent(n, degree, bends), correlation), Options{Degree: degree}).Pieces)
					if most = max(most, pieces); pieces == bends+1 {
						right++
					}
				}
				t.Logf("degree %d, correlation %v, %d pieces: right in %d of %d, at most %d", degree, correlation, bends+1, right, trials, most)
				if right < trials*2/3 || most > bends+5 {
					t.Fail()
				}
			}
		}
	}
}

func TestChooseRecoversASignalWithoutNoise(t *testing.T) {
	for _, bends := range []int{0, 1, 2, 29} {
		y := bent(600, 1, bends)
		if got := mustChoose(t, y, Options{Degree: 1}); len(got.Pieces) != bends+1 || reference.Distance(got.Values, y) > 1e-9 {
			t.Errorf("%d bends: got %v", bends, got)
		}
	}
}

func TestChooseDoesNotChaseWanderingOrSmoothSeries(t *testing.T) {
	r, level := rand.New(rand.NewPCG(3, 4)), 0.0
	for name, y := range map[string][]float64{
		"random walk": generate(2000, func(int) float64 { level += r.NormFloat64(); return level }),
		"seasons":     generate(800, func(i int) float64 { return math.Exp(float64(i)/500) + 1e-4*math.Sin(float64(i)/2) }),
		"slow noise":  withNoise(r, make([]float64, 10_000), 0.99),
		"growth":      generate(2000, func(i int) float64 { return math.Exp(float64(i) / 500) }),
	} {
		if got := mustChoose(t, y, Options{Degree: 1}); len(got.Pieces) > 20 || got.Correlation < 0.8 {
			t.Errorf("%s: got %v, correlation %v", name, got, got.Correlation)
		}
	}
}

func TestChooseInAnyUnits(t *testing.T) {
	y := withNoise(rand.New(rand.NewPCG(5, 6)), bent(200, 1, 2), 0)
	plain := mustChoose(t, y, Options{Degree: 1})
	scaled := mustChoose(t, reference.Scaled(y, 1e-9), Options{
		Degree:    1,
		Positions: generate(len(y), func(i int) float64 { return 1.7e9 + 60*float64(i) }),
		Weights:   generate(len(y), func(int) float64 { return 9 }),
	})
	got := []float64{scaled.Lambda / 540e-9, scaled.Sigma / 3e-9, scaled.Pieces[1].Slope * 60e9}
	if want := []float64{plain.Lambda, plain.Sigma, plain.Pieces[1].Slope}; reference.Distance(got, want) > 1e-7 || math.Abs(plain.Sigma-1) > 0.1 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestChooseLearnsTheNoiseFromRepeatedPositions(t *testing.T) {
	doses := generate(200, func(i int) float64 { return float64(i / 40) })
	y := withNoise(rand.New(rand.NewPCG(7, 8)), generate(200, func(i int) float64 { return 2 * min(doses[i], 2) }), 0)
	if got := mustChoose(t, y, Options{Degree: 1, Positions: doses}); len(got.Pieces) != 2 || got.Pieces[1].Start != 80 || math.Abs(got.Sigma-1) > 0.1 {
		t.Errorf("got %+v, sigma %v", got.Pieces, got.Sigma)
	}
}

func TestRoundingMakesNoBends(t *testing.T) {
	for _, n := range []int{12, 30, 100} {
		for _, slope := range []float64{0.9, 1.07, 1.95, 3.1} {
			line, hinge := make([]float64, n), make([]float64, n)
			for i := range line {
				line[i], hinge[i] = math.Round(slope*float64(i))/10, slope*float64(max(i-n/2, 0))
			}
			for pieces, y := range map[int][]float64{1: line, 2: hinge} {
				if choice, err := Choose(t.Context(), y, Options{Degree: 1}); err != nil || len(choice.Pieces) != pieces {
					t.Errorf("%d rows of slope %v: got %d pieces and %v, want %d", n, slope, len(choice.Pieces), err, pieces)
				}
			}
		}
	}
}
