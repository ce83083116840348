package datasets_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

func ExampleSignal() {
	y, truth := datasets.Signal(100_000, 1)
	fmt.Printf("%d points, noise %.1f\n", len(y), floats.Distance(y, truth, 2)/math.Sqrt(100_000))
	// Output: 100000 points, noise 0.2
}

func ExampleCoriellTSV() {
	lines := strings.Split(strings.TrimSpace(datasets.CoriellTSV()), "\n")
	fmt.Println(strings.Fields(lines[0]), len(lines)-1)
	// Output: [Clone Chromosome Position Coriell.05296 Coriell.13330] 2271
}

func checkDraw(t *testing.T, y, mean, truth []float64, sd float64) {
	t.Helper()
	if got := floats.Distance(y, mean, 2) / math.Sqrt(float64(len(y))); math.Abs(got/sd-1) > 0.05 {
		t.Errorf("noise is %v, want %v", got, sd)
	}
	for level, want := range []float64{0.6, 0.2, 0.2} {
		count := floats.Count(func(v float64) bool { return v == float64(level) }, truth)
		if got := float64(count) / float64(len(truth)); math.Abs(got-want) > 0.1 {
			t.Errorf("level %d covers %v, want about %v", level, got, want)
		}
	}
}

func TestLevelsAndNoise(t *testing.T) {
	y, truth := datasets.Signal(200_000, 1)
	checkDraw(t, y, truth, truth, 0.2)
	y, truth = datasets.Picture(100, 1)
	checkDraw(t, y, truth, truth, 0.2)
	x, y, truth := datasets.Regression(2000, 100, 1)
	var mean mat.VecDense
	mean.MulVec(x, mat.NewVecDense(len(truth), truth))
	checkDraw(t, y, mean.RawVector().Data, truth, 1)
}

func TestSeedDecidesTheDraw(t *testing.T) {
	first, _ := datasets.Signal(100, 1)
	again, _ := datasets.Signal(100, 1)
	other, _ := datasets.Signal(100, 2)
	if !slices.Equal(first, again) || slices.Equal(first, other) {
		t.Error("draws must be equal exactly when seeds are")
	}
}

func TestSmallSizes(t *testing.T) {
	for n := -1; n < 12; n++ {
		want := max(n, 0)
		signal, _ := datasets.Signal(n, 1)
		picture, _ := datasets.Picture(n, 1)
		_, response, truth := datasets.Regression(n, n, 1)
		if len(signal) != want || len(picture) != want*want || len(response) != want || len(truth) != want {
			t.Errorf("size %d gives lengths %d, %d, %d, %d", n, len(signal), len(picture), len(response), len(truth))
		}
	}
}

func TestAShortSignalHasAStep(t *testing.T) {
	for _, n := range []int{11, 30, 100} {
		for seed := range uint64(100) {
			if _, truth := datasets.Signal(n, seed); slices.Min(truth) == slices.Max(truth) {
				t.Errorf("Signal(%d, %d) is flat", n, seed)
			}
		}
	}
}
