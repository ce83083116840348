package changepoint

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// findAmongHeld searches one row of each reading that was held. A far longer run
// may be a level without noise, and so counts as many readings.
func (s Series) findAmongHeld(ends []int) (Findings, error) {
	usual, long := holdLengths(ends)
	var readings []reading
	start := 0
	for _, end := range ends {
		if end-start > long {
			for step := int(math.Ceil(usual)); start+step < end; start += step {
				readings = append(readings, reading{start, start + step})
			}
		}
		readings, start = append(readings, reading{end - 1, end}), end
	}
	found, err := s.among(readings, (s.MinSize*len(readings)+len(s.Y)-1)/len(s.Y), Series.findAmongMeasured)
	found.Readings = len(readings)
	found.Period = int(math.Round(float64(found.Period) * float64(len(s.Y)) / float64(len(readings))))
	return found, err
}

// holdLengths returns the mean length of the usual runs, and that beyond which one is not usual.
func holdLengths(ends []int) (usual float64, long int) {
	lengths, start := make([]float64, len(ends)), 0
	for i, end := range ends {
		lengths[i], start = float64(end-start), end
	}
	limit := longRun * medianOfPositive(lengths)
	return stat.Mean(slices.DeleteFunc(lengths, func(length float64) bool { return length > limit }), nil), int(limit)
}

// EndsOfEqual returns the row after each run of equal values.
func EndsOfEqual(y []float64) []int {
	ends := make([]int, 0, len(y))
	for i := 1; i < len(y); i++ {
		if y[i] != y[i-1] {
			ends = append(ends, i)
		}
	}
	return append(ends, len(y))
}

func shortestOf(ends []int) int {
	shortest := ends[0]
	for i := 1; i < len(ends); i++ {
		shortest = min(shortest, ends[i]-ends[i-1])
	}
	return shortest
}

// isHeld reports whether runs of equal values are readings of a noisy signal,
// each held until the next. They must be many and short, unlike steps without
// noise, and not the ties that chance gives to counts or rounded values.
func isHeld(y []float64, ends []int) bool {
	runs := len(ends)
	length := float64(len(y)) / float64(runs)
	if runs < fewestReadings || length < shortestHold || length > longestHold || float64(runs) < length/2 {
		return false
	}
	usual, long := holdLengths(ends)
	if usual < shortestHold {
		return false
	}
	sample := ends[:min(runs, sampleSize)]
	values, period := make([]float64, len(sample)), 0
	for i, end := range sample {
		if values[i] = y[end-1]; i > 0 && i < runs-1 {
			period = gcd(period, end-ends[i-1])
		}
	}
	areFew := float64(runs) < 1.5*length
	if period > 1 { // a clock, unless this is a square wave or a few stairs
		distinct := len(slices.Compact(slices.Sorted(slices.Values(values))))
		if areFew {
			return 10*distinct > 9*runs && !slices.IsSorted(values)
		}
		return float64(period) < 0.9*length || distinct > 3
	}
	// By chance, neighbours tie about as often as readings two apart do.
	echoes, longRuns := 0, 0
	for i := 2; i < len(values); i++ {
		if ends[i]-ends[i-1] > long {
			longRuns++
		}
		if values[i] == values[i-2] {
			echoes++
		}
	}
	return !areFew && 10*echoes < len(values) && 20*longRuns < len(values)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
