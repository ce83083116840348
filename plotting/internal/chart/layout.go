package chart

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Layout arranges panels on a page, with what they share around them.
type Layout struct {
	Panels []*plot.Plot // row by row
	Cols   int          // 0 is 1
	Aspect float64      // each panel's height over its width; 0 fills the page
	Keys   []Key        // the legend, above the panels, where it hides no data
	Scale  *Scale       // the colour bar, if any
	Note   string       // a line under the panels
}

// A Key is one entry of a legend.
type Key struct {
	Label string
	Mark  plot.Thumbnailer
}

// AddKey appends an entry to the legend.
func (l *Layout) AddKey(label string, mark plot.Thumbnailer) {
	l.Keys = append(l.Keys, Key{label, mark})
}

const (
	margin     vg.Length = 6
	lineHeight vg.Length = 14
	panelGap   vg.Length = 6
	barWidth   vg.Length = 8
)

// Draw fills c, and returns the area of each panel's data.
func (l *Layout) Draw(c draw.Canvas, title string) []vg.Rectangle {
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin, -margin)
	c.Max.Y -= l.drawHeader(c, Shorten(title, 120))
	if l.Note != "" {
		style := Text(SmallText, text.XLeft, text.YBottom)
		style.Color = DarkGrey
		c.FillText(style, c.Min, l.Note)
		c.Min.Y += l.NoteHeight()
	}
	if l.Scale != nil {
		c.Max.X -= l.Scale.width()
	}
	areas := l.drawPanels(c)
	if l.Scale != nil {
		right := areas[min(max(l.Cols, 1), len(areas))-1].Max.X
		l.Scale.draw(c, right+2*panelGap, areas[len(areas)-1].Min.Y, areas[0].Max.Y)
	}
	return areas
}

// NoteHeight returns the room that the note takes from the panels.
func (l *Layout) NoteHeight() vg.Length {
	if l.Note == "" {
		return 0
	}
	return SmallText + 4
}

func (l *Layout) drawHeader(c draw.Canvas, title string) (height vg.Length) {
	const markWidth, markHeight = 12, 6
	titleStyle, keyStyle := Text(TitleText, text.XLeft, text.YCenter), Text(TickText, text.XLeft, text.YCenter)
	x, y := c.Max.X, c.Max.Y-lineHeight/3
	for _, key := range l.Keys {
		x -= markWidth + 3 + keyStyle.Width(key.Label) + 8
	}
	if title != "" {
		c.FillText(titleStyle, vg.Point{X: c.Min.X, Y: y}, title)
		height = lineHeight + 2
	}
	if len(l.Keys) == 0 {
		return height
	}
	if title != "" && c.Min.X+titleStyle.Width(title) > x {
		y -= lineHeight
		height += lineHeight
	}
	for _, key := range l.Keys {
		x += 8
		box := vg.Rectangle{Min: vg.Point{X: x, Y: y - markHeight/2}, Max: vg.Point{X: x + markWidth, Y: y + markHeight/2}}
		key.Mark.Thumbnail(&draw.Canvas{Canvas: c, Rectangle: box})
		c.FillText(keyStyle, vg.Point{X: x + markWidth + 3, Y: y + 1.5}, key.Label)
		x += markWidth + 3 + keyStyle.Width(key.Label)
	}
	return max(height, lineHeight)
}

func (l *Layout) drawPanels(c draw.Canvas) []vg.Rectangle {
	cols := max(l.Cols, 1)
	grid := make([][]*plot.Plot, (len(l.Panels)+cols-1)/cols)
	for row := range grid {
		grid[row] = make([]*plot.Plot, cols)
		copy(grid[row], l.Panels[row*cols:])
	}
	tiles := plot.Align(grid, draw.Tiles{Rows: len(grid), Cols: cols, PadX: panelGap, PadY: panelGap}, c)
	areas := make([]vg.Rectangle, len(l.Panels))
	for i, p := range l.Panels {
		tile := tiles[i/cols][i%cols]
		if l.Aspect > 0 {
			size := p.DataCanvas(tile).Size()
			width := min(size.X, size.Y/vg.Length(l.Aspect))
			spareX, spareY := (size.X-width)/2, (size.Y-width*vg.Length(l.Aspect))/2
			tile = draw.Crop(tile, spareX, -spareX, spareY, -spareY)
		}
		areas[i] = drawPanel(tile, *p)
	}
	return areas
}

// drawPanel centres the title over the data, where gonum would count the y axis in.
func drawPanel(c draw.Canvas, p plot.Plot) vg.Rectangle {
	area := p.DataCanvas(c)
	if title := p.Title; title.Text != "" {
		height := title.TextStyle.Rectangle(title.Text).Size().Y + title.Padding
		c.FillText(title.TextStyle, vg.Point{X: area.Center().X, Y: area.Max.Y + height + title.TextStyle.FontExtents().Descent}, title.Text)
		c.Max.Y -= height
		p.Title.Text = ""
	}
	p.Draw(c)
	return area.Rectangle
}

func (s *Scale) ticks() (ticks []plot.Tick, widest vg.Length) {
	ticks = Ticks{About: 6, Whole: s.Whole}.Ticks(s.Min, s.Max)
	for _, tick := range ticks {
		widest = max(widest, Text(TickText, text.XLeft, text.YCenter).Width(tick.Label))
	}
	return ticks, widest
}

// width is the room that the colour bar needs.
func (s *Scale) width() vg.Length {
	_, widest := s.ticks()
	return 2*panelGap + barWidth + 4 + widest + lineHeight
}

// draw puts the colour bar at left, centred between bottom and top.
func (s *Scale) draw(c draw.Canvas, left, bottom, top vg.Length) {
	middle, height := (bottom+top)/2, min(max(top-bottom, 50), 150)
	bar := vg.Rectangle{Min: vg.Point{X: left, Y: middle - height/2}, Max: vg.Point{X: left + barWidth, Y: middle + height/2}}
	img := image.NewPaletted(image.Rect(0, 0, 1, Shades), s.Colors)
	for i := range img.Pix {
		img.Pix[i] = uint8(Shades - 1 - i)
	}
	c.DrawImage(bar, img)
	c.SetLineStyle(Stroke(Ink, 0.4))
	c.Stroke(bar.Path())
	ticks, widest := s.ticks()
	for _, tick := range ticks {
		y := bar.Min.Y + height*vg.Length(s.Fraction(tick.Value))
		c.StrokeLine2(Stroke(Ink, 0.5), bar.Max.X, y, bar.Max.X+2, y)
		c.FillText(Text(TickText, text.XLeft, text.YCenter), vg.Point{X: bar.Max.X + 4, Y: y + 1.5}, tick.Label)
	}
	style := Text(LabelText, text.XCenter, text.YTop)
	style.Rotation = math.Pi / 2
	c.FillText(style, vg.Point{X: bar.Max.X + 6 + widest, Y: middle}, Shorten(s.Label, 32))
}
