package fusedlasso

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/display"
)

// predictors returns the columns that were asked for, or else all columns of numbers that have no other use.
func (o *observations) predictors(opt Options, covariates []string) ([]string, error) {
	names, err := o.expandAll(opt.Predictors)
	if len(opt.Predictors) == 0 {
		names, err = o.otherNumberColumns(append([]string{o.name, spelling(o.table, opt.Weights), spelling(o.table, opt.Exposure)}, covariates...))
	}
	all := slices.Concat(names, covariates)
	switch repeat := newNaming("", all).repeat; {
	case err != nil:
		return nil, err
	case slices.Contains(all, o.name):
		return nil, fmt.Errorf("%q is both the response and a predictor", o.name)
	case repeat >= len(names) && slices.Contains(names, all[repeat]):
		return nil, fmt.Errorf("%q is both a predictor and a covariate", all[repeat])
	case repeat >= 0:
		return nil, fmt.Errorf("the predictor %q is listed twice", all[repeat])
	}
	return names, nil
}

func (o *observations) expandAll(items []string) (names []string, err error) {
	for _, item := range items {
		span, err := o.expand(item)
		if err != nil {
			return nil, err
		}
		names = append(names, span...)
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

func (o *observations) otherNumberColumns(taken []string) ([]string, error) {
	var names, labels []string
	for _, name := range o.table.Names() {
		if slices.Contains(taken, name) {
			continue
		}
		if isMeasure(o.table, name) {
			names = append(names, name)
		} else {
			labels = append(labels, name)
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
