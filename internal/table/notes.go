package table

import (
	"bytes"
	"fmt"
	"strings"
)

// A tally counts the lines that have something odd, and remembers the first.
type tally struct {
	count, first, last int
	cell               string // of the first, if one shows what is odd
}

func (t *tally) add(line int, cell string) {
	if t.count++; t.count == 1 {
		t.first, t.cell = line, strings.Clone(cell)
	}
	t.last = line
}

func (t *tally) addIf(isOdd bool, line int, cell string) {
	if isOdd {
		t.add(line, cell)
	}
}

// merge takes in another tally, whose first is on the given line.
func (t *tally) merge(other tally, line int) {
	if other.count > 0 && (t.count == 0 || line < t.first) {
		t.first, t.cell = line, other.cell
	}
	t.count += other.count
}

// oddities are all that a Reader has met and that is legal, but may be a mistake.
type oddities struct {
	notes                                           []string
	titles, headings, headersAgain                  tally
	numberHeader, numberRow, typedPoints            tally
	totals, keptTotals, belowTotals, footnotes      tally
	shortRows, longRows, hiddenRows, joinedLines    tally
	blanks, trailingBlanks                          tally
	guessedMark, strayMark, dottedMonths, sentinels tally
}

func (r *Reader) tallyRow() {
	r.lastLine = r.line
	if r.trailingBlanks.count > 0 && len(r.names) == 1 {
		r.blanks = r.trailingBlanks
	}
	if r.number > r.line && bytes.Count(r.row, []byte{r.delimiter}) >= len(r.names)-1 {
		r.joinedLines.add(r.line, "")
	}
}

// Notes returns what the user should know about the rows read so far: each
// guess that could have changed the result, and how to overrule it.
func (r *Reader) Notes() []string {
	var notes []string
	for _, note := range r.notes {
		notes = append(notes, r.name+": "+note)
	}
	report := func(t tally, format string, args ...any) {
		if t.count == 1 {
			notes = append(notes, r.place(t.first)+": "+fmt.Sprintf(format, args...))
		} else if t.count > 1 {
			notes = append(notes, fmt.Sprintf("%s and %d more: %s", r.place(t.first), t.count-1, fmt.Sprintf(format, args...)))
		}
	}
	var all habits
	for _, h := range r.habits {
		all.grouped.merge(h.grouped, h.grouped.first)
		all.bracketed.merge(h.bracketed, h.bracketed.first)
		all.marked.merge(h.marked, h.marked.first)
		all.percent.merge(h.percent, h.percent.first)
	}
	report(r.titles, "passed over as a title (overrule with %v or %v)", skipOption, headerOption)
	report(tally{count: min(r.codePageLine, 1), first: r.codePageLine}, "not UTF-8, so read as Windows-1252 (overrule with %v)", encodingOption)
	report(r.headings, "passed over as units or further names of the columns (overrule with %v)", headerOption.To("yes"))
	report(r.numberHeader, "its numbers are read as the names of the columns (overrule with %v)", headerOption.To("no"))
	report(r.numberRow, "read as data, though it may number the columns (if so, set %v)", headerOption.To("yes"))
	report(r.headersAgain, "passed over as the header repeated")
	report(r.totals, "passed over as the table's total or other summary, %s (rename the row if it is data)", quote(r.totals.cell))
	report(r.keptTotals, "%s may sum up other rows, but is read as data (delete the row if it does)", quote(r.keptTotals.cell))
	report(r.belowTotals, "stands below the table's total, but is read as data (delete the row if it is not)")
	report(r.footnotes, "passed over as notes below the table, from %s", quote(r.footnotes.cell))
	if r.sheet != nil {
		report(r.sheet.uncalculated, "the formula in %s %s", r.sheet.uncalculated.cell, noResult)
	}
	report(r.guessedMark, "%q may mark thousands, but is read as the decimal mark (overrule with %v)", r.guessedMark.mark(), decimalOption)
	report(r.typedPoints, "the point in %s may mark thousands, but is read as the decimal mark (if the cell is text, make it a number)", quote(r.typedPoints.cell))
	if grouped := all.grouped; grouped.count > 0 && !r.convention.isGiven {
		report(grouped, "numbers are read with the decimal mark %q, so the other one marks thousands in %s (overrule with %v)", otherMark(grouped.mark()), quote(grouped.cell), decimalOption)
	}
	report(r.strayMark, "%s is read as a number, though other columns have another decimal mark (overrule with %v)", quote(r.strayMark.cell), decimalOption)
	report(r.dottedMonths, "%s is read as a month and its year, not as a decimal (overrule with %v)", quote(r.dottedMonths.cell), decimalOption.To("point"))
	report(all.bracketed, "a number in brackets, such as %s, is read as negative", quote(all.bracketed.cell))
	report(all.marked, "a footnote mark, as in %s, is passed over", quote(all.marked.cell))
	report(all.percent, "a percentage, such as %s, is read as it stands and not divided by 100", quote(all.percent.cell))
	report(r.sentinels, "%s is read as a number (write NA if it stands for a missing value)", r.sentinels.cell)
	report(r.shortRows, "too few cells, so the last columns count as missing")
	report(r.longRows, "more cells than other rows have, so a comma may have split one (quote it if so)")
	report(r.hiddenRows, "starts with #, so passed over as a comment (quote the first cell if it is data)")
	report(r.joinedLines, "a quoted cell runs over several lines that look like rows")
	report(r.blanks, "blank, so passed over (write NA for a missing value)")
	return notes
}

// mark returns the first point or comma in the tally's cell.
func (t tally) mark() byte {
	_, digits, _ := cutDigits(t.cell, 0)
	if at := strings.IndexAny(digits, ".,"); at >= 0 {
		return digits[at]
	}
	return '.'
}
