package table

import (
	"bytes"
	"fmt"
)

// A tally counts the lines that have something odd, and remembers the first.
type tally struct{ count, first int }

func (t *tally) add(line int) {
	if t.count++; t.first == 0 {
		t.first = line
	}
}

// tallyRow keeps track of what is legal in the current row but may be a mistake.
func (r *Reader) tallyRow() {
	if r.trailingBlanks.count > 0 && len(r.names) == 1 {
		r.blanks = r.trailingBlanks
	}
	if r.number > r.line && bytes.Count(r.row, []byte{r.delimiter}) >= len(r.names)-1 {
		r.joinedLines.add(r.line)
	}
}

// Notes returns what the user should know about the rows read so far: each
// guess that could have changed the result, and how to overrule it.
func (r *Reader) Notes() []string {
	var notes []string
	for _, note := range r.notes {
		notes = append(notes, r.name+": "+note)
	}
	report := func(t tally, what string) {
		if t.count == 1 {
			notes = append(notes, fmt.Sprintf("%s: %s", r.place(t.first), what))
		} else if t.count > 1 {
			notes = append(notes, fmt.Sprintf("%s and %d more: %s", r.place(t.first), t.count-1, what))
		}
	}
	report(r.titles, "passed over as a title (overrule with --skip or --header)")
	report(tally{min(r.codePageLine, 1), r.codePageLine}, "not UTF-8, so read as Windows-1252 (overrule with --encoding)")
	report(r.units, "passed over as units (overrule with --header yes)")
	report(r.footer, "passed over as the table's total (rename the row if it is data)")
	report(r.guessedMark, fmt.Sprintf("%q may mark thousands, but is read as the decimal mark (overrule with --decimal)", r.decimal))
	report(r.thousands, fmt.Sprintf("numbers are read with the decimal mark %q, so the other one marks thousands", r.decimal))
	report(r.shortRows, "too few cells, so the last columns count as missing")
	report(r.hiddenRows, "starts with #, so passed over as a comment (quote the first cell if it is data)")
	report(r.joinedLines, "a quoted cell runs over several lines that look like rows")
	report(r.blanks, "blank, so passed over (write NA for a missing value)")
	return notes
}
