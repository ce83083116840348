package fusedlasso

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
)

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

// calendarNames are those of columns that order the values. If one is the only
// column of numbers, the values have likely been taken for text.
var calendarNames = []string{"year", "month", "week", "day", "date", "jahr", "année", "año", "anno", "jaar"}

func soleNumberColumn(f *frame.Frame, taken ...string) (string, error) {
	free := slices.DeleteFunc(f.Names(), func(name string) bool { return containsFold(taken, name) })
	if len(free) == 1 {
		return free[0], nil
	}
	numeric := slices.DeleteFunc(slices.Clone(free), func(name string) bool { return isLabel(f, name) })
	switch {
	case len(numeric) == 1 && containsFold(calendarNames, numeric[0]):
		return "", fmt.Errorf("name the column to fit: of %s, only %q reads as numbers, and that looks like a time", display.List(free), numeric[0])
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
	kind, err := f.Kind(name)
	return err == nil && kind != frame.Numbers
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
