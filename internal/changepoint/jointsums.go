package changepoint

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/robust"
)

// columnSums holds, row after row, each column's running sums of weights and of
// weighted values, in units of its noise and with its outliers drawn in.
type columnSums struct {
	rows, columns int
	prefixes      []columnSum
}

type columnSum struct{ weight, sum float64 }

// before returns the sums of the rows before row.
func (s columnSums) before(row int) []columnSum { return s.prefixes[row*s.columns:][:s.columns] }

// steps fills dst with each column's step from the rows [start, change) to
// [change, end), in standard errors. It counts the columns that have values on
// both sides; the others' step is 0.
func (s columnSums) steps(dst []float64, start, change, end int) (present int) {
	first, middle, last := s.before(start), s.before(change), s.before(end)
	for c, m := range middle {
		left, right := m.weight-first[c].weight, last[c].weight-m.weight
		if dst[c] = 0; left > 0 && right > 0 {
			dst[c] = ((last[c].sum-m.sum)*left - (m.sum-first[c].sum)*right) / math.Sqrt(left*right*(left+right))
			present++
		}
	}
	return present
}

// A value counts as at most jointClip standard deviations from its neighbours'
// median, and beyond jointOutlier the median stands in for it.
const jointClip, jointOutlier = 2.5, 4.0

// columnBatches is how many batches of columns run side by side. It is fixed, so that the order of sums is.
const columnBatches = 4

func sumColumns(ctx context.Context, columns []Column) (columnSums, error) {
	s := columnSums{rows: len(columns[0].Values), columns: len(columns)}
	s.prefixes = make([]columnSum, (s.rows+1)*s.columns)
	batches := min(columnBatches, s.columns)
	squares, counts := make([][]float64, batches), make([][]float64, batches)
	err := parallel.For(ctx, batches, func(b int) {
		squares[b], counts[b] = make([]float64, s.rows), make([]float64, s.rows)
		var k knownValues
		for c := b * s.columns / batches; c < (b+1)*s.columns/batches && ctx.Err() == nil; c++ {
			if k.gather(columns[c]); k.standardise(s.rows * s.columns) {
				s.enter(c, k, squares[b], counts[b])
			}
		}
	})
	if err != nil {
		return s, err
	}
	for b := 1; b < batches; b++ {
		floats.Add(squares[0], squares[b])
		floats.Add(counts[0], counts[b])
	}
	for _, row := range strayRows(squares[0], counts[0]) {
		clear(s.before(row + 1))
	}
	for i, earlier := range s.prefixes[:s.rows*s.columns] {
		s.prefixes[i+s.columns].weight += earlier.weight
		s.prefixes[i+s.columns].sum += earlier.sum
	}
	return s, nil
}

// enter stores column c, not yet summed, and adds to each row's sum and count of squared residuals.
func (s columnSums) enter(c int, k knownValues, squares, counts []float64) {
	for i, row := range k.rows {
		root := math.Sqrt(k.weights[i])
		residual := (k.values[i] - k.medians[i]) * root
		squares[row] += min(residual*residual, jointClip*jointClip)
		counts[row]++
		if math.Abs(residual) > jointOutlier {
			residual = 0
		}
		s.before(row + 1)[c] = columnSum{k.weights[i], k.weights[i]*k.medians[i] + root*robust.Clip(residual, jointClip)}
	}
}

// strayRows lists the rows, alone or in pairs, that stand out in many columns at
// once, as a faulty probe does. It takes each row's sum and count of squared residuals.
func strayRows(squares, counts []float64) (rows []int) {
	isStray := func(row int) bool {
		const leastRatio, surprise = 2, 5
		return row < len(squares) && squares[row] > leastRatio*counts[row] && chiSquareSurprise(squares[row], counts[row]) > surprise
	}
	for row := 0; row < len(squares); row++ {
		before := len(rows)
		for ; isStray(row); row++ {
			rows = append(rows, row)
		}
		if len(rows)-before >= jointShortest {
			rows = rows[:before]
		}
	}
	return rows
}
