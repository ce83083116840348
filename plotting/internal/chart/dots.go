package chart

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Dots is a scatter plot of any size. A few thousand dots are drawn as shapes.
// More are stamped into one image, each at full strength, so that none is
// dropped. Those far from the crowd keep a size that the eye can find.
type Dots struct {
	X, Y   []float64 // points with a NaN are left out
	Radius vg.Length
	Colors color.Palette // at most 255
	Shades []uint8       // each point's index in Colors; nil is all 0
	// Pin draws points above or below the panel on its edge, as triangles.
	Pin bool
}

// DotRadius returns a radius that suits n points across a page.
func DotRadius(n int) vg.Length {
	return vg.Length(min(max(6/math.Pow(float64(n), 0.23), 0.6), 2.2))
}

// Plot implements plot.Plotter.
func (d Dots) Plot(c draw.Canvas, p *plot.Plot) {
	count := 0
	for _, x := range d.X {
		if p.X.Min <= x && x <= p.X.Max {
			count++
		}
	}
	if count > pageOf(c).vectorDots {
		d.stamp(c, p)
	} else {
		d.each(p, func(x, y float64, shade uint8) {
			disc(c, vg.Point{X: c.X(x), Y: c.Y(y)}, d.Radius, d.Colors[shade])
		})
	}
	if d.Pin {
		d.pin(c, p)
	}
}

// Thumbnail implements plot.Thumbnailer.
func (d Dots) Thumbnail(c *draw.Canvas) { disc(*c, c.Center(), max(d.Radius, 1.6), d.Colors[0]) }

// each visits the points inside the panel, as fractions of its size.
func (d Dots) each(p *plot.Plot, visit func(x, y float64, shade uint8)) {
	xs, ys := &p.X, &p.Y
	for i := range d.X {
		x, y := xs.Scale.Normalize(xs.Min, xs.Max, d.X[i]), ys.Scale.Normalize(ys.Min, ys.Max, d.Y[i])
		if x >= 0 && x <= 1 && y >= 0 && y <= 1 {
			visit(x, y, d.shade(i))
		}
	}
}

func (d Dots) shade(i int) uint8 {
	if d.Shades == nil {
		return 0
	}
	return d.Shades[i]
}

func (d Dots) stamp(c draw.Canvas, p *plot.Plot) {
	width, height := pixels(c)
	radius := d.Radius.Dots(pageOf(c).dpi)
	reach := int(radius)
	halfWidths := make([]int, 2*reach+1)
	for row := range halfWidths {
		halfWidths[row] = int(math.Sqrt(radius*radius - float64((row-reach)*(row-reach))))
	}
	// The image overhangs the panel, so that dots on the edge are whole.
	img := image.NewPaletted(image.Rect(0, 0, width+2*reach, height+2*reach), append(color.Palette{transparent}, d.Colors...))
	centres := make([]uint8, len(img.Pix))
	crowd := newCrowd(c.Size())
	d.each(p, func(x, y float64, shade uint8) {
		crowd.add(x, y, shade)
		top := min(int((1-y)*float64(height)), height-1)*img.Stride + min(int(x*float64(width)), width-1) + reach
		if centres[top] == shade+1 {
			return
		}
		centres[top] = shade + 1
		for row, half := range halfWidths {
			middle := top + row*img.Stride
			for i := middle - half; i <= middle+half; i++ {
				img.Pix[i] = shade + 1
			}
		}
	})
	overhang := vg.Point{X: c.Size().X / vg.Length(width), Y: c.Size().Y / vg.Length(height)}.Scale(vg.Length(reach))
	c.DrawImage(vg.Rectangle{Min: c.Min.Sub(overhang), Max: c.Max.Add(overhang)}, img)
	for _, dot := range crowd.loners() {
		disc(c, vg.Point{X: c.X(dot.x), Y: c.Y(dot.y)}, max(d.Radius, lonerRadius), d.Colors[dot.shade])
	}
}

func (d Dots) pin(c draw.Canvas, p *plot.Plot) {
	const size = 1.6
	drawn := map[[3]int]bool{}
	for i, y := range d.Y {
		if !(y > p.Y.Max || y < p.Y.Min) || !(p.X.Min <= d.X[i] && d.X[i] <= p.X.Max) {
			continue
		}
		tip, inward := vg.Point{X: c.X(p.X.Norm(d.X[i])), Y: c.Min.Y}, vg.Length(2*size)
		if y > p.Y.Max {
			tip.Y, inward = c.Max.Y, -inward
		}
		if place := [3]int{int(tip.X / size), int(tip.Y), int(d.shade(i))}; !drawn[place] {
			drawn[place] = true
			c.FillPolygon(d.Colors[d.shade(i)], []vg.Point{tip, {X: tip.X - size, Y: tip.Y + inward}, {X: tip.X + size, Y: tip.Y + inward}})
		}
	}
}

func disc(c draw.Canvas, at vg.Point, radius vg.Length, ink color.Color) {
	var path vg.Path
	path.Move(vg.Point{X: at.X + radius, Y: at.Y})
	path.Arc(at, radius, 0, 2*math.Pi)
	path.Close()
	c.SetColor(ink)
	c.Fill(path)
}

// Markers are symbols of one shape. Of those that would overlap, the first is drawn.
type Markers struct {
	X, Y []float64
	draw.GlyphStyle
}

// Plot implements plot.Plotter.
func (m Markers) Plot(c draw.Canvas, p *plot.Plot) {
	drawn := map[[2]int]bool{}
	Dots{X: m.X, Y: m.Y}.each(p, func(x, y float64, _ uint8) {
		at := vg.Point{X: c.X(x), Y: c.Y(y)}
		if place := [2]int{int(at.X / m.Radius / 1.5), int(at.Y / m.Radius / 1.5)}; !drawn[place] {
			drawn[place] = true
			c.DrawGlyphNoClip(m.GlyphStyle, at)
		}
	})
}

// Thumbnail implements plot.Thumbnailer.
func (m Markers) Thumbnail(c *draw.Canvas) { c.DrawGlyphNoClip(m.GlyphStyle, c.Center()) }
