package fusedlasso

import (
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

// An event is a change in the fused sets. It has a coefficient from each side,
// or -1 where there is no second side.
type event struct {
	lambda2      float64
	kind         string
	sides, sizes [2]int
}

// Table returns the caller's rows, without a regression's predictors, and with
// the columns "fitted", "residual" and, for a 1-D or graph fit, "segment". They
// are NaN in rows that were left out. A name that is taken gets a suffix _2.
//
// Every frame of an approximate fit has a column "approximate".
func (f *Fit) Table() *frame.Frame {
	if f = f.orEmpty(); f.data.table == nil {
		return &frame.Frame{}
	}
	data := f.data
	columns := []any{"fitted", f.Fitted(), "residual", data.aligned(func(i int) float64 { return data.observed[data.rows[i]] - f.fitted[i] })}
	if f.isRegression() {
		others, _ := data.table.Drop(f.names...) // the fit has read them
		return f.result(others, columns...)
	}
	labels := f.groups()
	return f.result(data.table, append(columns, "segment", data.aligned(func(i int) float64 { return float64(labels[i]) }))...)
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
		return f.result(nil, "row", f.data.rows, "coefficient", f.coefficients, "segment", segments)
	}
	names, values := f.names, f.coefficients
	if r, ok := f.model.(regression); ok && (r.options.Intercept && !r.isStored || f.intercept != 0) {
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
		columns = append(columns, "mean", f.data.means(labels, len(first)))
	}
	return f.result(nil, columns...)
}

// means keeps running means, which large values cannot overflow.
func (o *observations) means(labels []int, count int) []float64 {
	means, weights := make([]float64, count), make([]float64, count)
	for i, row := range o.rows {
		label := labels[i]
		weights[label] += o.weight(row)
		share := o.weight(row) / weights[label]
		means[label] += share*o.observed[row] - share*means[label]
	}
	return means
}

// Events returns what happens along the path, in order of "lambda2". The
// "kind" is fuse or split, or in a regression also activate or deactivate.
// "first" and "second" are a member of each side, by name or row, and
// "first_size" and "second_size" count the members.
func (f *Fit) Events() *frame.Frame {
	if f = f.orEmpty(); f.model == nil {
		return &frame.Frame{}
	}
	events := f.model.events()
	lambda2s, kinds := make([]float64, len(events)), make([]string, len(events))
	var sides, sizes [2][]int
	for i, e := range events {
		lambda2s[i], kinds[i] = e.lambda2, e.kind
		for side := range sides {
			sides[side], sizes[side] = append(sides[side], e.sides[side]), append(sizes[side], e.sizes[side])
		}
	}
	return f.result(nil, "lambda2", lambda2s, "kind", kinds,
		"first", f.identify(sides[0]), "second", f.identify(sides[1]), "first_size", sizes[0], "second_size", sizes[1])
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

func (f *Fit) groups() []int { return f.model.groups(f.solution, f.lambda2) }

func (f *Fit) isRegression() bool {
	_, ok := f.Path().(*general.Path)
	return ok
}

func (f *Fit) isChain() bool {
	_, ok := f.Path().(*onedim.Path)
	return ok
}
