package table

import (
	"math"
	"slices"
)

// summedColumns are as many as are tried for subtotals. The first may be years or codes.
const summedColumns = 3

var subtotalWords = setOf("subtotal sub-total sous-total zwischensumme subtotaal subtotale")

// checkSubtotals looks for rows that cut the whole table into runs and sum up each.
// They are passed over if their labels agree, and doubted if not.
func (r *Reader) checkSubtotals(t *Table) {
	if !slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Numbers == nil || math.IsNaN(c.Numbers[len(t.Lines)-1]) }) {
		return
	}
	tried := 0
	for _, c := range t.Columns {
		if c.Numbers == nil {
			continue
		}
		if tried++; tried > summedColumns {
			return
		}
		if !endsInSum(c.Numbers) && !endsInSum(c.Numbers[:len(c.Numbers)-1]) { // above a grand total
			continue
		}
		if rows := subtotalsOf(c.Numbers, t.isLabelledAsSubtotal); rows != nil && !t.isCategory(rows) {
			r.dropRows(t, rows, t.labelOr(rows[0], c.Cells.At(rows[0])))
			return
		}
		if rows := subtotalsOf(c.Numbers, func(int) bool { return true }); rows != nil {
			r.keptTotals = t.tallyOf(rows, t.labelOr(rows[0], c.Cells.At(rows[0])))
			return
		}
	}
}

// endsInSum reports whether the last value sums up a run just above it. It clears a long table at once.
func endsInSum(values []float64) bool {
	const longestRun = 1000
	last, total := len(values)-1, 0.0
	for row := last - 1; row >= max(0, last-longestRun); row-- {
		if !math.IsNaN(values[row]) {
			total += values[row]
		}
		if isClose(values[last], total) {
			return true
		}
	}
	return false
}

// subtotalsOf returns the admitted rows that each sum up those since the last, and any
// grand total below them. It returns nil unless there are several, and they end the table.
func subtotalsOf(values []float64, admit func(row int) bool) (rows []int) {
	total, grand, terms, allTerms := 0.0, 0.0, 0, 0
	for row, v := range values {
		switch {
		case math.IsNaN(v) || math.IsInf(v, 0) || v == 0:
		case terms > 1 && isClose(v, total) && admit(row), terms == 0 && len(rows) > 1 && isClose(v, grand) && admit(row):
			rows, grand, total, terms = append(rows, row), grand+total, 0, 0
		default:
			total, terms, allTerms = total+v, terms+1, allTerms+1
		}
	}
	if len(rows) < 2 || terms > 0 || allTerms <= fewestTerms {
		return nil
	}
	return rows
}

func (t *Table) isLabelledAsSubtotal(row int) bool {
	return hasTotalWord(t.summaryLabel(row)) || t.isUnlabelled(row) && !t.isUnlabelled(row-1)
}

// isCategory recognises the Total that follows Male and Female in each run, which
// a user may want to select.
func (t *Table) isCategory(rows []int) bool {
	label := t.summaryLabel(rows[0])
	if label == "" || subtotalWords[wordsOf(label)[0]] {
		return false
	}
	return slices.ContainsFunc(t.Columns, func(c Column) bool {
		above := c.Cells.At(rows[0] - 1)
		return c.Cells.At(rows[0]) == label && above != "" && above == c.Cells.At(rows[1]-1) && classify(above) == text
	})
}
