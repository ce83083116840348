package table

import (
	"slices"
	"strconv"
	"strings"
)

// The reader passes over the totals that their label gives away. Others, such as
// Total sales or one without a label, show only once the columns can be added up.

const (
	fewestTerms   = 4    // so that a sum or a mean is no coincidence
	mostSummaries = 8    // rows at the foot of a table
	rounding      = 1e-9 // of a sum, as a share of it
)

// checkTotals passes over the rows that both their labels and their values show
// to be summaries. Either sign alone is only doubted.
func (r *Reader) checkTotals(t *Table) {
	if len(t.Lines) <= fewestTerms {
		return
	}
	if r.checkSubtotals(t); len(t.Lines) > fewestTerms && !r.dropFoot(t) {
		r.doubtEnds(t)
	}
	r.noteTotalCells(t)
}

// dropFoot passes over the first of the last rows that is a summary of the rest, and the summaries below it.
func (r *Reader) dropFoot(t *Table) bool {
	rows := len(t.Lines)
	isLabelled := func(row int) bool {
		return t.isUnlabelled(row) || t.summaryLabel(row) != "" || r.oddKey(t, row) != ""
	}
	from := rows
	for from > max(fewestTerms, rows-mostSummaries) && isLabelled(from-1) {
		from--
	}
	for row := max(fewestTerms, rows-mostSummaries); row < rows; row++ {
		label := t.summaryLabel(row)
		if row < min(from, rows-2) && !hasTotalWord(label) {
			continue
		}
		cell, isSum, isMean := t.addUp(row, 0, row)
		if isSum && r.hasOnlySummaryBelow(t, row) {
			from = row
		}
		isLone := label == "" && (r.totals.count > 0 || t.isUnlabelled(row) && !t.isUnlabelled(row-1) && !t.isUnlabelled(1))
		if !isSum && (!isMean || !hasTotalWord(label) && !isLone) || row < from && !hasTotalWord(label) {
			continue
		}
		var summaries, others []int
		for below := row; below < rows; below++ {
			if below == row || row >= from || isLabelled(below) {
				summaries = append(summaries, below)
			} else {
				others = append(others, below)
			}
		}
		// Several rows that follow, or one of a category that recurs, are more data.
		if len(others) > 1 || len(others) == 1 && t.recurs(others[0]) {
			continue
		}
		for _, below := range others {
			r.belowTotals.add(t.Lines[below], "")
		}
		r.dropRows(t, summaries, t.labelOr(row, cell))
		return true
	}
	return false
}

// hasOnlySummaryBelow recognises a sum that needs no label, in any language: the last
// row is a mean, or has been passed over.
func (r *Reader) hasOnlySummaryBelow(t *Table, row int) bool {
	if row+1 == len(t.Lines) {
		return r.totals.last > t.Lines[row]
	}
	_, _, isMean := t.addUp(row+1, 0, row)
	return isMean && row+2 == len(t.Lines)
}

// doubtEnds notes a last row that looks like a summary, or else a first that sums up the rest.
func (r *Reader) doubtEnds(t *Table) {
	last := len(t.Lines) - 1
	cell, isSum, _ := t.addUp(last, 0, last)
	switch label, key := t.summaryLabel(last), r.oddKey(t, last); {
	case r.keptTotals.last == t.Lines[last]:
	case hasTotalWord(label), summaryOf(label, false) == maybeSummary && len(label) > len("Max"):
		r.keptTotals.add(t.Lines[last], label)
	case isSum:
		r.keptTotals.add(t.Lines[last], cell)
	case key != "" && !isDigit(key[0]):
		r.keptTotals.add(t.Lines[last], key)
	case r.keptTotals.count == 0 && t.firstNumber(0) > 0:
		cell, isSum, _ = t.addUp(0, 1, last+1)
		r.keptTotals.addIf(isSum, t.Lines[0], cell)
	}
}

// oddKey returns the row's label if the others are years, dates or serial numbers and it is
// not. Chromosomes count too, and end in X or MT.
func (r *Reader) oddKey(t *Table, row int) string {
	keys := t.Columns[0].Cells
	cell := keys.At(row)
	isCounted := r.isTyped && keys.At(0) == "1" && keys.At(fewestTerms-1) == strconv.Itoa(fewestTerms) && len(cell) > len("MT")
	if (r.isKeyed || isCounted) && t.firstNumber(row) >= 0 && classify(cell) == text && (isYear(keys.At(0)) || !IsDate(cell)) {
		return cell
	}
	return ""
}

// recurs reports whether the row shares a label with the first.
func (t *Table) recurs(row int) bool {
	return slices.ContainsFunc(t.Columns, func(c Column) bool {
		return c.Numbers == nil && c.Cells.At(row) != "" && c.Cells.At(row) == c.Cells.At(0)
	})
}

func (t *Table) tallyOf(rows []int, label string) (found tally) {
	for _, row := range rows {
		found.add(t.Lines[row], label)
	}
	return found
}

// dropRows passes over rows, which are in rising order.
func (r *Reader) dropRows(t *Table, rows []int, label string) {
	dropped := t.tallyOf(rows, label)
	if r.totals.merge(dropped, dropped.first); r.keptTotals.first >= dropped.first {
		r.keptTotals = tally{}
	}
	kept := make([]int, 0, len(t.Lines))
	for row := range t.Lines {
		if _, isDropped := slices.BinarySearch(rows, row); !isDropped {
			kept = append(kept, row)
		}
	}
	t.Lines = keep(t.Lines, kept)
	for i := range t.Columns {
		c := &t.Columns[i]
		c.Cells = Pack(len(kept), func(row int) string { return c.Cells.At(kept[row]) })
		if c.Numbers != nil {
			c.Numbers, c.sum = keep(c.Numbers, kept), nil
		}
	}
}

// keep moves the elements at rising indices to the front, and cuts off the rest.
func keep[T any](all []T, indices []int) []T {
	for to, from := range indices {
		all[to] = all[from]
	}
	return all[:len(indices)]
}

// noteTotalCells doubts a Total among the categories of a further column, as in "North, Total".
func (r *Reader) noteTotalCells(t *Table) {
	for _, c := range t.Columns[min(1, len(t.Columns)):] {
		if r.keptTotals.count > 0 || c.Numbers != nil {
			continue
		}
		var found tally
		for row, line := range t.Lines {
			cell := c.Cells.At(row)
			found.addIf(len(cell) == len("total") && strings.EqualFold(cell, "total"), line, cell)
		}
		if found.count < len(t.Lines) {
			r.keptTotals = found
		}
	}
}
