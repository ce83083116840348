package fusedlasso

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/internal/display"
)

// design returns the predictors and their matrix, leaving out incomplete rows.
func (o *observations) design(asked []string) ([]string, *mat.Dense, error) {
	names, err := o.predictors(asked)
	if err != nil {
		return nil, nil, err
	}
	columns := make([][]float64, len(names))
	incomplete := make([]bool, len(o.observed))
	var gappy []string
	for j, name := range names {
		if columns[j], err = finiteOrMissing(o.table, name); err != nil {
			return nil, nil, err
		}
		hasGap := false
		for _, row := range o.rows {
			if math.IsNaN(columns[j][row]) {
				incomplete[row], hasGap = true, true
			}
		}
		if hasGap {
			gappy = append(gappy, name)
		}
	}
	o.leaveOut(fmt.Sprintf("a predictor is missing (%s)", display.List(gappy)), func(row int) bool { return incomplete[row] })
	if err := o.checkAnyLeft(); err != nil {
		return nil, nil, err
	}
	x := mat.NewDense(len(o.rows), len(names), nil)
	for j, column := range columns {
		x.SetCol(j, o.used(column))
	}
	return names, x, nil
}

func (o *observations) predictors(asked []string) ([]string, error) {
	if len(asked) == 0 {
		return o.otherNumberColumns()
	}
	var names []string
	for _, item := range asked {
		span, err := o.expand(item)
		if err != nil {
			return nil, err
		}
		names = append(names, span...)
	}
	if slices.Contains(names, o.name) {
		return nil, fmt.Errorf("%q is both the response and a predictor", o.name)
	}
	if repeat := newNaming("", names).repeat; repeat >= 0 {
		return nil, fmt.Errorf("the predictor %q is listed twice", names[repeat])
	}
	return names, nil
}

// expand returns the column called item, or the columns from a to z for "a..z".
func (o *observations) expand(item string) ([]string, error) {
	found, err := o.table.Select(item)
	first, last, isRange := strings.Cut(item, "..")
	if err == nil || !isRange {
		return found.Names(), err
	}
	if found, err = o.table.Select(first, last); err != nil {
		return nil, err
	}
	all := o.table.Names()
	from, to := slices.Index(all, found.Names()[0]), slices.Index(all, found.Names()[1])
	if from > to {
		return nil, fmt.Errorf("the range %q runs backwards", item)
	}
	return all[from : to+1], nil
}

func (o *observations) otherNumberColumns() ([]string, error) {
	var names, labels []string
	for _, name := range o.table.Names() {
		if name == o.name {
			continue
		}
		if isLabel(o.table, name) {
			labels = append(labels, name)
		} else {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("there are no columns of numbers to predict %q from, among %s", o.name, display.List(o.table.Names()))
	}
	if len(labels) > 0 {
		o.notef("taken as labels, not as predictors: %s", display.List(labels))
	}
	return names, nil
}
