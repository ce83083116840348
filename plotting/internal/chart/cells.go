package chart

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/internal/validate"
)

// Cells is a grid of coloured values that covers X and Y, with its first row at Y.Min.
type Cells struct {
	Values []float64 // row by row; NaN is grey
	Cols   int
	X, Y   Range
	Scale  *Scale
}

// Plot implements plot.Plotter. It draws at the page's resolution, since viewers blur a small image.
func (g Cells) Plot(c draw.Canvas, p *plot.Plot) {
	const outside, missing, firstShade = 0, 1, 2
	width, height := pixels(c)
	cols := cellsAlong(&p.X, g.X, g.Cols, width)
	rows := cellsAlong(&p.Y, g.Y, len(g.Values)/g.Cols, height)
	img := image.NewPaletted(image.Rect(0, 0, width, height), append(color.Palette{transparent, LightGrey}, g.Scale.Colors...))
	for y, row := range rows {
		line := img.Pix[(height-1-y)*width:][:width]
		for x, col := range cols {
			switch {
			case row < 0 || col < 0:
				line[x] = outside
			case math.IsNaN(g.Values[row*g.Cols+col]):
				line[x] = missing
			default:
				line[x] = firstShade + uint8(g.Scale.Shade(g.Values[row*g.Cols+col]))
			}
		}
	}
	c.DrawImage(c.Rectangle, img)
}

// cellsAlong returns the cell under each pixel of an axis, or -1.
func cellsAlong(a *plot.Axis, extent Range, cells, pixels int) []int {
	drawn := Range{a.Norm(extent.Min), a.Norm(extent.Max)}
	under := make([]int, pixels)
	for i := range under {
		under[i] = -1
		if t := drawn.Fraction((float64(i) + 0.5) / float64(pixels)); t >= 0 && t < 1 {
			under[i] = int(t * float64(cells))
		}
	}
	return under
}

// Reduced returns the grid with at most the given numbers of rows and columns.
// A block becomes its mean, unless one value stands out from that by half the
// colour scale: then it becomes that value, so that outliers survive.
func (g Cells) Reduced(maxRows, maxCols int) Cells {
	rows := len(g.Values) / g.Cols
	newRows, newCols := min(rows, maxRows), min(g.Cols, maxCols)
	values := make([]float64, 0, newRows*newCols)
	var block []float64
	for r := range newRows {
		for c := range newCols {
			block = block[:0]
			for row := r * rows / newRows; row < (r+1)*rows/newRows; row++ {
				block = append(block, g.Values[row*g.Cols:][c*g.Cols/newCols:(c+1)*g.Cols/newCols]...)
			}
			values = append(values, g.summary(slices.DeleteFunc(block, func(v float64) bool { return !validate.IsFinite(v) })))
		}
	}
	g.Values, g.Cols = values, newCols
	return g
}

func (g Cells) summary(values []float64) float64 {
	extremes, mean := RangeOf(values), 0.0
	for _, v := range values {
		mean += v / float64(len(values))
	}
	farthest := extremes.Max
	if mean-extremes.Min > extremes.Max-mean {
		farthest = extremes.Min
	}
	alike := 0 // many mean an edge, not an outlier
	for _, v := range values {
		if math.Abs(v-farthest) < math.Abs(v-mean) {
			alike++
		}
	}
	switch {
	case len(values) == 0:
		return math.NaN()
	case math.Abs(farthest-mean) > g.Scale.half() && alike <= max(len(values)/16, 1):
		return farthest
	}
	return mean
}
