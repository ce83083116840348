package table

import "slices"

// A record is a row of the sample, kept for detection.
type record struct {
	line       int
	cells      []string
	readings   []reading
	afterBlank bool
	quoted     bool // some cell is
	allQuoted  bool
}

func (r record) filled() int {
	return countFunc(r.cells, func(cell string) bool { return cell != "" })
}

// at returns a cell, or "" beyond the row.
func (r record) at(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r record) reading(column int) reading {
	if column >= len(r.readings) {
		return missing
	}
	return r.readings[column]
}

// extent returns the number of cells up to the last one that is not empty.
func (r record) extent() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// distinct counts the different cells that are not empty.
func (r record) distinct() int {
	return len(slices.Compact(slices.Sorted(slices.Values(append([]string{""}, r.cells...))))) - 1
}
