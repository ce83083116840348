package table

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A row shows by its label, and by its value, whether it is a summary of others.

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

func (t *Table) labelOr(row int, cell string) string { return cmp.Or(t.summaryLabel(row), cell) }

// isUnlabelled reports whether all is empty before the row's first number, unlike in the first row.
func (t *Table) isUnlabelled(row int) bool {
	first := t.firstNumber(row)
	isBlank := first > 0 && !slices.ContainsFunc(t.Columns[:first], func(c Column) bool { return c.Cells.At(row) != "" })
	return isBlank && t.Columns[0].Cells.At(0) != ""
}

// firstNumber returns the column that decides whether a row is a summary, so that a year clears its row.
func (t *Table) firstNumber(row int) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Numbers != nil && !math.IsNaN(c.Numbers[row]) })
}

// summed returns the column of the row's first number after its first text, which passes over
// a year or a serial number, or else of its first number.
func (t *Table) summed(row int) int {
	label := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Numbers == nil && c.Cells.At(row) != "" })
	if after := (&Table{Columns: t.Columns[label+1:]}).firstNumber(row); after >= 0 {
		return label + 1 + after
	}
	return t.firstNumber(row)
}

// A sum is of the values that are present, of which the terms are not 0.
type sum struct {
	total        float64
	count, terms int
}

// add takes values in, or with a sign of -1 out again.
func (s *sum) add(values []float64, sign int) *sum {
	total, count, terms := 0.0, 0, 0
	for _, v := range values {
		if !math.IsNaN(v) {
			total, count = total+v, count+1
		}
		if math.Abs(v) > 0 {
			terms++
		}
	}
	s.total, s.count, s.terms = s.total+float64(sign)*total, s.count+sign*count, s.terms+sign*terms
	return s
}

// addUp compares a row's number with those of other rows. A mean may be rounded to a decimal or more.
func (t *Table) addUp(row, from, to int) (cell string, isSum, isMean bool) {
	first := t.summed(row)
	if first < 0 {
		return "", false, false
	}
	c := &t.Columns[first]
	if c.sum == nil {
		c.sum = new(sum).add(c.Numbers, 1)
	}
	s := *c.sum
	s.add(c.Numbers[:from], -1).add(c.Numbers[to:], -1)
	varies := slices.ContainsFunc(c.Numbers[from:to], func(v float64) bool { return !math.IsNaN(v) && v != c.Numbers[row] })
	cell, slack := c.Cells.At(row), rounding*math.Abs(s.total)
	if s.terms < fewestTerms || s.total == 0 || !varies || math.IsInf(s.total, 0) {
		return cell, false, false
	}
	isSum = isClose(c.Numbers[row], s.total)
	if mark := strings.LastIndexAny(cell, ".,"); mark >= 0 {
		slack += math.Pow10(mark+1-len(cell)) / 2
	}
	return cell, isSum, math.Abs(s.total/float64(s.count)-c.Numbers[row]) <= slack
}

func isClose(v, total float64) bool { return math.Abs(v-total) <= rounding*math.Abs(v) }
