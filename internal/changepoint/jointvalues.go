package changepoint

import (
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/criterion"
	"github.com/fusepath/fusepath/internal/robust"
)

// knownValues are those of one column that are not missing.
type knownValues struct {
	rows                     []int
	values, weights, medians []float64
}

// jointLightest, relative to the mean weight, keeps every value visible in a running sum.
const jointLightest = 1e-6

// gather reuses k's memory, and scales the weights to a mean of 1.
func (k *knownValues) gather(column Column) {
	k.rows, k.values, k.weights = k.rows[:0], k.values[:0], k.weights[:0]
	total := 0.0
	for row, v := range column.Values {
		weight := 1.0
		if column.Weights != nil {
			weight = column.Weights[row]
		}
		if !math.IsNaN(v) && weight > 0 {
			k.rows, k.values, k.weights = append(k.rows, row), append(k.values, v), append(k.weights, weight)
			total += weight
		}
	}
	for i, weight := range k.weights {
		k.weights[i] = max(weight/total*float64(len(k.weights)), jointLightest)
	}
}

// standardise finds the running medians, and puts them and the values in units
// of the noise. It is false if the column says nothing of changes. cells is the
// size of the whole table, anywhere in which outliers might meet.
func (k *knownValues) standardise(cells int) bool {
	const (
		outlier    = 3.0  // standard deviations beyond both neighbours
		falseRuns  = 0.01 // tolerated in the table
		resolution = 1e-5 // of the range: the noise of a column that has none
		fewRows    = 2.0  // in a short column the measured noise may be too low by about fewRows/n
	)
	n := len(k.values)
	if n < 2 {
		return false
	}
	noise := (1 + fewRows/float64(n)) * criterion.Noise(k.values, k.weights, func(yield func(int, int) bool) {
		for i := 1; i < n; i++ {
			if !yield(i-1, i) {
				return
			}
		}
	})
	outliers := 0.0
	for i := 1; i+1 < n; i++ {
		if robust.StandsOut(k.values, i)*math.Sqrt(k.weights[i]) > outlier*noise {
			outliers++
		}
	}
	const ifGaussian = 0.006 // the share of Gaussian values that stand out so far
	rate := max(outliers/float64(n)-ifGaussian, 0)
	k.medians = slices.Grow(k.medians[:0], n)[:n]
	robust.RunningMedian(k.medians, k.values, 0, max(jointShortest, robust.ShortestRun(rate, falseRuns/float64(cells)))-1)

	centre := k.medians[n/2]
	if noise = max(noise, resolution*(slices.Max(k.medians)-slices.Min(k.medians))); noise == 0 {
		return false
	}
	for i := range n {
		k.values[i], k.medians[i] = robust.Clip((k.values[i]-centre)/noise, 1e12), (k.medians[i]-centre)/noise
	}
	k.discountRough()
	return true
}

// discountRough lightens the stretches that are clearly noisier than their column, as a deep deletion is.
func (k *knownValues) discountRough() {
	const (
		window                = 21
		medianStep, upperStep = 0.954, 1.627 // quartiles of the distance between two standard normal values
		roughStep             = 2.2 * medianStep
	)
	step := func(i int) float64 {
		return math.Abs(k.values[i]-k.values[i-1]) * math.Sqrt(min(k.weights[i], k.weights[i-1]))
	}
	var steps [window]float64
	spreads := map[int]float64{}
	rough := 0
	for i := 1; i < len(k.values); i++ {
		oldest := &steps[i%window]
		if *oldest > roughStep {
			rough--
		}
		if *oldest = step(i); *oldest > roughStep {
			rough++
		}
		if rough > window/2 {
			sorted := steps
			slices.Sort(sorted[:])
			// The upper quartile still tells the spread where half the window is outside the stretch.
			for row := max(i-window, 0); row <= i; row++ {
				spreads[row] = max(spreads[row], sorted[3*window/4]/upperStep)
			}
		}
	}
	for row, spread := range spreads {
		k.weights[row] = max(k.weights[row]/(spread*spread), jointLightest)
	}
}
