package picture

import (
	"image"
	"image/color"
	"math"
	"slices"
)

// FromImage copies img. A palette becomes full colour, or grey if that is all it has.
func FromImage(img image.Image) *Plane {
	bounds, model := img.Bounds(), img.ColorModel()
	p := &Plane{Rows: bounds.Dy(), Cols: bounds.Dx(), Type: SampleType{Unsigned, 8}, Model: RGB, Channels: make([][]float64, 4)}
	palette, hasPalette := model.(color.Palette)
	is := func(models ...color.Model) bool { return !hasPalette && slices.Contains(models, model) }
	if is(color.GrayModel, color.Gray16Model) || hasPalette && isGrey(palette) {
		p.Model, p.Channels = Grey, p.Channels[:1]
	}
	if is(color.Gray16Model, color.RGBA64Model, color.NRGBA64Model) {
		p.Type.Bits = 16
	}
	p.allocate()
	for pixel := range p.Pixels() {
		samples := straight(img.At(bounds.Min.X+pixel%p.Cols, bounds.Min.Y+pixel/p.Cols), p.Type.Bits)
		for c, channel := range p.Channels {
			channel[pixel] = float64(samples[c])
		}
	}
	switch {
	case p.Model == Grey:
	case is(color.NRGBAModel, color.NRGBA64Model) || slices.Min(p.Channels[3]) < p.Type.Full():
		p.Alpha = 3
	default:
		p.Channels = slices.Clone(p.Channels[:3])
	}
	return p
}

// straight returns red, green, blue and alpha, without rounding the colours of translucent pixels.
func straight(c color.Color, bits int) [4]uint16 {
	if bits == 16 {
		n := color.NRGBA64Model.Convert(c).(color.NRGBA64)
		return [4]uint16{n.R, n.G, n.B, n.A}
	}
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	return [4]uint16{uint16(n.R), uint16(n.G), uint16(n.B), uint16(n.A)}
}

func isGrey(palette color.Palette) bool {
	return !slices.ContainsFunc(palette, func(c color.Color) bool {
		r, g, b, a := c.RGBA()
		return r != g || g != b || a != 0xFFFF
	})
}

// Image returns the plane as a viewer shows it, with the samples from low to
// high spread between black and white. It has 16 bits if the samples have more than 8.
func (p *Plane) Image(low, high float64) image.Image {
	p = p.upright()
	shades, size := p.shades(low, high), 1
	if p.Type.Bits > 8 && p.Model != LookupTable {
		size = 2
	}
	samples := 4
	if p.Model <= Grey && p.Alpha == 0 {
		samples = 1
	}
	pix, depth := make([]byte, 0, p.Pixels()*samples*size), SampleType{Unsigned, 8 * size}
	for pixel := range p.Pixels() {
		var patterns [4]uint64
		for c, shade := range shades(pixel) {
			patterns[c] = depth.pattern(shade * depth.Full())
		}
		pix = pack(pix, patterns[:samples], depth.Bits, true)
	}
	bounds, stride := image.Rect(0, 0, p.Cols, p.Rows), p.Cols*samples*size
	switch {
	case samples == 1 && size == 1:
		return &image.Gray{Pix: pix, Stride: stride, Rect: bounds}
	case samples == 1:
		return &image.Gray16{Pix: pix, Stride: stride, Rect: bounds}
	case size == 1:
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: bounds}
	}
	return &image.NRGBA64{Pix: pix, Stride: stride, Rect: bounds}
}

// shades returns a function for a pixel's red, green, blue and alpha, from 0 to 1.
func (p *Plane) shades(low, high float64) func(pixel int) [4]float64 {
	return func(pixel int) [4]float64 {
		shade := func(channel int) float64 {
			if v := (p.Channels[channel][pixel] - low) / (high - low); !math.IsNaN(v) {
				return min(max(v, 0), 1)
			}
			return 0
		}
		first, alpha := shade(0), 1.0
		if p.Alpha > 0 {
			alpha = p.Channels[p.Alpha][pixel] / p.Type.Full()
		}
		switch p.Model {
		case WhiteIsZero:
			first = 1 - first
		case RGB:
			return [4]float64{first, shade(1), shade(2), alpha}
		case CMYK:
			paper := 1 - shade(3)
			return [4]float64{(1 - first) * paper, (1 - shade(1)) * paper, (1 - shade(2)) * paper, alpha}
		case LookupTable:
			c := p.palette[int(math.Round(first*float64(len(p.palette)-1)))]
			return [4]float64{float64(c.R) / 255, float64(c.G) / 255, float64(c.B) / 255, alpha}
		}
		return [4]float64{first, first, first, alpha}
	}
}

// upright returns the plane with its pixels where a viewer would show them.
func (p *Plane) upright() *Plane {
	o := p.orientation
	if o < 2 || o > 8 {
		return p
	}
	transposed, fromRight, fromBottom := o >= 5, o == 2 || o == 3 || o == 7 || o == 8, o == 3 || o == 4 || o == 6 || o == 7
	turned := p.copy()
	turned.orientation, turned.mask = 0, nil
	if transposed {
		turned.Rows, turned.Cols, turned.density = p.Cols, p.Rows, [2]float64{p.density[1], p.density[0]}
	}
	turned.allocate()
	for pixel := range p.Pixels() {
		row, col := pixel/turned.Cols, pixel%turned.Cols
		if transposed {
			row, col = col, row
		}
		if fromRight {
			col = p.Cols - 1 - col
		}
		if fromBottom {
			row = p.Rows - 1 - row
		}
		for c, channel := range p.Channels {
			turned.Channels[c][pixel] = channel[row*p.Cols+col]
		}
	}
	return turned
}
