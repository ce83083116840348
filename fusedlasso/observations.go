package fusedlasso

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/table"
)

// observations tie what a solver sees to the caller's rows.
type observations struct {
	table *frame.Frame
	name  string // of the response
	rows  []int  // those used, in the solver's order
	notes []string

	// These have a value for each of the caller's rows, or are nil.
	observed, weights, positions []float64
	dates                        []string // as written, if the positions are dates

	positionName string
}

// observe reads the response, weights and positions, and leaves out the rows
// that lack one.
func observe(data any, response string, opt Options) (o observations, err error) {
	if path, isFile := data.(string); isFile {
		o.table, err = frame.Read(path, opt.Read)
	} else {
		o.table, err = frame.From(data)
	}
	if err != nil {
		return o, err
	}
	if response == "" {
		if response, err = soleNumberColumn(o.table, opt.Weights, opt.Position, opt.Node); err != nil {
			return o, err
		}
	}
	if o.observed, err = finiteOrMissing(o.table, response); err != nil {
		return o, err
	}
	o.name, o.notes, o.rows = spelling(o.table, response), o.table.Notes(), sequence(o.table.Nrow())
	o.leaveOut(fmt.Sprintf("%q is missing", o.name), func(row int) bool { return math.IsNaN(o.observed[row]) })
	if err := errors.Join(o.weigh(opt.Weights), o.order(opt.Position)); err != nil {
		return o, err
	}
	return o, o.checkAnyLeft()
}

func (o *observations) weigh(name string) (err error) {
	if name == "" {
		return nil
	}
	if o.weights, err = finiteOrMissing(o.table, name); err != nil {
		return err
	}
	if row := slices.IndexFunc(o.weights, func(w float64) bool { return w < 0 }); row >= 0 {
		return fmt.Errorf("%s, column %q: the weight %v is negative", o.table.Locate(row), name, o.weights[row])
	}
	o.leaveOut("the weight is missing or 0", func(row int) bool { return math.IsNaN(o.weights[row]) || o.weights[row] == 0 })
	return nil
}

// leaveOut drops the rows that lack something, and makes a note of it.
func (o *observations) leaveOut(reason string, lacks func(row int) bool) {
	first := slices.IndexFunc(o.rows, lacks)
	if first < 0 {
		return
	}
	before, place := len(o.rows), o.table.Locate(o.rows[first])
	o.rows = slices.DeleteFunc(o.rows, lacks)
	o.notef("left out %s where %s, first at %s", display.Count(before-len(o.rows), "row"), reason, place)
}

func (o *observations) notef(format string, args ...any) {
	o.notes = append(o.notes, fmt.Sprintf(format, args...))
}

func (o *observations) checkAnyLeft() error {
	if len(o.rows) > 0 {
		return nil
	}
	return errors.New(strings.Join(append([]string{"there are no rows to fit"}, o.notes...), ": "))
}

// used returns a column's values in the solver's order.
func (o *observations) used(column []float64) []float64 { return pick(column, o.rows) }

// aligned spreads values in the solver's order over the caller's rows.
func (o *observations) aligned(value func(i int) float64) []float64 {
	column := slices.Repeat([]float64{math.NaN()}, len(o.observed))
	for i, row := range o.rows {
		column[row] = value(i)
	}
	return column
}

func (o *observations) weight(row int) float64 {
	if o.weights == nil {
		return 1
	}
	return o.weights[row]
}

func finiteOrMissing(f *frame.Frame, name string) ([]float64, error) {
	column, err := f.Floats(name)
	if row := slices.IndexFunc(column, func(v float64) bool { return math.IsInf(v, 0) }); row >= 0 {
		return nil, fmt.Errorf("%s, column %q: the value is infinite: make it NA to leave the row out", f.Locate(row), name)
	}
	return column, err
}

// spelling returns a name that f has found as f spells it.
func spelling(f *frame.Frame, name string) string {
	if found, err := f.Select(name); err == nil {
		return found.Names()[0]
	}
	return name
}

func soleNumberColumn(f *frame.Frame, taken ...string) (string, error) {
	free := slices.DeleteFunc(f.Names(), func(name string) bool { return containsFold(taken, name) })
	if len(free) == 1 {
		return free[0], nil
	}
	numeric := slices.DeleteFunc(free, func(name string) bool { return isLabel(f, name) })
	switch {
	case len(numeric) == 1:
		return numeric[0], nil
	case f.Nrow() == 0:
		return "", errors.New("there are no rows to fit")
	case len(numeric) == 0:
		return "", fmt.Errorf("there is no column of numbers to fit among %s", display.List(f.Names()))
	}
	return "", fmt.Errorf("name the column to fit: those with numbers are %s", display.List(numeric))
}

// isLabel reports whether a column is empty, mostly text, or the row index that
// pandas and R write. A column of numbers with a typo in it is not a label.
func isLabel(f *frame.Frame, name string) bool {
	if values, err := f.Floats(name); err == nil {
		return isRowIndex(f, name, values) || !slices.ContainsFunc(values, isPresent)
	}
	return isText(f, name)
}

func isText(f *frame.Frame, name string) bool {
	cells, err := f.Strings(name)
	balance := 0
	for _, cell := range cells {
		if v, isNumber := table.ParseNumber([]byte(strings.ReplaceAll(cell, ",", ".")), '.'); !isNumber {
			balance--
		} else if !math.IsNaN(v) {
			balance++
		}
	}
	return err == nil && balance < 0
}

func isPresent(v float64) bool { return !math.IsNaN(v) }

func isRowIndex(f *frame.Frame, name string, values []float64) bool {
	if !containsFold([]string{"column1", "X0", "Unnamed: 0", "index", "row", "id"}, name) || name != f.Names()[0] {
		return false
	}
	for row, v := range values {
		if v != math.Trunc(v) || row > 0 && v <= values[row-1] {
			return false
		}
	}
	return len(values) > 1
}

func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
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
