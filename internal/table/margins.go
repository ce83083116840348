package table

import (
	"bytes"
	"strings"
)

// Among and below the rows of a table stand others that look like data: totals,
// notes on the source, and the header again on each page.

// margins is what the Reader knows of a table to tell its rows from the others.
type margins struct {
	key, probe   int      // the column that labels the rows, and the last with numbers, or -1
	isTyped      bool     // the labels are numbers or dates
	isKeyed      bool     // dates or years
	headerCells  []string // of a header that is a row of the file
	dataLine     int      // a line further down that is known to be data
	lastLine     int      // of the last row
	lastLabel    []byte   // of that row, unless the labels are numbers or dates
	labelRepeats bool     // the row before had it too
	sawTotal     bool     // as a row's label, above the foot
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
	if r.labelRepeats && r.key < len(r.cells) && len(r.lastLabel) > 0 && bytes.Equal(r.cell(r.key), r.lastLabel) {
		return false // one more of a run of rows, such as a chromosome's
	}
	if r.isHeaderAgain() {
		r.headersAgain.add(r.line, "")
		return true
	}
	if r.isSubtotal() {
		r.totals.add(r.line, string(r.cell(r.key)))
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
	case sum == maybeSummary: // Max alone is a name, but not with Min below it; N, SD and ALL are also codes
		r.sawTotal = r.sawTotal || r.lastLine == 0 && len(label) > len("ALL") // a table of such measures
		isCode := len(label) <= len("SD") || string(label) == "ALL"
		return r.lastLine > 0 && !r.sawTotal && !isCode && !r.labelRepeats && r.passFoot(2)
	case sum == surelySummary:
		r.sawTotal = true
		r.keptTotals.add(r.line, string(label))
	}
	return false
}

// isSubtotal recognises the "North Total" that a spreadsheet puts below the rows of "North".
func (r *Reader) isSubtotal() bool {
	if r.isTyped || r.key >= min(r.probe, len(r.cells)) {
		return false
	}
	label := r.cell(r.key)
	if r.labelRepeats && len(label) > len(r.lastLabel) && label[len(r.lastLabel)] == ' ' {
		if rest, ok := bytes.CutPrefix(label, r.lastLabel); ok && totalWords[strings.ToLower(string(rest[1:]))] {
			return true
		}
	}
	if r.labelRepeats = bytes.Equal(label, r.lastLabel); !r.labelRepeats {
		r.lastLabel = append(r.lastLabel[:0], label...)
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
