package fusedlasso

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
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
func (o *observations) order(name string) error {
	if name == "" {
		return nil
	}
	kind, err := o.table.Kind(name)
	if kind == frame.Dates {
		err = o.readDates(name)
	} else if err == nil {
		if o.positions, err = finiteOrMissing(o.table, name); err != nil && kind == frame.Text {
			if _, asDates := o.table.Times(name); asDates != nil {
				err = fmt.Errorf("%w, nor a number", asDates)
			}
		}
	}
	if err != nil {
		return err
	}
	o.positionName = spelling(o.table, name)
	o.leaveOut("the position is missing", func(row int) bool { return math.IsNaN(o.positions[row]) })
	o.noteUnreadDates()
	// A statement that lists the newest day first does so within a day too.
	if o.isNewestFirst() {
		slices.Reverse(o.rows)
	} else {
		slices.SortFunc(o.rows, func(a, b int) int { return cmp.Or(cmp.Compare(o.positions[a], o.positions[b]), a-b) })
	}
	if repeats := len(o.rows) - len(slices.Compact(o.used(o.positions))); repeats >= max(len(o.rows)/3, 2) {
		o.notef("%s repeat an earlier %q: if the table holds several series, fit each apart", display.Count(repeats, "row"), o.positionName)
	}
	return nil
}

func (o *observations) isNewestFirst() bool {
	if o.dates == nil {
		return false
	}
	used := o.used(o.positions)
	return isFalling(used) && !slices.IsSorted(used)
}

func isFalling(values []float64) bool {
	return slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
}

// noteUnreadDates warns if a column that is named as dates moves rows by numbers that need not
// rise with time, such as 310124, 50.2023, or 2023.9 beside 2023.10.
func (o *observations) noteUnreadDates() {
	if o.dates != nil || !table.NamesDates(o.positionName) {
		return
	}
	used := o.used(o.positions)
	if slices.IsSorted(used) || isFalling(used) {
		return
	}
	cells, _ := o.table.Strings(o.positionName) // the column exists
	cells = pick(cells, o.rows)
	longest := slices.MaxFunc(cells, func(a, b string) int { return len(a) - len(b) })
	isOdd := func(cell string) bool {
		return len(cell) != len(longest) || !strings.HasPrefix(cell, "19") && !strings.HasPrefix(cell, "20")
	}
	if strings.Trim(longest, "0123456789.,") == "" && len(longest) >= len("0124") && len(longest) <= len("31012024") && slices.ContainsFunc(cells, isOdd) {
		o.notef("%q is sorted as plain numbers: if %q is a date, write the dates as 2024-01-31, 2024-01 or 2024-W05", o.positionName, longest)
	}
}

// positionsAt returns the positions of coefficients, with dates as they were written.
func (o *observations) positionsAt(indices []int) any {
	if o.dates != nil {
		return pick(o.dates, pick(o.rows, indices))
	}
	return pick(o.positions, pick(o.rows, indices))
}

// withTimesOfDay returns the table with the times of day joined to the dates, if
// those repeat and the next column has the times, as loggers write them.
func (o *observations) withTimesOfDay(name string) *frame.Frame {
	names := o.table.Names()
	next := slices.Index(names, name) + 1
	if next == len(names) {
		return o.table
	}
	if kind, _ := o.table.Kind(names[next]); kind != frame.Dates {
		return o.table
	}
	dates, _ := o.table.Strings(name) // both columns exist
	clocks, _ := o.table.Strings(names[next])
	if len(slices.Compact(slices.Sorted(slices.Values(dates)))) == len(dates) {
		return o.table
	}
	for row, clock := range clocks {
		if !table.IsMissing([]byte(clock)) && !table.IsMissing([]byte(dates[row])) {
			if dates[row] += " " + clock; !table.IsDate(dates[row]) {
				return o.table
			}
		}
	}
	joined, err := o.table.With(name, dates)
	if err != nil {
		return o.table
	}
	o.notef("rows of one %q are in order of %q", name, names[next])
	return joined
}

// readDates takes the positions as seconds since 1970.
func (o *observations) readDates(name string) error {
	dated := o.withTimesOfDay(spelling(o.table, name))
	times, err := dated.Times(name)
	if err != nil {
		return err
	}
	if o.dates, err = dated.Strings(name); err != nil {
		return err
	}
	o.positions = make([]float64, len(times))
	for row, t := range times {
		if o.positions[row] = float64(t.Unix()) + float64(t.Nanosecond())/1e9; t.IsZero() {
			o.positions[row] = math.NaN()
		}
	}
	if guess := table.DateGuess(o.dates, times); guess != "" {
		o.notef("in %q, %s", spelling(o.table, name), guess)
	}
	return nil
}

// noteShuffledDates warns of a leading column of dates that neither rises nor falls, or that has
// other rows among them, such as years among months.
func (o *observations) noteShuffledDates() {
	const leading = 3
	names := o.table.Names()
	for _, name := range names[:min(len(names), leading)] {
		if kind, _ := o.table.Kind(name); kind != frame.Dates {
			continue
		}
		times, err := o.table.Times(name)
		if _, ok := errors.AsType[table.MisfitError](err); ok {
			o.notef("every row is fitted, but %v", err)
		}
		times = slices.DeleteFunc(times, time.Time.IsZero)
		if err == nil && !slices.IsSortedFunc(times, time.Time.Compare) && !slices.IsSortedFunc(times, func(a, b time.Time) int { return b.Compare(a) }) {
			o.notef("the rows are fitted as they stand, which is not in order of %q: to sort them, set %v", name, option.Name("Position").To(name))
		}
		return
	}
}
