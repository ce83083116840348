package chart

import "gonum.org/v1/plot/vg"

const (
	crowdCell   = vg.Length(6)
	lonerRadius = vg.Length(1.6)
	// A loner has at most this many dots, with itself, in its cell and the eight around it.
	mostAlone = 3
)

// A crowd counts dots in the cells of a coarse grid, which has an empty border.
type crowd struct {
	cols, rows int
	cells      []crowdCount
}

type crowdCount struct {
	count int
	first [mostAlone]dot
}

// A dot is at fractions of a panel's size.
type dot struct {
	x, y  float64
	shade uint8
}

func newCrowd(size vg.Point) crowd {
	cols, rows := max(int(size.X/crowdCell), 1), max(int(size.Y/crowdCell), 1)
	return crowd{cols, rows, make([]crowdCount, (cols+2)*(rows+2))}
}

func (c crowd) at(col, row int) *crowdCount { return &c.cells[(row+1)*(c.cols+2)+col+1] }

func (c crowd) add(x, y float64, shade uint8) {
	cell := c.at(min(int(x*float64(c.cols)), c.cols-1), min(int(y*float64(c.rows)), c.rows-1))
	if cell.count < mostAlone {
		cell.first[cell.count] = dot{x, y, shade}
	}
	cell.count++
}

func (c crowd) loners() (dots []dot) {
	for row := range c.rows {
		for col := range c.cols {
			near := 0
			for i := range 9 {
				near += c.at(col+i%3-1, row+i/3-1).count
			}
			if cell := c.at(col, row); near <= mostAlone {
				dots = append(dots, cell.first[:cell.count]...)
			}
		}
	}
	return dots
}
