package general

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/internal/vector"
)

// observations are rows of X with their responses. They alias the caller's
// data, so they are only read, and never kept in a result.
type observations struct {
	rows    [][]float64
	y       []float64
	weights []float64
}

func newObservations(x mat.Matrix, y []float64, opt Options) (observations, error) {
	rows, err := matrixRows(x)
	if err != nil {
		return observations{}, err
	}
	if len(y) != len(rows) {
		return observations{}, fmt.Errorf("the matrix X has %d rows and %d columns, but y has %d values", len(rows), len(rows[0]), len(y))
	}
	if err := validate.Response(y); err != nil {
		return observations{}, err
	}
	data := observations{rows, y, opt.Weights}
	if data.weights == nil {
		data.weights = slices.Repeat([]float64{1}, len(y))
	}
	return data, opt.check(len(y), len(rows[0]))
}

// matrixRows returns the rows of x, having checked that it has some and that
// they are finite.
func matrixRows(x mat.Matrix) ([][]float64, error) {
	n, err := validate.Matrix(x)
	if err != nil {
		return nil, err
	}
	dense, ok := x.(*mat.Dense)
	if !ok {
		dense = mat.DenseCopyOf(x)
	}
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = dense.RawRowView(i)
		if validate.IsFinite(vector.Dot(rows[i], rows[i])) { // then so is every term
			continue
		}
		for j, v := range rows[i] {
			if !validate.IsFinite(v) {
				return nil, fmt.Errorf("the matrix X is %v in row %d, column %d: values must be finite", v, i, j)
			}
		}
	}
	return rows, nil
}
