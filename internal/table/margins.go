package table

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
)

// Among and below the rows of a table stand others that look like data: totals,
// notes on the source, and the header again on each page.

// footBytes is how far from the end of a file the foot of its table may start.
const footBytes = 64 << 10

// margins is what the Reader knows of a table to tell its rows from the others.
type margins struct {
	key, probe  int      // the column that labels the rows, and the last with numbers, or -1
	isTyped     bool     // the labels are numbers or dates
	isKeyed     bool     // dates or years
	headerCells []string // of a header that is a row of the file
	dataLine    int      // a line further down that is known to be data
	lastLine    int      // of the last row
	sawTotal    bool     // as a row's label, above the foot
}

// mayBeMargin clears nearly every row of data by two or three of its bytes.
func (r *Reader) mayBeMargin() bool {
	if r.probe < 0 || len(r.cells) <= max(r.probe, r.key) {
		return true
	}
	label, value := r.cell(r.key), r.cell(r.probe)
	switch {
	case len(value) == 0 || !isDigit(value[len(value)-1]):
		return true
	case len(label) == 0:
		return r.key+2 < len(r.cells)
	case isDigit(label[0]): // 2023 Total
		return r.isKeyed && len(label) > 4 && !bytes.ContainsAny(label[len(label)-4:], "0123456789 ")
	}
	return summaryStarts[startOf(label)] || r.isKeyed && !isDigit(label[len(label)-1])
}

// passMargin passes over the row if it is no data, and with it the whole foot if it starts that.
func (r *Reader) passMargin() bool {
	if r.isHeaderAgain() {
		r.headersAgain.add(r.line, "")
		return true
	}
	if !r.mayBeMargin() {
		return false
	}
	label := r.label(&r.scanner)
	if len(label) == 0 || r.key == 0 && isDigit(label[0]) && isDigit(label[len(label)-1]) {
		return false
	}
	sum := noSummary
	if r.probe > r.key && (r.isKeyed || summaryStarts[startOf(label)]) {
		sum = summaryOf(string(label), r.isKeyed && r.isLabelled())
	}
	switch {
	case sum == surelySummary && r.isTyped && r.isLabelled():
		r.totals.add(r.line, string(label))
		return true
	case r.lastLine > 0 && (sum == surelySummary && !r.sawTotal || r.opensFoot(label)) && r.passFoot(1):
		return true
	case sum == maybeSummary: // Max alone is a name, but not with Min below it
		return r.lastLine > 0 && !r.sawTotal && r.passFoot(2)
	case sum == surelySummary:
		r.sawTotal = true
		r.keptTotals.add(r.line, string(label))
	}
	return false
}

func (r *Reader) isLabelled() bool { return r.key < len(r.cells) && len(r.cell(r.key)) > 0 }

func (r *Reader) isHeaderAgain() bool {
	if len(r.cells) < len(r.headerCells) || len(r.headerCells) == 0 {
		return false
	}
	for i, name := range r.headerCells {
		if string(r.cell(i)) != name {
			return false
		}
	}
	return true
}

// label returns the first cell that is not empty.
func (r *Reader) label(row *scanner) []byte {
	for i := range row.cells {
		if cell := row.cell(i); len(cell) > 0 {
			return cell
		}
	}
	return nil
}

// opensFoot reports whether the row could be the first below the table.
func (r *Reader) opensFoot(label []byte) bool {
	if r.line < r.dataLine || IsMissing(label) {
		return false
	}
	if summaryStarts[startOf(label)] && isCredit(string(label)) {
		return true
	}
	if r.hasValues(&r.scanner) {
		return r.isKeyed && !bytes.ContainsAny(label, "0123456789") && r.isLabelled()
	}
	cell := string(label)
	if classify(cell) != text || IsDate(cell) {
		return false
	}
	if r.probe < 0 { // a table of text has little to tell its rows by
		return len(r.names) > 1 && r.filled() == 1 && isNote(cell)
	}
	return isNote(cell) || len(r.names) > 1 && (r.trailingBlanks.last > r.lastLine || r.isTyped && len(cell) > 4 && strings.ContainsFunc(cell, unicode.IsLetter))
}

// hasValues reports whether a column of numbers has one in the row. The labels
// count only if they are the table's only numbers, as footnotes are numbered too.
func (r *Reader) hasValues(row *scanner) bool {
	for column := range min(len(row.cells), len(r.numeric)) {
		if !r.numeric[column] || column == r.key && column != r.probe {
			continue
		}
		cell := row.cell(column)
		if _, ok := parseDecimal(cell, r.Decimal()); ok || len(cell) > 0 && classify(string(cell)).isNumber() {
			return row.delimiter != whitespace || len(row.cells) == len(r.names)
		}
	}
	return false
}

// passFoot passes over the rest of the file if no row of data is left in it,
// and at least so many other rows.
func (r *Reader) passFoot(fewest int) bool {
	if r.line < r.dataLine {
		return false
	}
	if len(r.rest) < footBytes && r.err == nil {
		r.row = bytes.Clone(r.row) // looking ahead moves the buffer
		r.fill(2 * footBytes)
	}
	if !errors.Is(r.err, io.EOF) || len(r.rest) > footBytes {
		return false
	}
	ahead := scanner{lines: linesOf(r.rest), delimiter: r.delimiter}
	ahead.number = r.number
	totals, notes := r.totals, r.footnotes
	for row := &r.scanner; ; row = &ahead {
		switch label := string(r.label(row)); {
		case label == "" || row.comment:
		case isCredit(label), !r.hasValues(row) && (r.probe >= 0 || row.filled() == 1):
			notes.add(row.line, label)
		case summaryOf(label, r.isKeyed) != noSummary || r.isKeyed && !strings.ContainsAny(label, "0123456789") || strings.HasSuffix(label, ":"):
			totals.add(row.line, label)
		default:
			r.dataLine = row.line
			return false
		}
		if err := ahead.scan(); errors.Is(err, io.EOF) {
			if totals.count+notes.count < r.totals.count+r.footnotes.count+fewest {
				return false
			}
			r.totals, r.footnotes, r.rest = totals, notes, nil
			return true
		} else if err != nil { // which Next will meet in its turn
			r.dataLine = ahead.line
			return false
		}
	}
}
