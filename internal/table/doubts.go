package table

import "slices"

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
