package fusedlasso

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
)

// A term is a column of numbers, or one level of a factor.
type term struct {
	column, level string
	levels        []string // all of a factor's, the reference first
}

func (t term) name() string {
	if t.levels == nil {
		return t.column
	}
	return t.column + "=" + t.level
}

// values returns the term for each row of a table, with NaN where it is missing.
func (t term) values(table *frame.Frame, rows []int) ([]float64, error) {
	if t.levels == nil {
		return finiteOrMissing(table, t.column)
	}
	cells, err := table.Strings(t.column)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(cells))
	for _, row := range rows {
		switch cell := cells[row]; {
		case lacksLevel(cell):
			values[row] = math.NaN()
		case cell == t.level:
			values[row] = 1
		case t.level == t.levels[1] && !slices.Contains(t.levels, cell):
			return nil, fmt.Errorf("%s, column %q: the fit has no level %q, only %s", table.Locate(row), t.column, display.Clip(cell), display.List(t.levels))
		}
	}
	return values, nil
}

// mostClasses bounds the levels of a factor that look like numbers.
const mostClasses = 12

// isFactor reports whether a column is text, or classes such as 0, 1, 2+ or <25,
// 25-29. Those recur, as a typo among numbers does not.
func isFactor(table *frame.Frame, name string) bool {
	if _, err := table.Floats(name); err == nil || isText(table, name) {
		return err != nil
	}
	cells, _ := table.Strings(name)
	counts := map[string]int{}
	for _, cell := range slices.DeleteFunc(cells, lacksLevel) {
		counts[cell]++
	}
	return len(counts) > 0 && len(counts) <= mostClasses && slices.Min(slices.Collect(maps.Values(counts))) > 1
}

func (o *observations) covariateTerms(name string, hasIntercept bool) ([]term, error) {
	if !isFactor(o.table, name) {
		return []term{{column: name}}, nil
	}
	levels, _, err := o.factor(name)
	switch {
	case err != nil:
		return nil, err
	case len(levels) < 2 || len(levels) > len(o.rows)/2+1:
		return nil, fmt.Errorf("the covariate %q has %s in %s: a factor needs at least two, and several rows for each",
			name, display.Count(len(levels), "level"), display.Count(len(o.rows), "row"))
	}
	var terms []term
	for k, level := range levels {
		if k > 0 || !hasIntercept {
			terms = append(terms, term{name, level, levels})
		}
	}
	return terms, nil
}
