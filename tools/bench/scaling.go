package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/internal/atomicfile"
)

type scalingCommand struct {
	Out    string `arg:"" help:"The picture: a .png, .svg or .pdf file."`
	Points int    `default:"10000000" help:"Leave out inputs with more points than this."`
}

// A series is one line of the scaling plot.
type series struct {
	name  string
	work  work
	input func(size int) input
	sizes []int
}

var scalingSeries = []series{
	{"1-D path", chainPath, signalOf, []int{1e3, 1e4, 1e5, 1e6, 1e7}},
	{"Picture: path to 0.5 and 50 solutions", picturePathAndFifty, pictureOf, []int{32, 50, 100, 200, 316}},
	{"Picture: Solve at 0.3", pictureSolve, pictureOf, []int{32, 128, 512, 1024, 2048}},
	{"Regression path, n = 2p", regressionPath(0), func(p int) input { return regressionOf(2*p, p) }, []int{25, 100, 250, 500, 1000, 2000}},
}

// Run draws the plot, and prints its figures as a table.
func (c *scalingCommand) Run(ctx context.Context, out io.Writer) error {
	if c.Points < 10_000 {
		return errors.New("--points must be at least 10000")
	}
	format := strings.TrimPrefix(filepath.Ext(c.Out), ".")
	page, err := draw.NewFormattedCanvas(7*vg.Inch, 4.5*vg.Inch, format)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Out, err)
	}
	fmt.Fprintf(out, "%s\n\n", machine())
	printHeader(out, "Work", "Input", "Seconds")
	var curves []plotter.XYs
	for _, s := range scalingSeries {
		curve, err := c.measure(ctx, s, out)
		if err != nil {
			return err
		}
		curves = append(curves, curve)
	}
	figure, err := scalingPlot(curves)
	if err != nil {
		return err
	}
	figure.Draw(draw.Crop(draw.New(page), 6, -12, 6, -6))
	return atomicfile.Write(c.Out, func(w io.Writer) error {
		_, err := page.WriteTo(w)
		return err
	})
}

func (c *scalingCommand) measure(ctx context.Context, s series, out io.Writer) (plotter.XYs, error) {
	var curve plotter.XYs
	for _, size := range s.sizes {
		in := s.input(size)
		if in.points > c.Points {
			break
		}
		got, err := solverRow(s.name, in, s.work).measure(ctx, "")
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, err)
		}
		printRow(out, s.name, in.name, digits(got.Seconds))
		curve = append(curve, plotter.XY{X: float64(in.points), Y: got.Seconds})
	}
	return curve, nil
}

func scalingPlot(curves []plotter.XYs) (*plot.Plot, error) {
	figure := plot.New()
	figure.X.Label.Text, figure.Y.Label.Text = "Points, pixels or entries of X", "Seconds"
	for _, axis := range []*plot.Axis{&figure.X, &figure.Y} {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	}
	figure.Legend.YOffs, figure.Legend.Padding = 6, 2
	var lines []any
	for i, curve := range curves {
		lines = append(lines, scalingSeries[i].name, curve)
	}
	return figure, plotutil.AddLinePoints(figure, lines...)
}
