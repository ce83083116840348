package criterion

import (
	"math"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

func TestNoise(t *testing.T) {
	const n = 20_000
	y, truth := datasets.Signal(n, 1)
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = math.Pow(10, float64(i%5))
	}
	rounded := func(step float64) func(int) float64 {
		return func(i int) float64 { return math.Round(y[i]/step) * step }
	}
	for name, c := range map[string]struct {
		value   func(i int) float64
		weights []float64
		want    float64
	}{
		"Gaussian":          {func(i int) float64 { return y[i] }, nil, 0.2},
		"tiny":              {func(i int) float64 { return y[i] * 1e-300 }, nil, 0.2e-300},
		"huge":              {func(i int) float64 { return y[i] * 1e300 }, nil, 0.2e300},
		"outliers":          {func(i int) float64 { return y[i] + float64(i%50/49)*1e6 }, nil, 0.2},
		"weighted":          {func(i int) float64 { return (y[i] - truth[i]) / math.Sqrt(weights[i]) }, weights, 0.2},
		"rounded":           {rounded(0.25), nil, math.Sqrt(0.04 + 0.25*0.25/12)},
		"rounded to halves": {rounded(0.5), nil, math.Sqrt(0.04 + 0.5*0.5/12)},
		"rounded to units":  {rounded(1), nil, math.Sqrt(1.0 / 12)},
		"rare spikes":       {func(i int) float64 { return truth[i] + float64(i%500/499) }, nil, 0},
		"noiseless":         {func(i int) float64 { return truth[i] }, nil, 0},
	} {
		values := make([]float64, n)
		for i := range values {
			values[i] = c.value(i)
		}
		if got := Noise(values, c.weights, Chain(n)); !(math.Abs(got-c.want) <= 0.07*c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNoNoise(t *testing.T) {
	for _, y := range [][]float64{nil, {3}, {3, 3}, {0, 0, 0, 9, 0, 0, 0}} {
		if got := Noise(y, nil, Chain(len(y))); got != 0 {
			t.Errorf("%v: got %v", y, got)
		}
	}
}

func TestScore(t *testing.T) {
	for _, c := range [][2]float64{
		{BIC.Score(8, 3, 10, 2), 2 + 3*math.Log(10)},
		{SURE.Score(8, 3, 10, 2), -2},
		{SURE.Score(0, 3, 10, 0), -4},
		{SURE.Score(8, 3, 10, 0), math.Inf(1)},
	} {
		if c[0] != c[1] && !(math.Abs(c[0]-c[1]) < 1e-12) {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
}

func TestLeastLambda2(t *testing.T) {
	for want, y := range map[float64][]float64{0: {1, 2, 4}, 0.5: {0, 0, 0.5, 0.5, 2}} {
		if got := LeastLambda2(y, nil, Chain(len(y))); got != want {
			t.Errorf("%v: got %v, want %v", y, got, want)
		}
	}
}
