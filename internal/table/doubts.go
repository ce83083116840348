package table

import (
	"math"
	"slices"
)

// sentinels are what loggers and climate archives write for a missing value.
var sentinels = []float64{-99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -32768}

// noteSentinels warns of such a number if it lies far below all the others.
func (r *Reader) noteSentinels(c *Column, lines []int) {
	lowest, next := 0.0, 0.0
	for _, v := range c.Numbers {
		if v < lowest {
			lowest, next = v, lowest
		} else if v < next && v != lowest {
			next = v
		}
	}
	if next > lowest/2 && slices.Contains(sentinels, lowest) {
		for row, v := range c.Numbers {
			r.sentinels.addIf(v == lowest, lines[row], c.Cells.At(row))
		}
	}
}

// checkLastRow looks for a total that no known word labels: the sum of the rows
// above it. Without any label it is passed over, and with one it is only doubted.
func (r *Reader) checkLastRow(t *Table) {
	const fewestTerms, rounding = 4, 1e-9
	last := len(t.Lines) - 1
	if last < fewestTerms || r.keptTotals.last == t.Lines[last] {
		return
	}
	// The first column with a number decides, so that a year clears its row.
	first := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Numbers != nil && !math.IsNaN(c.Numbers[last]) })
	if first < 0 {
		return
	}
	c, sum, terms := t.Columns[first], 0.0, 0
	for _, v := range c.Numbers[:last] {
		if math.Abs(v) > 0 {
			sum, terms = sum+v, terms+1
		}
	}
	switch {
	case terms < fewestTerms || sum == 0 || !(math.Abs(sum-c.Numbers[last]) <= rounding*math.Abs(sum)):
	case first == 0 || slices.ContainsFunc(t.Columns[:first], func(c Column) bool { return c.Cells.At(last) != "" }):
		r.keptTotals.add(t.Lines[last], c.Cells.At(last))
	default:
		r.totals.add(t.Lines[last], c.Cells.At(last))
		t.Lines = t.Lines[:last]
		for i := range t.Columns {
			c := &t.Columns[i]
			c.Cells.ends, c.Numbers = c.Cells.ends[:last], c.Numbers[:min(last, len(c.Numbers))]
		}
	}
}
