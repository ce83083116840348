package fusedlasso

import (
	"errors"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// Predict returns a regression's fitted value for each row of data, which has
// the predictors' columns in any order: for counts, a probability or a rate.
// A row with a missing predictor gets NaN.
func (f *Fit) Predict(data any) ([]float64, error) {
	if !f.isRegression() {
		return nil, errors.New("only a regression predicts new rows: other fits have their fitted values")
	}
	table, err := frame.From(data)
	if err != nil {
		return nil, err
	}
	predicted, rows := slices.Repeat([]float64{f.intercept}, table.Nrow()), sequence(table.Nrow())
	for j, t := range f.design().terms {
		column, err := t.values(table, rows)
		if err != nil {
			return nil, err
		}
		for row, x := range column {
			predicted[row] = math.FMA(x, f.coefficients[j], predicted[row])
		}
	}
	for row, linear := range predicted {
		predicted[row] = f.data.family.mean(linear)
	}
	return predicted, nil
}

// Predictions returns the rows of data without the predictors, and with [Fit.Predict] as the column "predicted".
func (f *Fit) Predictions(data any) (*frame.Frame, error) {
	table, err := frame.From(data)
	if err != nil {
		return nil, err
	}
	predicted, err := f.Predict(table)
	if err != nil {
		return nil, err
	}
	others, err := table.Drop(f.names[:f.design().predictors]...)
	if err != nil || len(others.Names()) == 0 {
		others = nil
	}
	return f.result(others, "predicted", predicted), err
}
