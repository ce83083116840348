package plotting

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"image/color"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// An explorer holds its whole path, which must fit in a notebook.
const (
	maxExploredPoints = 200_000
	maxExploredPixels = 128 * 128
)

// Explore returns an explorer of a 1-D fit or a *onedim.Path of up to 200,000
// points. The sliders start at a fit's lambdas, or at a path's choice by BIC.
func Explore(fitOrPath any) (*Explorer, error) {
	s, path, err := subjectWith[*onedim.Path]("Explore", "a 1-D fit or path (for a picture, use ExploreImage)", fitOrPath)
	if err != nil {
		return nil, err
	}
	if path.Len() > maxExploredPoints {
		return nil, fmt.Errorf("plotting: %d points are too many to explore in a browser (at most %d): fit a part of them, or use Fit",
			path.Len(), maxExploredPoints)
	}
	if choice, err := path.ChooseBIC(); s.fit == nil && err == nil {
		s.lambda2 = choice.Lambda2
	}
	e, y, fitted, err := newExplorer(s)
	if err != nil {
		return nil, err
	}
	x := s.positions()
	if e.still, err = (series{x, y, fitted, s.xLabel, s.yLabel, "fit", s.fit.Dated(), false}).figure(); err != nil {
		return nil, err
	}
	p := e.still.Plot()
	if length := p.Y.Max - p.Y.Min; p.Y.Min < length && -p.Y.Max < length { // lambda1 pulls the fit to zero
		reach := chart.RangeOf(y, []float64{0}).Padded(0.05)
		p.Y.Min, p.Y.Max = reach.Min, reach.Max
	}
	p.X.Padding, p.Y.Padding = 1.5, 1.5 // keeps the canvas off the axes
	across := make([]float32, len(x))
	for i := range x {
		across[i] = float32(p.X.Norm(x[i]))
	}
	e.spec.Chain = &chainSpec{packed(across), packed(y), packed(path.Weights()), packed(path.FuseTimes()), float64(chart.DotRadius(len(y)) / pageWidth)}
	e.spec.Range, e.spec.Colors = [2]float64{p.Y.Min, p.Y.Max}, cssColors(chart.Grey, chart.Vermilion)
	return e, nil
}

// ExploreImage returns an explorer of a fit or a *graph.Path on
// graph.Grid(rows, cols), of up to 16,384 pixels (128 x 128).
func ExploreImage(fitOrPath any, cols int) (*Explorer, error) {
	s, err := pictureSubject("ExploreImage", fitOrPath, cols)
	if err != nil {
		return nil, err
	}
	path := s.path.(*graph.Path)
	if path.Len() > maxExploredPixels {
		return nil, fmt.Errorf("plotting: %d pixels are too many to explore in a browser (at most %d): crop the picture, or use Images",
			path.Len(), maxExploredPixels)
	}
	telling := s.tellingLambda2s()
	s.lambda2 = telling[len(telling)-1]
	e, y, fitted, err := newExplorer(s)
	if err != nil {
		return nil, err
	}
	if e.spec.Picture, err = newPictureSpec(path, s.byRow(indices(path.Len())), cols); err != nil {
		return nil, err
	}
	e.still = s.newFigure("images", 0)
	addPictures(e.still, [][]float64{s.byRow(y), s.byRow(fitted)}, []string{"Data", "Fit"}, cols, s.yLabel)
	scale := e.still.layout.Scale
	e.spec.Range, e.spec.Colors = [2]float64{scale.Min, scale.Max}, cssColors(scale.Colors...)
	return e, nil
}

// newExplorer sets the sliders, and returns the data and the fit at which they start.
func newExplorer(s subject) (e *Explorer, y, fitted []float64, err error) {
	if y, err = s.data(); err != nil {
		return nil, nil, nil, err
	}
	if fitted, err = s.at(s.lambda2); err != nil {
		return nil, nil, nil, err
	}
	values := chart.RangeOf(y)
	lambda2s, _ := penaltyRange(s.path.Knots(), s.end())
	e = &Explorer{}
	e.spec.Lambda1 = slider{Value: s.lambda1, High: max(values.Max, -values.Min, s.lambda1)}
	e.spec.Lambda2 = slider{Value: s.lambda2, Low: lambda2s.Min, High: max(lambda2s.Max, s.lambda2)}
	return e, y, fitted, nil
}

// chainSpec is Chain in explorer.js.
type chainSpec struct {
	X         string  `json:"x"`
	Y         string  `json:"y"`
	Weights   string  `json:"weights"`
	FuseTimes string  `json:"fuseTimes"`
	Radius    float64 `json:"radius"`
}

// pictureSpec is Picture in explorer.js.
type pictureSpec struct {
	Cols     int    `json:"cols"`
	Lambda2s string `json:"lambda2s"`
	Values   string `json:"values"`
	Next     string `json:"next"`
	Routes   string `json:"routes"`
}

// newPictureSpec takes the node of each pixel, or NaN for one that is missing.
func newPictureSpec(path *graph.Path, nodes []float64, cols int) (*pictureSpec, error) {
	c, ctx := corners{index: map[[2]float64]int32{}}, interrupt.Context()
	for _, node := range nodes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if math.IsNaN(node) {
			c.addRoute([]float64{0}, []float64{node})
			continue
		}
		lambda2s, values, err := path.Trajectory(int(node))
		if err != nil {
			return nil, err
		}
		c.addRoute(lambda2s, values)
	}
	return &pictureSpec{cols, packed(c.lambda2s), packed(c.values), packed(c.next), packed(c.routes)}, nil
}

// corners stores trajectories so that what a group shares is held once: their
// size is then that of the path, where side by side it would be its square.
type corners struct {
	lambda2s, values []float64
	next, routes     []int32
	index            map[[2]float64]int32
}

const noCorner = -1

func (c *corners) addRoute(lambda2s, values []float64) {
	at := c.find(lambda2s[0], values[0])
	c.routes = append(c.routes, at)
	for i, lambda2 := range lambda2s {
		if lambda2 <= c.lambda2s[at] || math.IsInf(lambda2, 1) {
			continue
		}
		to := c.next[at]
		if to == noCorner {
			to = c.find(lambda2, values[i])
			c.next[at] = to
		} else if c.lambda2s[to] != lambda2 || c.values[to] != values[i] {
			to = c.find(lambda2, values[i])
			c.routes = append(c.routes, at, to)
		}
		at = to
	}
	if c.next[at] == noCorner { // a corner that leads to itself is an end
		c.next[at] = at
	} else if c.next[at] != at {
		c.routes = append(c.routes, at, at)
	}
	c.routes = append(c.routes, noCorner)
}

func (c *corners) find(lambda2, value float64) int32 {
	i, found := c.index[[2]float64{lambda2, value}]
	if !found {
		i = int32(len(c.next))
		c.index[[2]float64{lambda2, value}] = i
		c.lambda2s, c.values, c.next = append(c.lambda2s, lambda2), append(c.values, value), append(c.next, noCorner)
	}
	return i
}

func packed[T int32 | float32 | float64](values []T) string {
	raw, _ := binary.Append(nil, binary.LittleEndian, values) // fails only for other types
	return base64.StdEncoding.EncodeToString(raw)
}

func cssColors(colors ...color.Color) []string {
	var names []string
	for _, c := range colors {
		r, g, b, _ := c.RGBA()
		names = append(names, fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8))
	}
	return names
}
