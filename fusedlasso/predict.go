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
	table, terms, err := f.newRows(data)
	if err != nil {
		return nil, err
	}
	return f.predict(table, terms)
}

// newRows returns the rows to predict, and the terms by the names that they have there.
func (f *Fit) newRows(data any) (*frame.Frame, []term, error) {
	if !f.isRegression() {
		return nil, nil, errors.New("only a regression predicts new rows: other fits have their fitted values")
	}
	table, err := frame.From(data)
	if err != nil {
		return nil, nil, err
	}
	terms, names := slices.Clone(f.design().terms), table.Names()
	header := newNaming("", names)
	hasAll := func(n naming) bool { return !slices.ContainsFunc(terms, func(t term) bool { return !n.has(t.column) }) }
	if !hasAll(header) { // a header of nothing but wavelengths reads as a row
		if cells := newNaming("", firstRow(table)); len(cells.names) == len(names) && hasAll(cells) {
			header, table = cells, table.Filter(func(row int) bool { return row > 0 })
		}
	}
	for j, t := range terms {
		if k, ok := header.find(t.column); ok {
			terms[j].column = names[k]
		}
	}
	return table, terms, nil
}

func (f *Fit) predict(table *frame.Frame, terms []term) ([]float64, error) {
	predicted, rows := slices.Repeat([]float64{f.intercept}, table.Nrow()), sequence(table.Nrow())
	for j, t := range terms {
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
	table, terms, err := f.newRows(data)
	if err != nil {
		return nil, err
	}
	predicted, err := f.predict(table, terms)
	if err != nil {
		return nil, err
	}
	var predictors []string
	for _, t := range terms[:f.design().predictors] {
		predictors = append(predictors, t.column)
	}
	others, err := table.Drop(predictors...)
	if err != nil || len(others.Names()) == 0 {
		others = nil
	}
	return f.result(others, "predicted", predicted), err
}
