package table

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
)

// footBytes is how far from the end of a file the foot of its table may start.
const footBytes = 64 << 10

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
	totals, notes, above := r.totals, r.footnotes, ""
	for row := &r.scanner; ; row = &ahead {
		switch label := string(r.label(row)); {
		case label == "" || row.comment:
		case isCredit(label), !r.hasValues(row) && (r.probe >= 0 || row.filled() == 1):
			notes.add(row.line, label)
		case label == above && summaryOf(label, false) == maybeSummary && totals.count == r.totals.count+1: // the rows of someone called Max
			r.dataLine = row.line
			return false
		case summaryOf(label, r.isKeyed) != noSummary || r.isKeyed && !strings.ContainsAny(label, "0123456789") || strings.HasSuffix(label, ":"):
			totals.add(row.line, label)
			above = label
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
