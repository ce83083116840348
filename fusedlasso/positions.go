package fusedlasso

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/table"
)

// Positions returns the column Options.Position and its values, for each of the
// caller's rows; dates come as seconds since 1970. Without such a column, it
// returns "row" and the rows' numbers.
func (f *Fit) Positions() (name string, positions []float64) {
	data := f.orEmpty().data
	if data.positions != nil {
		return data.positionName, slices.Clone(data.positions)
	}
	positions = make([]float64, len(data.observed))
	for row := range positions {
		positions[row] = float64(row)
	}
	return "row", positions
}

// Dated reports whether the column Options.Position holds dates.
func (f *Fit) Dated() bool { return f.orEmpty().data.dates != nil }

// order sorts the rows by a column of numbers or dates.
func (o *observations) order(name string) (err error) {
	if name == "" {
		return nil
	}
	if o.positions, err = finiteOrMissing(o.table, name); err != nil {
		cells, _ := o.table.Strings(name)
		if !slices.ContainsFunc(cells[:min(len(cells), 100)], looksLikeDate) {
			return err
		}
		if o.positions, err = o.secondsOf(name, cells); err != nil {
			return err
		}
		o.dates = cells
	}
	o.positionName = spelling(o.table, name)
	o.leaveOut("the position is missing", func(row int) bool { return math.IsNaN(o.positions[row]) })
	slices.SortFunc(o.rows, func(a, b int) int { return cmp.Or(cmp.Compare(o.positions[a], o.positions[b]), a-b) })
	if repeats := len(o.rows) - len(slices.Compact(o.used(o.positions))); repeats >= max(len(o.rows)/3, 2) {
		o.notef("%s repeat an earlier %q: if the table holds several series, fit each apart", display.Count(repeats, "row"), o.positionName)
	}
	return nil
}

// positionsAt returns the positions of coefficients, with dates as they were written.
func (o *observations) positionsAt(indices []int) any {
	if o.dates != nil {
		return pick(o.dates, pick(o.rows, indices))
	}
	return pick(o.positions, pick(o.rows, indices))
}

// dateLayouts all start with the year, as 01/02/2024 is two different days.
var dateLayouts = []string{time.DateOnly, time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01"}

func looksLikeDate(cell string) bool {
	_, isDate := parseDate(cell)
	return isDate || strings.Count(cell, "/") == 2 || strings.Count(cell, "-") == 2 || strings.Count(cell, ".") == 2
}

// parseDate returns seconds since 1970. A time without a zone is taken as UTC.
func parseDate(cell string) (float64, bool) {
	cell = strings.Replace(strings.ReplaceAll(strings.TrimSpace(cell), "/", "-"), " ", "T", 1)
	for _, layout := range dateLayouts {
		if t, err := time.Parse(layout, cell); err == nil {
			return float64(t.Unix()) + float64(t.Nanosecond())/1e9, true
		}
	}
	return 0, false
}

func (o *observations) secondsOf(name string, cells []string) ([]float64, error) {
	seconds := make([]float64, len(cells))
	for row, cell := range cells {
		var ok bool
		if seconds[row], ok = parseDate(cell); ok {
			continue
		}
		if seconds[row], ok = table.ParseNumber([]byte(strings.TrimSpace(cell)), '.'); !ok || isPresent(seconds[row]) {
			return nil, fmt.Errorf("%s, column %q: %q is not a date such as 2024-01-31 or 2024-01-31 17:30:00",
				o.table.Locate(row), name, display.Clip(cell))
		}
	}
	return seconds, nil
}
