package kernel

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"path/filepath"

	"github.com/fusepath/fusepath/internal/atomicfile"
)

// logoGrid is the side of the logo, in the units of its shapes.
const logoGrid = 32

// logo is a fit of three segments over its data.
var logo = []struct {
	color  color.RGBA
	shapes []image.Rectangle
}{
	{color.RGBA{0x9e, 0x9e, 0x9e, 0xff}, []image.Rectangle{
		image.Rect(2, 19, 4, 21), image.Rect(5, 28, 7, 30), image.Rect(13, 2, 15, 4), image.Rect(15, 12, 17, 14),
		image.Rect(18, 3, 20, 5), image.Rect(24, 22, 26, 24), image.Rect(28, 12, 30, 14),
	}},
	{color.RGBA{0x00, 0xad, 0xd8, 0xff}, []image.Rectangle{
		image.Rect(1, 23, 12, 26), image.Rect(9, 6, 12, 26), image.Rect(9, 6, 23, 9), image.Rect(20, 6, 23, 19), image.Rect(20, 16, 31, 19),
	}},
}

// writeLogos writes the two pictures that Jupyter's launchers look for.
func writeLogos(dir string) error {
	for _, scale := range []int{1, 2} {
		picture := image.NewRGBA(image.Rect(0, 0, scale*logoGrid, scale*logoGrid))
		for _, layer := range logo {
			for _, shape := range layer.shapes {
				draw.Draw(picture, image.Rectangle{shape.Min.Mul(scale), shape.Max.Mul(scale)}, image.NewUniform(layer.color), image.Point{}, draw.Src)
			}
		}
		path := filepath.Join(dir, fmt.Sprintf("logo-%[1]dx%[1]d.png", scale*logoGrid))
		if err := atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, picture) }); err != nil {
			return err
		}
	}
	return nil
}
