package onedim

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/internal/criterion"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestTheCurveAgreesWithRSSAndDF(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y, weights := drawProblem(t)
		for i := range y {
			y[i] = min(y[i], 1e3) // or rounding the fitted values would show in RSS
		}
		path := fit(y, weights)
		for _, choice := range []Choice{must(path.ChooseBIC()), must(path.ChooseSURE())} {
			for k, lambda2 := range choice.Lambda2s {
				rss, df := must(path.RSS(0, lambda2)), must(path.DF(0, lambda2))
				want := criterion.Criterion(choice.Criterion).Score(rss, df, len(y), choice.Sigma)
				if !(math.Abs(choice.Scores[k]-want) <= 1e-6*(1+math.Abs(want))) {
					t.Fatalf("%s at %g is %v, want %v", choice.Criterion, lambda2, choice.Scores[k], want)
				}
			}
			if !slices.IsSorted(choice.Lambda2s) {
				t.Fatalf("candidates %v", choice.Lambda2s)
			}
		}
	})
}

func TestChoicesOnNoisyAndRoundedSignals(t *testing.T) {
	for _, step := range []float64{1e-9, 0.1, 0.35, 0.5} {
		y, truth := datasets.Signal(20_000, 1)
		for i := range y {
			y[i] = math.Round(y[i]/step) * step
		}
		path := fit(y, nil)
		errorAt := func(lambda2 float64) float64 { return floats.Distance(must(path.At(0, lambda2)), truth, 2) }
		best := math.Inf(1)
		for lambda2 := 0.1; lambda2 < 30; lambda2 *= 1.2 {
			best = min(best, errorAt(lambda2))
		}
		bic, sure := must(path.ChooseBIC()), must(path.ChooseSURE())
		if errorAt(sure.Lambda2) > 1.1*best || errorAt(bic.Lambda2) > 1.6*best || bic.Lambda2 < sure.Lambda2 {
			t.Errorf("step %g: the best error is %g; SURE has %g at %g, BIC %g at %g",
				step, best, errorAt(sure.Lambda2), sure.Lambda2, errorAt(bic.Lambda2), bic.Lambda2)
		}
	}
}

func TestANoiselessSignalIsLeftAlone(t *testing.T) {
	_, truth := datasets.Signal(5000, 1)
	for _, y := range [][]float64{truth, {4}, {4, 4, 4}, {0, 0, 0, 5, 5, 5, 1, 1, 1}} {
		for _, choice := range []Choice{must(fit(y, nil).ChooseBIC()), must(fit(y, nil).ChooseSURE())} {
			if choice.Lambda2 != 0 || choice.Sigma != 0 || len(choice.Scores) != 1 {
				t.Errorf("%d points: %+v", len(y), choice)
			}
		}
	}
}

func TestAChoiceScalesWithTheData(t *testing.T) {
	y, _ := datasets.Signal(3000, 1)
	want := must(fit(y, nil).ChooseBIC())
	for _, c := range [][2]float64{{1e-9, 1}, {1e9, 2}, {1e-300, 0.3}, {1e300, 1e-200}, {3, 1e200}} {
		scale, weight := c[0], c[1]
		got := must(fit(reference.Scaled(y, scale), slices.Repeat([]float64{weight}, len(y))).ChooseBIC())
		ratios := []float64{got.Lambda2 / scale / weight / want.Lambda2, got.Sigma / scale / math.Sqrt(weight) / want.Sigma}
		if reference.Distance(ratios, []float64{1, 1}) > 1e-9 {
			t.Errorf("scale %g, weight %g: lambda2 and sigma changed by %v", scale, weight, ratios)
		}
	}
}

// coriell returns one chromosome of the sample in the given column.
func coriell(column int, chromosome string) (y []float64) {
	for line := range strings.Lines(datasets.CoriellTSV()) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if value, err := strconv.ParseFloat(fields[column], 64); err == nil && fields[1] == chromosome {
			y = append(y, value)
		}
	}
	return y
}

func TestBICKeepsCoriellsAberrations(t *testing.T) {
	for _, c := range []struct {
		column     int
		chromosome string
		aberrant   bool
	}{{3, "10", true}, {3, "11", true}, {4, "1", true}, {4, "4", true}, {3, "2", false}, {4, "10", false}} {
		path := fit(coriell(c.column, c.chromosome), nil)
		lambda2 := must(path.ChooseBIC()).Lambda2
		solution, df := must(path.At(0, lambda2)), must(path.DF(0, lambda2))
		if spread := slices.Max(solution) - slices.Min(solution); (spread > 0.4) != c.aberrant || df > 16 {
			t.Errorf("%+v: %d segments that span %g", c, df, spread)
		}
	}
}
