package datasets

import (
	"bytes"
	_ "embed" // for the photograph
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
)

//go:embed cat.png
var catPNG []byte

// Cat returns a colour photograph of 256 by 224 pixels, with little noise. It is a part of
// Stefan van der Walt's "Chelsea the cat" (CC0), from scikit-image.
func Cat() image.Image {
	img, err := png.Decode(bytes.NewReader(catPNG))
	if err != nil {
		panic(err) // the file is compiled in, and tested
	}
	return img
}

// WithNoise returns an opaque 8-bit copy of img with Gaussian noise added to each
// channel, rounded and clipped. The standard deviation is in levels out of 255.
// A grey image stays grey, and nil gives nil.
func WithNoise(img image.Image, levels float64, seed uint64) image.Image {
	if img == nil {
		return nil
	}
	random, bounds := newRandom(seed), img.Bounds()
	disturb := func(sample *uint8) {
		*sample = uint8(min(max(math.Round(float64(*sample)+levels*random.NormFloat64()), 0), 255))
	}
	if model := img.ColorModel(); model == color.GrayModel || model == color.Gray16Model {
		grey := image.NewGray(bounds)
		draw.Draw(grey, bounds, img, bounds.Min, draw.Src)
		for i := range grey.Pix {
			disturb(&grey.Pix[i])
		}
		return grey
	}
	colour := image.NewRGBA(bounds)
	draw.Draw(colour, bounds, image.White, image.Point{}, draw.Src)
	draw.Draw(colour, bounds, img, bounds.Min, draw.Over)
	for i := range colour.Pix {
		if i%4 < 3 {
			disturb(&colour.Pix[i])
		}
	}
	return colour
}
