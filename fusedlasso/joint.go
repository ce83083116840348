package fusedlasso

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/display"
)

// A JointFit is several columns cut at the same changes, each with levels of its
// own. It is immutable and safe for concurrent use.
type JointFit struct {
	shared  *Fit // has the rows, the positions and the segments
	columns []string
	levels  [][]float64 // by column, then segment
}

// FitJoint finds the changes that several columns share, such as samples or
// sensors, and which may be too faint to see in any one. Each column has its own
// levels and noise, and may have missing values. "a..z" is all columns from a to
// z, and none is all columns of numbers. For copy number, see package cgh.
func FitJoint(data any, columns []string, options ...Options) (*JointFit, error) {
	opt, err := settle(options, jointKind)
	if err != nil {
		return nil, err
	}
	var o observations
	if o.table, err = readTable(data, opt); err != nil {
		return nil, err
	}
	o.notes, o.rows, o.observed = o.table.Notes(), sequence(o.table.Nrow()), make([]float64, o.table.Nrow())
	if err := errors.Join(o.weigh(opt), o.order(opt.Position), o.checkAnyLeft()); err != nil {
		return nil, err
	}
	j := &JointFit{}
	if j.columns, err = o.expandAll(columns); len(columns) == 0 {
		j.columns = slices.DeleteFunc(o.table.Names(), func(name string) bool {
			return containsFold([]string{opt.Weights, opt.Position}, name) || isLabel(o.table, name)
		})
	}
	if err != nil {
		return nil, err
	}
	if repeat := newNaming("", j.columns).repeat; repeat >= 0 {
		return nil, fmt.Errorf("the column %q is listed twice", j.columns[repeat])
	}
	if len(j.columns) == 0 {
		return nil, fmt.Errorf("there is no column of numbers to fit among %s", display.List(o.table.Names()))
	}
	samples, weights := make([]changepoint.Column, len(j.columns)), o.used(o.weights)
	for k, name := range j.columns {
		values, err := finiteOrMissing(o.table, name)
		if err != nil {
			return nil, err
		}
		samples[k] = changepoint.Column{Values: o.used(values), Weights: weights}
	}
	ends, err := changepoint.Joint(opt.context(), samples, changepoint.JointOptions{Shortest: opt.MinSize})
	if err != nil {
		return nil, err
	}
	j.shared = &Fit{data: o, solution: solution{model: chain{}, labels: labelsOf(ends), coefficients: make([]float64, len(o.rows))}}
	for _, name := range j.columns {
		o.observed, _ = o.table.Floats(name)
		j.levels = append(j.levels, o.means(j.shared.labels, len(ends), nil))
	}
	return j, nil
}

func (j *JointFit) isEmpty() bool { return j == nil || j.shared == nil }

// Columns returns the names of the columns that were fitted.
func (j *JointFit) Columns() []string {
	if j.isEmpty() {
		return nil
	}
	return slices.Clone(j.columns)
}

// Column returns one column's part in the fit, which draws like any other series.
func (j *JointFit) Column(name string) (*Fit, error) {
	if j.isEmpty() {
		return nil, errNoFit
	}
	k := slices.Index(j.columns, spelling(j.shared.data.table, name))
	if k < 0 {
		return nil, fmt.Errorf("the joint fit has no column %q, only %s", display.Clip(name), display.List(j.columns))
	}
	f := &Fit{data: j.shared.data, reason: "the changes that " + display.Count(len(j.columns), "column") + " share"}
	o := &f.data
	o.name, o.notes = j.columns[k], slices.Clone(o.notes)
	o.observed, _ = o.table.Floats(o.name)
	var labels []int
	for i, row := range o.rows {
		if isPresent(o.observed[row]) {
			labels = append(labels, j.shared.labels[i])
		}
	}
	o.rows = slices.Clone(o.rows)
	o.leaveOut(fmt.Sprintf("%q is missing", o.name), func(row int) bool { return math.IsNaN(o.observed[row]) })
	if err := o.checkAnyLeft(); err != nil {
		return nil, err
	}
	c, err := o.chain(Options{})
	if err != nil {
		return nil, err
	}
	f.model = c
	f.refit(numberedInOrder(labels))
	f.lambda2, err = c.Lambda2For(f.df)
	return f, err
}

// Segments returns a row for each segment, as [Fit.Segments] does, with the
// mean of each column under its name in place of "value" and "mean".
func (j *JointFit) Segments() *frame.Frame {
	if j.isEmpty() {
		return &frame.Frame{}
	}
	base, _ := j.shared.Segments().Drop("value", "mean")
	var columns []any
	for k, name := range j.columns {
		columns = append(columns, name, j.levels[k])
	}
	return j.shared.result(base, columns...)
}

// Table returns the caller's rows with their "segment", and for each column its
// level under the name "fitted_" and the column's.
func (j *JointFit) Table() *frame.Frame {
	if j.isEmpty() {
		return &frame.Frame{}
	}
	o, labels := &j.shared.data, j.shared.labels
	columns := []any{"segment", o.aligned(func(i int) float64 { return float64(labels[i]) })}
	for k, name := range j.columns {
		columns = append(columns, "fitted_"+name, o.aligned(func(i int) float64 { return j.levels[k][labels[i]] }))
	}
	return j.shared.result(o.table, columns...)
}

// Notes returns what was left out or assumed.
func (j *JointFit) Notes() []string {
	if j.isEmpty() {
		return nil
	}
	return j.shared.Notes()
}

// String returns a summary of a few lines, whatever the size of the data.
func (j *JointFit) String() string { return j.card().String() }

// HTML returns the summary as a notebook shows it.
func (j *JointFit) HTML() string { return j.card().HTML() }

// SimpleRender returns the summary by MIME type, which is how a kernel shows a cell's last value.
func (j *JointFit) SimpleRender() map[string]any {
	return map[string]any{"text/plain": j.String(), "text/html": j.HTML()}
}

func (j *JointFit) card() display.Card {
	if j.isEmpty() {
		return display.Card{Title: "Empty fit"}
	}
	return display.Card{Title: "Joint fit of " + display.Count(len(j.columns), "column"), Notes: j.Notes(), Facts: []display.Fact{
		{Name: "data", Value: j.shared.describeRows()},
		{Name: "columns", Value: display.List(j.columns)},
		{Name: "fit", Value: display.Count(j.shared.segmentCount(), "segment") + ": the changes that they share, each column at its own unshrunk levels"},
	}}
}
