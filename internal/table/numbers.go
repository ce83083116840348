package table

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/fusepath/fusepath/internal/option"
)

// A Convention is how a table writes numbers and dates, as far as that is known.
// The zero value suits text that comes from no file.
type Convention struct {
	decimal    byte // 0 until an option or a cell has told
	isGiven    bool // the user set the decimal mark
	dateOrder  string
	isFile     bool
	isWorkbook bool
	takesBoth  bool // marks, in one column
	semicolons bool // separate the cells, as they do where the comma is decimal
}

// habits are what a column's numbers have had beside their digits. The tallies count rows.
type habits struct {
	unit                                string
	bare                                bool // a number other than 0 had no unit
	grouped, bracketed, marked, percent tally
}

// admit takes in the next number, unless its unit puts it on another scale.
func (h *habits) admit(a amount, cell string, row int) error {
	switch {
	case a.unit == "":
		h.bare = h.bare || math.Abs(a.value) > 0
	case h.unit != "" && a.unit != h.unit:
		return fmt.Errorf("%s is in %q, but the numbers above it are in %q: use one unit throughout", quote(cell), a.unit, h.unit)
	default:
		h.unit = a.unit
	}
	if h.bare && h.unit == "%" {
		return fmt.Errorf("%s is among numbers with and without %%, which may be fractions or percentages: write them all one way", quote(cell))
	}
	h.grouped.addIf(a.grouped, row, cell)
	h.bracketed.addIf(a.bracketed, row, cell)
	h.marked.addIf(a.marked, row, cell)
	h.percent.addIf(a.unit == "%", row, cell)
	return nil
}

// numbers are a column as it reads with one decimal mark.
type numbers struct {
	habits
	values  []float64
	mark    byte
	failure *CellError
	rival   *numbers // the reading with the other mark, if nothing speaks against it
}

// Numbers reads a column, with the decimal mark that fits all of its cells.
func (c Convention) Numbers(cells Cells) ([]float64, *CellError) {
	n := c.choose(c.readNumbers(cells), cells)
	if n.failure == nil && n.values == nil {
		return []float64{}, nil
	}
	return n.values, n.failure
}

// readNumbers tries the table's mark, and the other if that fails or none is known.
func (c Convention) readNumbers(cells Cells) *numbers {
	first := c.readWith(cmp.Or(c.decimal, '.'), cells)
	mayDiffer := cells.contain(',') || cells.contain('.') && (c.semicolons || first.failure != nil)
	if c.isWorkbook && first.failure != nil {
		return c.readTyped(cells)
	}
	if c.isGiven || !mayDiffer || first.failure == nil && c.decimal != 0 {
		return first
	}
	switch second := c.readWith(otherMark(first.mark), cells); {
	case first.failure == nil && second.failure == nil:
		if first.grouped.count+second.grouped.count > 0 {
			first.rival = second
		}
	case first.failure != nil && (second.failure == nil || second.failure.Row > first.failure.Row):
		return second
	}
	return first
}

// readTyped reads a workbook's column in which text may have decimal commas. Its own numbers have
// a point, so the column may have both. If it has only such as 1.234, those are text too.
func (c Convention) readTyped(cells Cells) *numbers {
	if n := c.readWith(',', cells); n.failure == nil {
		return n
	}
	c.takesBoth = true
	return c.readWith('.', cells)
}

// choose settles a column such as 1,234 that reads with either mark.
func (c Convention) choose(n *numbers, cells Cells) *numbers {
	switch {
	case n.rival == nil, c.decimal == n.mark:
		return n
	case c.decimal != 0:
		return n.rival
	case n.grouped.count == 0:
		return n
	case c.semicolons:
		return n.rival
	}
	row := n.grouped.first
	return &numbers{failure: &CellError{row, c.eitherMarkError(cells.At(row))}}
}

func (c Convention) readWith(mark byte, cells Cells) *numbers {
	n := &numbers{mark: mark}
	for row := range cells.Len() {
		cell := cells.At(row)
		value, ok := parseDecimal(cell, mark)
		if ok && n.unit == "" {
			n.bare = n.bare || value != 0
		} else {
			var err error
			if value, err = c.parse(strings.TrimSpace(cell), mark, &n.habits, row); err != nil {
				return &numbers{mark: mark, failure: &CellError{row, err}}
			}
		}
		if n.values == nil { // only now, as a column of text fails at once
			n.values = make([]float64, cells.Len())
		}
		n.values[row] = value
	}
	return n
}

// parse reads one cell of a column that has the habits h.
func (c Convention) parse(cell string, mark byte, h *habits, row int) (float64, error) {
	a, ok := parseAmount(cell, mark)
	if !ok && c.takesBoth {
		a, ok = parseAmount(cell, ',')
	}
	switch {
	case ok:
		return a.value, h.admit(a, cell, row)
	case isUncalculated(cell):
		return 0, fmt.Errorf("the formula in %s %s", cell[len(uncalculated):], noResult)
	case classify(cell) == text:
		return 0, fmt.Errorf("%s is not a number%s", quote(cell), ifMissing(cell))
	case !c.isGiven:
		return 0, fmt.Errorf("%s does not have the decimal mark %q that other numbers have: use one mark throughout", quote(cell), mark)
	}
	return 0, option.Errorf("%s does not have the decimal mark %q that %v sets", quote(cell), mark, decimalOption)
}

// ifMissing gives advice for a short sign such as x or ERR.
func ifMissing(cell string) string {
	if len(cell) > len("ERR") || strings.ContainsAny(cell, "0123456789") {
		return ""
	}
	return ": write NA if it stands for a missing value"
}

func (c Convention) eitherMarkError(cell string) error {
	const doubt = "the comma in %s may mark decimals or thousands: "
	if !c.isFile {
		return fmt.Errorf(doubt+"write the number without it", quote(cell))
	}
	return option.Errorf(doubt+"set %v or %v", quote(cell), decimalOption.To("comma"), decimalOption.To("point"))
}
