package fusedlasso_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

func TestSlopesAreForAUnitOfPosition(t *testing.T) {
	y, years := noisy(5, 300, func(i int) float64 { return math.Abs(float64(i - 100)) }), make([]float64, 300)
	for i := range years {
		years[i] = 1900 + float64(i)/4
	}
	fit := must(fusedlasso.Fit1D(must(frame.New("year", years, "y", y)), "y", options{Position: "year", Degree: 1}))
	slopes := must(fit.Segments().Floats("slope"))
	if len(slopes) != 2 || math.Abs(slopes[0]+4) > 0.05 || math.Abs(slopes[1]-4) > 0.05 || fit.Path() != nil || fit.SavePath(t.TempDir()+"/p") == nil {
		t.Errorf("%v\n%v", fit, fit.Segments())
	}
	byDay := must(fusedlasso.Fit1D(parse("day,y/2024-01-01,0/2024-01-03,6/2024-01-04,9"), "y", options{Position: "day", Degree: 1, Lambda2: 1}))
	wantClose(t, must(byDay.Segments().Floats("slope")), []float64{3})
}

func TestSlopesPassOverOutliersButNotPeaks(t *testing.T) {
	y := noisy(10, 200, func(i int) float64 { return max(0, 100-20*math.Abs(float64(i-100))) })
	y[40] += 30
	fit := must(fusedlasso.Fit1D(y, "", options{Degree: 1}))
	wantClose(t, must(fit.Segments().Floats("first")), []float64{0, 95, 100, 105})
	wantNotes(t, fit, "took 1 row as an outlier, not as bends, first at row 40")
	wantNotes(t, must(fusedlasso.Fit1D(noisy(11, 200, stepAt(100, 9)), "", options{Degree: 1})), "look like steps")
}

func TestARealTrendHasFewPieces(t *testing.T) {
	sizes := must(must(fusedlasso.Fit1D(datasets.CanadaCO2(), "co2", options{Degree: 1})).Segments().Floats("size"))
	if len(sizes) < 5 || len(sizes) > 10 || slices.Min(sizes) < 3 {
		t.Errorf("got pieces of %v rows", sizes)
	}
}

func TestAGapInAParabolaIsFilledWithIt(t *testing.T) {
	for _, opt := range []options{{}, {Lambda2: 1e-9}} {
		opt.Degree, opt.Fill = 2, true
		fit := must(fusedlasso.Fit1D([]float64{nan, 1, 4, 9, nan, nan, nan, 49, 64, 81, 100, 121, nan}, "", opt))
		wantClose(t, fit.Fitted(), []float64{0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144})
	}
}

func TestTheEndOfSteepGrowthIsNoOutlier(t *testing.T) {
	y := noisy(1, 20, func(i int) float64 { return math.Exp(0.4 * float64(i)) })
	for degree := 1; degree <= 2; degree++ {
		fit := must(fusedlasso.Fit1D(y, "", options{Degree: degree}))
		if last := fit.Fitted()[19]; math.Abs(last/y[19]-1) > 0.05 {
			t.Errorf("degree %d ends at %v, want %v:\n%v", degree, last, y[19], fit)
		}
	}
}
