package changepoint

import (
	"math"
	"slices"
)

// findAmongReadings searches one row of each reading that was held.
func (s Series) findAmongReadings(ends []int) (Findings, error) {
	n, readings := len(s.Y), s
	readings.Y, readings.Weights = nil, nil
	for _, end := range ends {
		readings.Y = append(readings.Y, s.Y[end-1])
		if s.Weights != nil {
			readings.Weights = append(readings.Weights, s.Weights[end-1])
		}
	}
	if s.MinSize > 0 {
		readings.MinSize = min((s.MinSize*len(ends)+n-1)/n, len(ends)/2)
	}
	found, err := readings.search()
	for i, end := range found.Ends {
		found.Ends[i] = ends[end-1]
	}
	for i, reading := range found.Outliers {
		found.Outliers[i] = ends[reading] - 1
	}
	last := 0
	found.Ends = slices.DeleteFunc(found.Ends, func(end int) bool { // holds may be uneven
		isShort := end < n && min(end-last, n-end) < s.MinSize
		if !isShort {
			last = end
		}
		return isShort
	})
	found.Period = int(math.Round(float64(found.Period) * float64(n) / float64(len(ends))))
	return found, err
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
	echoes, longest := 0, 0
	for i := 2; i < len(values); i++ {
		longest = max(longest, ends[i]-ends[i-1])
		if values[i] == values[i-2] {
			echoes++
		}
	}
	return !areFew && float64(echoes) < 0.1*float64(len(values)) && float64(longest) < 12*length
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
