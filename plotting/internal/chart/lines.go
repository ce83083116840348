package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Stroke returns a solid line style.
func Stroke(ink color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: width}
}

// Dashed returns the style of lines that mark a chosen value.
func Dashed(ink color.Color) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: 0.8, Dashes: []vg.Length{3, 2}}
}

// A Line joins points in order, and breaks at each NaN. If X is sorted, its
// cost on the page does not depend on the number of points.
type Line struct {
	X, Y []float64
	draw.LineStyle
}

// Add appends a point.
func (l *Line) Add(x, y float64) { l.X, l.Y = append(l.X, x), append(l.Y, y) }

// AddPiece appends a straight piece that is joined to nothing.
func (l *Line) AddPiece(x0, y0, x1, y1 float64) {
	l.X, l.Y = append(l.X, x0, x1, math.NaN()), append(l.Y, y0, y1, math.NaN())
}

// Plot implements plot.Plotter.
func (l Line) Plot(c draw.Canvas, p *plot.Plot) {
	var run thinned
	c.SetLineStyle(l.LineStyle)
	for i := range l.X {
		at := place(c, p, l.X[i], l.Y[i])
		if math.IsNaN(float64(at.X + at.Y)) {
			strokeRun(c, run.points())
			run = thinned{}
		} else {
			run.add(at)
		}
	}
	strokeRun(c, run.points())
}

// Thumbnail implements plot.Thumbnailer.
func (l Line) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(l.LineStyle, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

// place returns where a point lies on c; one very far off is brought nearer.
func place(c draw.Canvas, p *plot.Plot, x, y float64) vg.Point {
	near := func(a *plot.Axis, v float64) float64 { return min(max(a.Scale.Normalize(a.Min, a.Max, v), -1e6), 1e6) }
	return vg.Point{X: c.X(near(&p.X, x)), Y: c.Y(near(&p.Y, y))}
}

// strokeRun draws in short pieces, since the PNG rasteriser is quadratic in
// the number of times that one path crosses a row.
func strokeRun(c draw.Canvas, points []vg.Point) {
	const pieceLength = 48
	if len(points) < 2 {
		return
	}
	for _, line := range c.ClipLinesXY(straighten(points)) {
		for start := 0; start+1 < len(line); start += pieceLength - 1 {
			var path vg.Path
			path.Move(line[start])
			for _, at := range line[start+1 : min(start+pieceLength+1, len(line))] {
				path.Line(at)
			}
			c.Stroke(path)
		}
	}
}

// thinned keeps, of the successive points in one narrow column, the first, the
// lowest, the highest and the last, which cover what all of them would.
type thinned struct {
	kept                   []vg.Point
	first, low, high, last vg.Point
	count                  int
}

const columnWidth = 0.3

func (t *thinned) add(at vg.Point) {
	if t.count == 0 || math.Abs(float64(at.X-t.first.X)) > columnWidth {
		*t = thinned{kept: t.points(), first: at, low: at, high: at}
	}
	t.count++
	t.last = at
	if at.Y < t.low.Y {
		t.low = at
	}
	if at.Y > t.high.Y {
		t.high = at
	}
}

func (t *thinned) points() []vg.Point {
	if t.count == 0 {
		return t.kept
	}
	points := append(t.kept, t.first)
	column := [...]vg.Point{t.low, t.high, t.last}
	if t.first.Y > t.last.Y {
		column[0], column[1] = t.high, t.low
	}
	for _, at := range column {
		if at != points[len(points)-1] {
			points = append(points, at)
		}
	}
	return points
}

// straighten drops, in place, the points that lie on the line between the points kept around them.
func straighten(points []vg.Point) []vg.Point {
	const longestSkip = 32
	kept, anchor := points[:1], 0
	for i := 2; i < len(points); i++ {
		if i-anchor > longestSkip || !straight(kept[len(kept)-1], points[anchor+1:i], points[i]) {
			anchor = i - 1
			kept = append(kept, points[anchor])
		}
	}
	return append(kept, points[len(points)-1])
}

func straight(from vg.Point, between []vg.Point, to vg.Point) bool {
	const tolerance = 0.05
	chord := to.Sub(from)
	square := chord.X*chord.X + chord.Y*chord.Y
	for _, at := range between {
		at = at.Sub(from)
		along, across := at.X*chord.X+at.Y*chord.Y, at.X*chord.Y-at.Y*chord.X
		if square == 0 || along < 0 || along > square || across*across > tolerance*tolerance*square {
			return false
		}
	}
	return true
}

// Levels are horizontal bars that do not overlap in x. Those too short to see
// are lengthened, or become dots if they are many, so that every one shows.
type Levels struct {
	From, To, Y []float64
	Shades      []uint8
	Colors      color.Palette
	Width       vg.Length
}

// Add appends a bar in Colors[shade].
func (l *Levels) Add(from, to, y float64, shade uint8) {
	l.From, l.To, l.Y, l.Shades = append(l.From, from), append(l.To, to), append(l.Y, y), append(l.Shades, shade)
}

// Plot implements plot.Plotter.
func (l Levels) Plot(c draw.Canvas, p *plot.Plot) {
	const mostLengthened = 100
	least := 2.2 * l.Width
	short := Dots{Radius: l.Width * 0.6, Colors: l.Colors, Pin: true}
	bar := func(left, right, y vg.Length, shade uint8) {
		c.StrokeLine2(Stroke(l.Colors[shade], l.Width), left, y, right, y)
	}
	for i, y := range l.Y {
		from, to := max(l.From[i], p.X.Min), min(l.To[i], p.X.Max)
		if !(from <= to) {
			continue
		}
		if left, right := place(c, p, from, y), place(c, p, to, y); right.X-left.X > least && c.ContainsY(left.Y) {
			bar(left.X, right.X, left.Y, l.Shades[i])
		} else {
			short.X, short.Y, short.Shades = append(short.X, from/2+to/2), append(short.Y, y), append(short.Shades, l.Shades[i])
		}
	}
	if len(short.X) > min(mostLengthened, pageOf(c).vectorDots/4) {
		short.stamp(c, p)
	} else {
		short.each(p, func(x, y float64, shade uint8) { bar(c.X(x)-least/2, c.X(x)+least/2, c.Y(y), shade) })
	}
	short.pin(c, p)
}

// A Rule is a line across the whole panel.
type Rule struct {
	At       float64
	Vertical bool
	draw.LineStyle
}

// Plot implements plot.Plotter.
func (r Rule) Plot(c draw.Canvas, p *plot.Plot) {
	line := Line{[]float64{p.X.Min, p.X.Max}, []float64{r.At, r.At}, r.LineStyle}
	if r.Vertical {
		line.X, line.Y = line.Y, []float64{p.Y.Min, p.Y.Max}
	}
	line.Plot(c, p)
}

// An Area fills the space between zero and a line with sorted X.
type Area struct {
	Line
}

// Plot implements plot.Plotter.
func (a Area) Plot(c draw.Canvas, p *plot.Plot) {
	if len(a.X) == 0 {
		return
	}
	var outline thinned
	outline.add(place(c, p, a.X[0], 0))
	for i := range a.X {
		outline.add(place(c, p, a.X[i], a.Y[i]))
	}
	outline.add(place(c, p, a.X[len(a.X)-1], 0))
	c.FillPolygon(a.Color, c.ClipPolygonXY(outline.points()))
	a.Line.Plot(c, p) // the outline keeps narrow peaks visible
}

// Thumbnail implements plot.Thumbnailer.
func (a Area) Thumbnail(c *draw.Canvas) {
	c.SetColor(a.Color)
	c.Fill(c.Path())
}
