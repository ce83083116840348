package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

// Spreadsheets have rows at their margins that look like data: units under the
// header, and totals at the foot.

var (
	units       = []string{"-", "–", "%", "bp", "kb", "mb", "nm", "mm", "cm", "m", "km", "ms", "s", "g", "kg", "log2"}
	totalLabels = []string{"total", "totals", "total:", "grand total", "sum", "mean", "average", "summe", "gesamt"}
)

// isUnits reports whether r has units, and nothing but units, in its cells.
func (l *layout) isUnits(r record) bool {
	isOther := func(cell string) bool {
		inBrackets := len(cell) > 2 && (cell[0] == '(' || cell[0] == '[') && !strings.ContainsAny(cell[1:2], "0123456789")
		return cell != "" && !inBrackets && !slices.Contains(units, strings.ToLower(cell))
	}
	return l.width > 1 && slices.Contains(l.numeric, true) && !slices.ContainsFunc(r.cells, isOther)
}

// isFooter reports whether the row is the last, and the only one with a label
// such as Total. Where that label recurs, it is a category like any other.
func (r *Reader) isFooter() bool {
	label := r.cell(0)
	if len(label) < 3 || strings.IndexByte("tgsma", label[0]|0x20) < 0 || len(r.names) == 1 || r.sawTotal {
		return false
	}
	if !slices.ContainsFunc(totalLabels, func(total string) bool { return len(total) == len(label) && strings.EqualFold(total, string(label)) }) {
		return false
	}
	r.sawTotal = true
	r.row = bytes.Clone(r.row) // looking ahead moves the buffer
	r.fill(len(r.rest) + peekBytes)
	return errors.Is(r.err, io.EOF) && len(bytes.Trim(r.rest, " \r\n"+string(r.delimiter))) == 0
}
