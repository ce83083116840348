package table

import (
	"strings"
	"unsafe"
)

// Cells are the text of a column, packed into one string.
type Cells struct {
	joined string
	ends   []int
}

// Pack copies n cells.
func Pack(n int, cell func(row int) string) Cells {
	var joined strings.Builder
	ends := make([]int, n)
	for row := range ends {
		joined.WriteString(cell(row))
		ends[row] = joined.Len()
	}
	return Cells{joined.String(), ends}
}

// Len returns the number of cells.
func (c Cells) Len() int { return len(c.ends) }

// At returns a cell.
func (c Cells) At(row int) string {
	if row == 0 {
		return c.joined[:c.ends[0]]
	}
	return c.joined[c.ends[row-1]:c.ends[row]]
}

func (c Cells) contain(char byte) bool { return strings.IndexByte(c.joined, char) >= 0 }

// index returns the first row whose cell matches, or -1.
func (c Cells) index(match func(cell string) bool) int {
	for row := range c.ends {
		if match(c.At(row)) {
			return row
		}
	}
	return -1
}

// Census counts the cells that are meant as numbers, dates, and other
// text. Of a long column it takes a thousand or so, evenly spread.
func Census(cells Cells) (numbers, dates, texts int) {
	count := func(stride int) {
		for row := 0; row < cells.Len(); row += stride {
			switch cell := strings.TrimSpace(cells.At(row)); {
			case classify(cell).isNumber(), isRoughNumber(cell):
				numbers++
			case IsDate(cell):
				dates++
			case !isMissing(cell):
				texts++
			}
		}
	}
	if count(cells.Len()/1000 + 1); numbers+dates+texts == 0 {
		count(1)
	}
	return numbers, dates, texts
}

// A CellError is what is wrong with the cell in a row. The caller knows its place.
type CellError struct {
	Row int
	Err error
}

// A packer makes Cells of cells as they arrive.
type packer struct {
	joined []byte
	ends   []int
}

// add appends in place, which spares the garbage collector's write barrier.
func (p *packer) add(cell []byte) {
	if len(p.joined)+len(cell) > cap(p.joined) {
		p.joined = append(make([]byte, 0, 2*cap(p.joined)+len(cell)), p.joined...)
	}
	if len(p.ends) == cap(p.ends) {
		p.ends = grown(p.ends)
	}
	p.joined = append(p.joined, cell...)
	p.ends = append(p.ends, len(p.joined))
}

// cells hands the text over without a copy, so nothing may be added after it.
func (p *packer) cells() Cells {
	return Cells{unsafe.String(unsafe.SliceData(p.joined), len(p.joined)), p.ends}
}

// grown doubles a full slice, where append would copy a long one many times more.
func grown[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+1), s...)
}
