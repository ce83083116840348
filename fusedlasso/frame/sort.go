package frame

import (
	"cmp"
	"slices"
	"strings"
)

// Sort returns the rows in the order of the named columns, the first deciding
// first. A minus before a name sorts downwards:
//
//	f.Sort("chromosome", "-ratio")
//
// Dates sort by time, and text with its numbers by size, so chr2 precedes chr10.
// Missing values come last, and equal rows keep their order.
func (f *Frame) Sort(names ...string) (*Frame, error) {
	keys := make([]func(a, b int) int, len(names))
	for i, name := range names {
		c, err := f.find(name)
		direction := 1
		if bare, isDown := strings.CutPrefix(name, "-"); err != nil && isDown {
			c, err = f.find(bare)
			direction = -1
		}
		if err != nil {
			return nil, err
		}
		if keys[i], err = f.comparer(c, direction); err != nil {
			return nil, err
		}
	}
	rows := span(0, f.Nrow())
	slices.SortFunc(rows, func(a, b int) int {
		for _, compare := range keys {
			if order := compare(a, b); order != 0 {
				return order
			}
		}
		return a - b
	})
	return f.withRows(rows), nil
}

// comparer orders rows by one column.
func (f *Frame) comparer(c *column, direction int) (func(a, b int) int, error) {
	compare := func(a, b int) int { return compareNames(c.cells.At(a), c.cells.At(b)) }
	if numbers, err := f.floats(c); err == nil {
		compare = func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) }
	} else if c.holds() == Dates {
		times, err := f.times(c)
		if err != nil {
			return nil, err
		}
		compare = func(a, b int) int { return times[a].Compare(times[b]) }
	}
	missing := make([]int, c.len())
	for row := range missing {
		if c.isMissing(row) {
			missing[row] = 1
		}
	}
	return func(a, b int) int {
		if missing[a]+missing[b] > 0 {
			return missing[a] - missing[b]
		}
		return direction * compare(a, b)
	}, nil
}

// compareNames orders runs of digits by size, which puts x2 before x10.
func compareNames(a, b string) int {
	for x, y := a, b; x != "" && y != ""; {
		m, n := len(x)-len(strings.TrimLeft(x, digits)), len(y)-len(strings.TrimLeft(y, digits))
		if m == 0 || n == 0 {
			m, n = 1, 1
		}
		p, q := strings.TrimLeft(x[:m-1], "0")+x[m-1:m], strings.TrimLeft(y[:n-1], "0")+y[n-1:n]
		if order := cmp.Or(len(p)-len(q), cmp.Compare(p, q)); order != 0 {
			return order
		}
		x, y = x[m:], y[n:]
	}
	return cmp.Or(len(a)-len(b), cmp.Compare(a, b))
}

const digits = "0123456789"

func span(from, to int) []int {
	rows := make([]int, to-from)
	for i := range rows {
		rows[i] = from + i
	}
	return rows
}
