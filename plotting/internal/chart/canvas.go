package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"strings"

	xdraw "golang.org/x/image/draw"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Resolutions, in dots per inch.
const (
	PrintDPI  = 300
	ScreenDPI = 125
)

const (
	// maxPixels lowers the resolution of large pages, which bounds time and file size.
	maxPixels = 4e6
	// maxVectorDots is how many dots a page may hold before they become an image.
	maxVectorDots = 6000
)

// A Page is a canvas in one format that tells its marks how much detail to draw.
type Page struct {
	vg.CanvasWriterTo
	dpi        float64 // of the images that marks draw
	vectorDots int     // for each panel
	keepsText  bool    // the viewer finds fonts for any character
	// Spelled reports that some characters had no glyph and were written as code points.
	Spelled bool
}

// NewPage returns a page for the given number of panels in the format "png", "svg" or "pdf".
func NewPage(format string, width, height vg.Length, dpi float64, panels int) (*Page, error) {
	area := float64(width/vg.Inch) * float64(height/vg.Inch)
	dpi = math.Floor(min(dpi, max(math.Sqrt(maxPixels/area), 72)))
	page := &Page{dpi: dpi, vectorDots: maxVectorDots / max(panels, 1)}
	switch format {
	case "png":
		page.CanvasWriterTo = pngCanvas{vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(int(dpi)))}
		if dpi == ScreenDPI {
			page.dpi *= 2 // images are averaged down, which smooths their edges
		}
	case "svg":
		page.CanvasWriterTo, page.keepsText = &svgCanvas{Canvas: vgsvg.New(width, height)}, true
	case "pdf":
		page.CanvasWriterTo = newPDFCanvas(width, height)
	default:
		return nil, fmt.Errorf("unknown format %q: use png, svg or pdf", format)
	}
	return page, nil
}

// pageOf finds the Page under c. A user may draw a panel on a canvas of their own.
func pageOf(c vg.Canvas) *Page {
	for {
		switch inner := c.(type) {
		case *Page:
			return inner
		case draw.Canvas:
			c = inner.Canvas
		case *draw.Canvas:
			c = inner.Canvas
		default:
			return &Page{dpi: PrintDPI, vectorDots: maxVectorDots}
		}
	}
}

// pixels returns the size of an image that fills c.
func pixels(c draw.Canvas) (width, height int) {
	dpi, size := pageOf(c).dpi, c.Size()
	return max(int(size.X.Dots(dpi)+0.5), 1), max(int(size.Y.Dots(dpi)+0.5), 1)
}

type pngCanvas struct{ *vgimg.Canvas }

// DrawImage snaps img to whole pixels, where vgimg would blur it.
func (c pngCanvas) DrawImage(r vg.Rectangle, img image.Image) {
	dst := c.Image()
	dot := func(l vg.Length) int { return int(math.Round(l.Dots(c.DPI()))) }
	bottom := dst.Bounds().Dy()
	target := image.Rect(dot(r.Min.X), bottom-dot(r.Max.Y), dot(r.Max.X), bottom-dot(r.Min.Y))
	scaler := xdraw.NearestNeighbor
	if img.Bounds().Dx() > target.Dx()*3/2 {
		scaler = xdraw.ApproxBiLinear
	}
	scaler.Scale(dst, target, toRGBA(img), img.Bounds(), xdraw.Over, nil)
}

// toRGBA converts our paletted images to the type for which the scalers have a fast path.
func toRGBA(img image.Image) image.Image {
	src, ok := img.(*image.Paletted)
	if !ok || src.Stride != src.Rect.Dx() {
		return img
	}
	var colors [256][4]byte
	for i, c := range src.Palette {
		r, g, b, a := c.RGBA()
		colors[i] = [4]byte{byte(r >> 8), byte(g >> 8), byte(b >> 8), byte(a >> 8)}
	}
	dst := image.NewRGBA(src.Rect)
	for i, index := range src.Pix[:len(dst.Pix)/4] {
		*(*[4]byte)(dst.Pix[4*i:]) = colors[index]
	}
	return dst
}

func (c pngCanvas) WriteTo(w io.Writer) (int64, error) {
	var buf bytes.Buffer
	if err := png.Encode(&buf, c.Image()); err != nil {
		return 0, err
	}
	return buf.WriteTo(w)
}

type svgCanvas struct {
	*vgsvg.Canvas
	textWidths []vg.Length // of each string drawn; 0 where our font cannot tell
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	var width vg.Length
	if typesetLine(text, face).text == text {
		width = face.Width(text)
	}
	c.textWidths = append(c.textWidths, width)
	c.Canvas.FillString(face, at, text)
}

// WriteTo amends vgsvg's output. Viewers that lack Liberation get fonts like
// it, and the width of each string, so that a wider font overlaps nothing.
// Each pattern holds a quote or a bracket, which escaped text never does.
func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	parts := strings.SplitAfter(svg.String(), "<text ")
	for i, width := range c.textWidths {
		if width > 0 {
			parts[i] += fmt.Sprintf(`textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, width)
		}
	}
	n, err := strings.NewReplacer(
		`"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
		`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`,
		`style="fill:none;`, `style="fill:none;stroke-linejoin:round;`,
	).WriteString(w, strings.Join(parts, ""))
	return int64(n), err
}
