package table

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// The reader passes over the totals that their label gives away. Others, such as
// Total sales or one without a label, show only once the columns can be added up.

const (
	fewestTerms   = 4 // so that a sum or a mean is no coincidence
	mostSummaries = 8 // rows at the foot of a table
)

// checkTotals passes over the last rows if they are labelled like summaries and the
// first of them is the sum or the mean of the rest. Either sign alone is only doubted.
func (r *Reader) checkTotals(t *Table) {
	rows := len(t.Lines)
	if rows <= fewestTerms {
		return
	}
	from := rows
	for from > max(fewestTerms, rows-mostSummaries) && t.isLabelledAsSummary(from-1) {
		from--
	}
	for row := from; row < rows; row++ {
		label := t.summaryLabel(row)
		if cell, isSum, isMean := t.addUpTo(row); isSum || isMean && (hasTotalWord(label) || label == "" && r.totals.count > 0) {
			r.dropRows(t, row, cmp.Or(label, cell))
			r.noteTotalCells(t)
			return
		}
	}
	last := rows - 1
	cell, isSum, _ := t.addUpTo(last)
	switch label := t.summaryLabel(last); {
	case r.keptTotals.last == t.Lines[last]:
	case hasTotalWord(label):
		r.keptTotals.add(t.Lines[last], label)
	case isSum:
		r.keptTotals.add(t.Lines[last], cell)
	}
	r.noteTotalCells(t)
}

func (r *Reader) dropRows(t *Table, from int, label string) {
	var dropped tally
	for _, line := range t.Lines[from:] {
		dropped.add(line, label)
	}
	if r.totals.merge(dropped, dropped.first); r.keptTotals.first >= dropped.first {
		r.keptTotals = tally{}
	}
	t.Lines = t.Lines[:from]
	for i := range t.Columns {
		c := &t.Columns[i]
		c.Cells.ends, c.Numbers = c.Cells.ends[:from], c.Numbers[:min(from, len(c.Numbers))]
	}
}

func hasTotalWord(label string) bool {
	return slices.ContainsFunc(wordsOf(label), func(word string) bool { return totalWords[word] })
}

// summaryLabel returns a cell of the row that has a word for a summary, unless
// the column has such words from its top, as a list of measures does.
func (t *Table) summaryLabel(row int) string {
	isSummary := func(cell string) bool {
		words := wordsOf(cell)
		return hasTotalWord(cell) || len(words) > 0 && statisticWords[words[0]] && len(words[0]) > 1
	}
	for _, c := range t.Columns {
		if cell := c.Cells.At(row); c.Numbers == nil && isSummary(cell) && !isSummary(c.Cells.At(0)) && cell != c.Cells.At(row-1) {
			return cell
		}
	}
	return ""
}

func (t *Table) isLabelledAsSummary(row int) bool {
	first := t.firstNumber(row)
	isBlank := first > 0 && !slices.ContainsFunc(t.Columns[:first], func(c Column) bool { return c.Cells.At(row) != "" })
	return isBlank && t.Columns[0].Cells.At(0) != "" || t.summaryLabel(row) != ""
}

// firstNumber returns the column that decides whether a row is a summary, so that a year clears its row.
func (t *Table) firstNumber(row int) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Numbers != nil && !math.IsNaN(c.Numbers[row]) })
}

// addUpTo compares a row's first number with those above it. A mean may be rounded to a decimal or more.
func (t *Table) addUpTo(row int) (cell string, isSum, isMean bool) {
	const rounding = 1e-9
	first := t.firstNumber(row)
	if first < 0 {
		return "", false, false
	}
	c := t.Columns[first]
	sum, count, terms, varies := 0.0, 0.0, 0, false
	for _, v := range c.Numbers[:row] {
		if !math.IsNaN(v) {
			sum, count, varies = sum+v, count+1, varies || v != c.Numbers[row]
		}
		if math.Abs(v) > 0 {
			terms++
		}
	}
	cell, slack := c.Cells.At(row), rounding*math.Abs(sum)
	if terms < fewestTerms || sum == 0 || !varies || math.IsInf(sum, 0) {
		return cell, false, false
	}
	isSum = math.Abs(sum-c.Numbers[row]) <= slack
	if mark := strings.LastIndexAny(cell, ".,"); mark >= 0 {
		slack += math.Pow10(mark+1-len(cell)) / 2
	}
	return cell, isSum, math.Abs(sum/count-c.Numbers[row]) <= slack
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
