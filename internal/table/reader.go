// Package table reads tables as people really have them, a row at a time and
// without allocating, and writes them back.
//
// A stream is unpacked and decoded (decode.go, workbook.go) and cut into cells
// (lines.go, scanner.go). Then it is read in three steps:
//
//  1. Find the table. A sample of the top gives the delimiter (dialect.go), the
//     columns (layout.go) and their names (header.go, heading.go, rownames.go,
//     numbernames.go).
//     Totals and notes are passed over as they come (margins.go, foot.go).
//  2. Type each column, by the one reading that fits all of its cells: a decimal
//     mark (numbers.go), or an order of day, month and year (dates.go).
//  3. Parse the cells (number.go, amount.go, stamp.go, calendar.go).
//
// [Reader.ReadAll] does all three. [Reader.Float] streams, so it has only the
// sample and the rows so far to type a column by.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/internal/option"
)

// A Reader yields the rows of one table:
//
//	for r.Next() {
//		v, err := r.Float(column)
//	}
//	err := r.Err()
type Reader struct {
	scanner
	margins
	oddities
	name       string
	file       *os.File // nil unless Open opened one
	sheet      *sheet   // nil unless it is a workbook
	closers    []io.Closer
	convention Convention
	failure    error

	hasHeader      bool
	usualCells     int // in a row, with any empty ones at its end
	names          []string
	aliases        [][]string
	named, numeric []bool
	habits         []habits
}

// Name returns what messages call the table.
func (r *Reader) Name() string { return r.name }

// Names returns the columns' names, which may repeat. One that has no name in
// the file is called column1, column2 and so on, by its place.
func (r *Reader) Names() []string { return r.names }

// Named reports whether the file gives the column a name.
func (r *Reader) Named(column int) bool { return r.named[column] }

// HasHeader reports whether a row of the file names the columns.
func (r *Reader) HasHeader() bool { return r.hasHeader }

// Numeric reports whether the column's first values are mostly numbers.
func (r *Reader) Numeric(column int) bool { return column < len(r.numeric) && r.numeric[column] }

// Decimal returns the decimal mark, as far as the rows so far have told.
func (r *Reader) Decimal() byte { return cmp.Or(r.convention.decimal, '.') }

// Line returns the line of the file, or the row of the sheet, that Next read.
func (r *Reader) Line() int { return r.line }

// Err returns the error that stopped Next, or nil at the end of the table.
func (r *Reader) Err() error {
	if errors.Is(r.failure, io.EOF) {
		return nil
	}
	return r.failure
}

// Close releases the file.
func (r *Reader) Close() error {
	var err error
	for _, c := range r.closers {
		err = errors.Join(err, c.Close())
	}
	r.closers = nil
	return err
}

// Next moves to the next row, passing over comments and blank rows.
func (r *Reader) Next() bool {
	for r.failure == nil {
		err := r.scan()
		switch {
		case err != nil:
		case r.comment:
			r.hiddenRows.addIf(r.isShapedAsRow(r.row), r.line, "")
			continue
		case r.filled() == 0 && (len(r.names) > 1 || !r.isQuotedEmpty()):
			r.trailingBlanks.add(r.line, "")
			continue
		case r.passMargin():
			continue
		case len(r.cells) != len(r.names):
			err = r.fitRow()
		}
		if err == nil {
			r.tallyRow()
			return true
		}
		if r.failure = err; !errors.Is(err, io.EOF) {
			r.failure = fmt.Errorf("%s: %w", r.place(r.line), err)
		}
	}
	return false
}

func (r *Reader) isShapedAsRow(comment []byte) bool {
	return len(r.names) > 1 && r.delimiter != whitespace && bytes.Count(comment, []byte{r.delimiter}) == len(r.names)-1
}

// fitRow gives the row as many cells as there are columns, if nothing is lost.
func (r *Reader) fitRow() error {
	have, want := len(r.cells), len(r.names)
	switch {
	case r.filled() > want:
		return option.Errorf("there are %d cells for %d columns: quote cells that contain the separator %q, or set %v or %v", r.filled(), want, r.delimiter, delimiterOption, skipOption)
	case have > want, r.sheet != nil:
		r.longRows.addIf(have > r.usualCells && r.delimiter == ',', r.line, "")
	case r.delimiter == whitespace:
		return fmt.Errorf("there are %d cells for %d columns: between spaces, write NA for a missing value", have, want)
	case r.unended:
		return fmt.Errorf("there are %d cells for %d columns: the file seems to be cut short", have, want)
	default:
		r.shortRows.add(r.line, "")
	}
	for len(r.cells) < want {
		r.cells = append(r.cells, span{})
	}
	return nil
}

// Cell returns a cell of the row as trimmed UTF-8. It is valid until Next.
func (r *Reader) Cell(column int) []byte { return undefuse(r.cell(column)) }

// Float returns a cell of the row as a number. A missing value is NaN, and an
// infinite one stays so. Anything else is an error that names the place.
func (r *Reader) Float(column int) (float64, error) {
	if value, ok := parseDecimal(r.cell(column), r.convention.decimal); ok {
		return value, nil
	}
	return r.unusualFloat(column)
}

func (r *Reader) unusualFloat(column int) (float64, error) {
	if value, ok := spelled(r.cell(column)); ok {
		return value, nil
	}
	c, cell := &r.convention, string(r.Cell(column))
	if c.decimal == 0 {
		reading := classify(cell)
		r.guessedMark.addIf(reading == eitherMark && c.semicolons, r.line, cell)
		switch {
		case reading == withPoint, reading == eitherMark && strings.IndexByte(cell, '.') >= 0:
			c.decimal = '.'
		case reading == withComma, reading == eitherMark && c.semicolons:
			c.decimal = ','
		case reading == eitherMark:
			return 0, r.Errorf(column, "%w", c.eitherMarkError(cell))
		}
	}
	c.takesBoth = c.isWorkbook
	value, err := c.parse(cell, r.Decimal(), &r.habits[column], r.line)
	if err != nil {
		return 0, r.Errorf(column, "%w", err)
	}
	return value, nil
}

// Errorf returns an error that names the file, the current line and the column.
func (r *Reader) Errorf(column int, format string, args ...any) error {
	return fmt.Errorf("%s, column %s: %w", r.place(r.line), Quote([]byte(r.names[column])), fmt.Errorf(format, args...))
}

func (r *Reader) place(line int) string { return fmt.Sprintf("%s: %s %d", r.name, r.Unit(), line) }

// Unit returns what Line counts: "line" or "row".
func (r *Reader) Unit() string {
	if r.sheet != nil {
		return "row"
	}
	return "line"
}

// Quote returns a cell in quotes for a message, shortened if it is long.
func Quote(cell []byte) string { return quote(string(cell)) }

func quote(cell string) string {
	const most = 60
	if len(cell) > most {
		return strconv.Quote(strings.ToValidUTF8(cell[:most], "")) + "..."
	}
	return strconv.Quote(cell)
}
