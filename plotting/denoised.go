package plotting

import (
	"errors"
	"fmt"
	"image"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// Denoised draws a picture before and after [fusedlasso.Denoise], on one scale of
// colours. Of a stack it draws the given plane, counted from 0, or else the middle one.
// Pixels are picked, not averaged, so that the noise shows at its true size.
func Denoised(result *fusedlasso.Denoised, plane ...int) (*Figure, error) {
	if len(plane) > 1 {
		return nil, errors.New("plotting: give one plane, not several")
	}
	i := append(plane[:len(plane):len(plane)], result.Len()/2)[0]
	samples, err := result.Plane(i)
	if err != nil {
		return nil, fmt.Errorf("plotting: %w", err)
	}
	f, titles := newFigure("images", 0), []string{"Before", "After"}
	if result.Len() > 1 {
		f.addNote("Plane %d of 0 to %d.", i, result.Len()-1)
	}
	if len(samples.After) == 1 {
		pictures := [][]float64{samples.Before[0], samples.After[0]}
		for pixel, isMissing := range samples.Missing {
			if isMissing {
				pictures[0][pixel], pictures[1][pixel] = math.NaN(), math.NaN()
			}
		}
		f.layout.Scale = chart.Sequential("Value", colorRange(pictures))
		for k, p := range addPicturePanels(f, titles, samples.Rows, samples.Cols) {
			p.Add(pictureCells(pictures[k], samples.Cols, f.layout.Scale))
		}
		return f, nil
	}
	before, after, err := result.Images(i)
	if err != nil {
		return nil, fmt.Errorf("plotting: %w", err)
	}
	panels := addPicturePanels(f, titles, after.Bounds().Dy(), after.Bounds().Dx())
	panels[0].Add(photograph{before})
	panels[1].Add(photograph{after})
	return f, nil
}

// A photograph is an image in its own colours, whose pixels lie at whole coordinates.
type photograph struct{ image.Image }

// Plot implements plot.Plotter. It draws at the resolution of print, since viewers blur a small image.
func (g photograph) Plot(c draw.Canvas, p *plot.Plot) {
	const longestSide = 2000
	under := func(axis *plot.Axis, length vg.Length) []int {
		pixels := make([]int, int(min(max(length.Dots(chart.PrintDPI), 1), longestSide)))
		zero, one := axis.Norm(0), axis.Norm(1)
		for i := range pixels {
			pixels[i] = int(math.Round(((float64(i)+0.5)/float64(len(pixels)) - zero) / (one - zero)))
		}
		return pixels
	}
	cols, rows := under(&p.X, c.Size().X), under(&p.Y, c.Size().Y)
	img := image.NewNRGBA(image.Rect(0, 0, len(cols), len(rows)))
	for y, row := range rows {
		for x, col := range cols {
			img.Set(x, len(rows)-1-y, g.At(col, row))
		}
	}
	c.DrawImage(c.Rectangle, img)
}
