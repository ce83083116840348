package fusedlasso

import "math"

// hasSay reports whether a row was observed, and not filled.
func (o *observations) hasSay(row int) bool { return isPresent(o.observed[row]) && o.weight(row) > 0 }

// means returns the mean of the rows used that have each label, but for the
// outliers, which are in order. Running means cannot overflow.
func (o *observations) means(labels []int, count int, outliers []int) []float64 {
	means, weights := make([]float64, count), make([]float64, count)
	for i, row := range o.rows {
		if len(outliers) > 0 && outliers[0] == i {
			outliers = outliers[1:]
		} else if label := labels[i]; o.hasSay(row) {
			weights[label] += o.weight(row)
			share := o.weight(row) / weights[label]
			means[label] += share*o.observed[row] - share*means[label]
		}
	}
	for label, weight := range weights {
		if weight == 0 {
			means[label] = math.NaN()
		}
	}
	return means
}

func (o *observations) rss(fitted []float64) float64 {
	return squaredError(o.used(o.observed), fitted, o.used(o.weights))
}

func squaredError(y, fitted, weights []float64) (sum float64) {
	for i, v := range y {
		square := (v - fitted[i]) * (v - fitted[i])
		if weights != nil {
			square *= weights[i]
		}
		sum += square
	}
	return sum
}

// perRow takes a value for each coefficient, and returns one for each row used.
func perRow[T any](o *observations, values []T) []T {
	if o.levelOf == nil {
		return values
	}
	return pick(values, o.levelOf)
}

func sequence(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// pick returns values[i] for each index, or nil if values is nil.
func pick[T any](values []T, indices []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}
