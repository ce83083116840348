package table

import (
	"math"
	"slices"
	"strings"
)

// sentinels are what loggers and climate archives write for a missing value.
var sentinels = []float64{
	-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -32768,
	999.9, 999.99, 9999, 9999.9, 99999, 1e20, 9.96921e36, 9.9e37,
}

// noteSentinels warns of such a number if it lies far beyond all the others. Prices
// and counts are skewed upwards, so a positive one must lie further.
func (r *Reader) noteSentinels(c *Column, lines []int) {
	const farBelow, farAbove = 2, 5
	lowest, nextLowest, nextHighest, highest := 0.0, 0.0, 0.0, 0.0
	for _, v := range c.Numbers {
		switch {
		case v > nextHighest && v != highest:
			nextHighest, highest = min(v, highest), max(v, highest)
		case v < nextLowest && v != lowest:
			nextLowest, lowest = max(v, lowest), min(v, lowest)
		}
	}
	sentinel := lowest
	if farBelow*nextLowest <= lowest || !slices.Contains(sentinels, lowest) {
		if sentinel = highest; nextHighest == 0 || farAbove*nextHighest >= highest || !slices.Contains(sentinels, highest) {
			return
		}
	}
	for row, v := range c.Numbers {
		r.sentinels.addIf(v == sentinel, lines[row], c.Cells.At(row))
	}
}

const hundreds = 100

// settleThousands looks again at a column whose decimals all come in threes. If they are tiny
// beside its whole numbers, as in 950, 1.200, they are thousands, unless the table's mark is
// known. Then it is a doubt, as are three decimals of money.
func (r *Reader) settleThousands(c Convention, n *numbers, cells Cells, lines []int) *numbers {
	if c.isGiven && !c.isWorkbook || !cells.contain(n.mark) {
		return n
	}
	if !isCurrency(n.unit) && !slices.ContainsFunc(n.values, func(v float64) bool { return math.Abs(v) >= hundreds }) {
		return n
	}
	row, areTiny := decimalsInThrees(n, cells)
	if row < 0 {
		return n
	}
	if areTiny && c.decimal == 0 {
		if other := c.readWith(otherMark(n.mark), cells); other.failure == nil {
			return other
		}
	}
	if n.rival == nil && n.mark == '.' && (areTiny || isCurrency(n.unit) && c.decimal == 0) {
		doubted := &r.guessedMark
		if c.isWorkbook {
			doubted = &r.typedPoints
		}
		doubted.add(lines[row], cells.At(row))
	}
	return n
}

func leadingDigits(text string) int {
	f, _ := cutField(text)
	return f.digits
}

// decimalsInThrees returns the first row with decimals, or -1 if any could not be thousands.
func decimalsInThrees(n *numbers, cells Cells) (first int, areTiny bool) {
	first = -1
	largestWhole, smallest := 0.0, math.Inf(1)
	for row, v := range n.values {
		cell := cells.At(row)
		switch size, at := math.Abs(v), strings.IndexByte(cell, n.mark); {
		case math.IsNaN(v):
		case size >= 1000, at < 0 && v != math.Trunc(v):
			return -1, false
		case at < 0:
			largestWhole = max(largestWhole, size)
		case size < 1 || leadingDigits(cell[at+1:]) != 3:
			return -1, false
		default:
			if smallest = min(smallest, size); first < 0 {
				first = row
			}
		}
	}
	return first, largestWhole >= max(hundreds, 10*smallest)
}
