// Package picture reads, denoises and writes PNG, JPEG and TIFF images.
package picture

import (
	"image"
	"image/color"
	"image/draw"
)

// A Picture is an image whose samples are laid out alike for every file type:
// one grey sample or red, green, blue and straight alpha, of 8 or 16 bits.
type Picture struct {
	Rows, Cols int
	MorePages  bool // the file holds further images, which were not read

	pix      []byte // row by row, big-endian
	channels int    // 1 or 4
	depth    int    // bytes in a sample
}

const alphaChannel = 3

// New copies img.
func New(img image.Image) *Picture {
	bounds := img.Bounds()
	p := &Picture{Rows: bounds.Dy(), Cols: bounds.Dx(), channels: 4, depth: 1}
	switch model := img.ColorModel().(type) {
	case color.Palette:
		if isGrey(model) {
			p.channels = 1
		}
	default:
		if model == color.GrayModel || model == color.Gray16Model {
			p.channels = 1
		}
		if model == color.Gray16Model || model == color.RGBA64Model || model == color.NRGBA64Model {
			p.depth = 2
		}
	}
	p.pix = make([]byte, p.Rows*p.stride())
	// Set keeps the colours of translucent pixels, which draw.Draw would round.
	dst := p.Image()
	for row := range p.Rows {
		for col := range p.Cols {
			dst.Set(col, row, img.At(bounds.Min.X+col, bounds.Min.Y+row))
		}
	}
	return p
}

func isGrey(palette color.Palette) bool {
	for _, c := range palette {
		if r, g, b, a := c.RGBA(); r != g || g != b || a != 0xFFFF {
			return false
		}
	}
	return true
}

// Image returns a view of the picture's samples.
func (p *Picture) Image() draw.Image {
	bounds := image.Rect(0, 0, p.Cols, p.Rows)
	switch {
	case p.channels == 1 && p.depth == 1:
		return &image.Gray{Pix: p.pix, Stride: p.stride(), Rect: bounds}
	case p.channels == 1:
		return &image.Gray16{Pix: p.pix, Stride: p.stride(), Rect: bounds}
	case p.depth == 1:
		return &image.NRGBA{Pix: p.pix, Stride: p.stride(), Rect: bounds}
	}
	return &image.NRGBA64{Pix: p.pix, Stride: p.stride(), Rect: bounds}
}

func (p *Picture) stride() int { return p.Cols * p.channels * p.depth }

func (p *Picture) pixels() int { return p.Rows * p.Cols }

// white is the largest sample.
func (p *Picture) white() int { return 1<<(8*p.depth) - 1 }

func (p *Picture) sample(pixel, channel int) int {
	i := (pixel*p.channels + channel) * p.depth
	if p.depth == 2 {
		return int(p.pix[i])<<8 | int(p.pix[i+1])
	}
	return int(p.pix[i])
}

func (p *Picture) setSample(pixel, channel, level int) {
	i := (pixel*p.channels + channel) * p.depth
	p.pix[i+p.depth-1] = byte(level)
	if p.depth == 2 {
		p.pix[i] = byte(level >> 8)
	}
}

func (p *Picture) alpha(pixel int) int {
	if p.channels == 1 {
		return p.white()
	}
	return p.sample(pixel, alphaChannel)
}

// some reports whether any pixel passes the test.
func (p *Picture) some(test func(pixel int) bool) bool {
	for pixel := range p.pixels() {
		if test(pixel) {
			return true
		}
	}
	return false
}

func (p *Picture) hasColour() bool {
	return p.channels > 1 && p.some(func(i int) bool { return p.sample(i, 0) != p.sample(i, 1) || p.sample(i, 1) != p.sample(i, 2) })
}

func (p *Picture) hasTransparency() bool {
	return p.some(func(i int) bool { return p.alpha(i) < p.white() })
}
