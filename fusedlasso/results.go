package fusedlasso

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// Table returns the caller's rows, without a regression's predictors, and with
// the columns "fitted", "residual" and, for a 1-D or graph fit, "segment". They
// are NaN in rows that were left out. A name that is taken gets a suffix _2.
// With Options.Exposure the first two are rates, and "expected" is the count.
//
// Every frame of an approximate fit has a column "approximate".
func (f *Fit) Table() *frame.Frame {
	if f = f.orEmpty(); f.data.table == nil {
		return &frame.Frame{}
	}
	data := f.data
	columns := []any{"fitted", f.Fitted(), "residual", data.aligned(func(i int) float64 { return data.observed[data.rows[i]] - f.fitted[i] })}
	if data.exposures != nil {
		expected := f.Fitted()
		floats.Mul(expected, data.exposures)
		columns = append(columns, "expected", expected)
	}
	if f.isRegression() {
		others, _ := data.table.Drop(f.names[:f.design().predictors]...) // the fit has read them
		return f.result(others, columns...)
	}
	labels := perRow(&data, f.groups())
	segments := data.aligned(func(i int) float64 { return float64(labels[i]) })
	for _, g := range data.gaps {
		segments[g.row] = float64(labels[g.nearest()])
	}
	return f.result(data.table, append(columns, "segment", segments)...)
}

// Coefficients returns a row for each predictor of a regression, or each row
// used by another fit, with the columns "name" (or "row"), "coefficient" and
// "segment". The first row of a regression is its "(intercept)", if it has one.
func (f *Fit) Coefficients() *frame.Frame {
	if f = f.orEmpty(); f.model == nil {
		return &frame.Frame{}
	}
	var segments []float64
	for _, label := range f.groups() {
		segments = append(segments, float64(label))
	}
	if f.names == nil {
		return f.result(nil, "row", f.data.rows, "coefficient", f.Values(), "segment", segments)
	}
	names, values := f.names, f.Values()
	segments = append(segments, slices.Repeat([]float64{math.NaN()}, len(values)-len(segments))...) // covariates have none
	if r, _ := f.model.(regression); f.isRegression() && f.design().hasIntercept && !r.isStored || f.intercept != 0 {
		names = append([]string{"(intercept)"}, names...)
		values, segments = append([]float64{f.intercept}, values...), append([]float64{math.NaN()}, segments...)
	}
	return f.result(nil, "name", names, "coefficient", values, "segment", segments)
}

// Segments returns a row for each connected set of equal coefficients: its
// number "segment", its "first" and "last" member by name or row, their
// positions "start" and "end" if there are any, its "size" and its fitted
// "value". But for a regression, "mean" is that of its observations, which the
// penalties have not shrunk. With Options.Standardize, "value" is the first's.
//
// Options.PValues adds, for the boundary before each segment, its "p_value", and
// its "step" with a 95 % interval from "step_low" to "step_high".
//
// A trend's segments are its pieces. Each has its "value", "slope" and, at degree
// 2, "curvature" at its start, for a unit of position or a day.
func (f *Fit) Segments() *frame.Frame {
	if f = f.orEmpty(); f.model == nil {
		return &frame.Frame{}
	}
	labels := f.groups()
	var first, last, sizes []int
	for i, label := range labels {
		if label == len(first) {
			first, last, sizes = append(first, i), append(last, i), append(sizes, 0)
		}
		last[label] = i
		sizes[label]++
	}
	columns := []any{"segment", sequence(len(first)), "first", f.identify(first), "last", f.identify(last)}
	if f.data.positions != nil {
		columns = append(columns, "start", f.data.positionsAt(first), "end", f.data.positionsAt(last))
	}
	columns = append(columns, "size", sizes, "value", pick(f.coefficients, first))
	if !f.isRegression() {
		columns = append(columns, "mean", f.data.means(perRow(&f.data, labels), len(first), nil))
	}
	if f.tests != nil {
		columns = append(columns, f.testColumns(first)...)
	}
	if f.pieces != nil {
		columns = append(columns, f.pieceColumns()...)
	}
	return f.result(nil, columns...)
}

// identify returns coefficients as the caller knows them: names, or else rows.
func (f *Fit) identify(indices []int) any {
	if f.names == nil {
		return pick(f.data.rows, indices)
	}
	names := make([]string, len(indices))
	for i, index := range indices {
		if index >= 0 {
			names[i] = f.names[index]
		}
	}
	return names
}

// result adds pairs of a name and a slice to base.
func (f *Fit) result(base *frame.Frame, columns ...any) *frame.Frame {
	add := func(name string, values any) {
		for slices.Contains(base.Names(), name) {
			name += "_2"
		}
		var err error
		if base, err = base.With(name, values); err != nil {
			panic(err) // the lengths and types are ours
		}
	}
	for pair := range slices.Chunk(columns, 2) {
		add(pair[0].(string), pair[1])
	}
	if f.Approximate() {
		add("approximate", slices.Repeat([]string{"yes"}, base.Nrow()))
	}
	return base
}

func (f *Fit) groups() []int {
	if f.labels != nil {
		return f.labels
	}
	return f.model.groups(f.solution, f.lambda2)
}
