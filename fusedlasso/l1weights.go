package fusedlasso

import (
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

// l1WeightsOfRows reads the column that Options.L1Weights names, for the rows in use.
func (o *observations) l1WeightsOfRows(opt Options) ([]float64, error) {
	column, isColumn := opt.L1Weights.(string)
	switch {
	case opt.L1Weights == nil:
		return nil, nil
	case !isColumn:
		return nil, option.Errorf("for a graph %v is the name of a column, not a %T", l1Option, opt.L1Weights)
	case opt.LoadPath != "" || opt.MaxSplitSize > 0:
		return nil, option.Errorf("a graph with %v has no path: leave out %v and %v", l1Option, loadOption, option.Name("MaxSplitSize"))
	}
	weights, err := o.table.Floats(column)
	if err != nil {
		return nil, err
	}
	for _, row := range o.rows {
		if err := validate.Lambda("the L1 weight", weights[row]); err != nil {
			return nil, fmt.Errorf("%s, column %q: %w", o.table.Locate(row), column, err)
		}
	}
	o.noteIdleL1Weights(opt)
	return o.used(weights), nil
}

// l1WeightsOfPredictors matches Options.L1Weights with the predictors by name.
func (o *observations) l1WeightsOfPredictors(predictors []string, opt Options) ([]float64, error) {
	if opt.L1Weights == nil {
		return nil, nil
	}
	names, values, place, err := namedWeights(opt.L1Weights, predictors)
	if err != nil {
		return nil, option.Errorf("%v: %w", l1Option, err)
	}
	weights, byName := slices.Repeat([]float64{1}, len(predictors)), newNaming("", predictors)
	for i, name := range names {
		j, ok := byName.find(name)
		if !ok {
			return nil, fmt.Errorf("%s: there is no %q among the predictors", place(i), display.Clip(name))
		}
		if err := validate.Lambda(fmt.Sprintf("the L1 weight of %q", name), values[i]); err != nil {
			return nil, fmt.Errorf("%s: %w", place(i), err)
		}
		weights[j] = values[i]
	}
	o.noteIdleL1Weights(opt)
	return weights, nil
}

func namedWeights(given any, predictors []string) (names []string, values []float64, place func(i int) string, err error) {
	place = func(int) string { return l1Option.String() }
	switch given := given.(type) {
	case []float64:
		if len(given) != len(predictors) {
			return nil, nil, nil, fmt.Errorf("there are %d weights for %s", len(given), display.Count(len(predictors), "predictor"))
		}
		return predictors, given, place, nil
	case map[string]float64:
		for name := range given {
			names = append(names, name)
		}
		slices.Sort(names)
		for _, name := range names {
			values = append(values, given[name])
		}
		return names, values, place, nil
	}
	table, err := frame.From(given)
	if err != nil {
		return nil, nil, nil, err
	}
	columns := table.Names()
	if len(columns) != 2 {
		return nil, nil, nil, fmt.Errorf("a table of L1 weights has a column of predictors and one of weights, and this has %s", display.List(columns))
	}
	if names, err = table.Strings(columns[0]); err == nil {
		values, err = table.Floats(columns[1])
	}
	return names, values, table.Locate, err
}

func (o *observations) noteIdleL1Weights(opt Options) {
	if opt.Lambda1 == 0 && !opt.crossValidates() {
		o.notef("%v has no effect while %v is 0", l1Option, option.Name("Lambda1"))
	}
}
