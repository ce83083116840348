package plotting

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

const (
	fitWidth  = 1.4
	maxRisers = 400 // more would merge into a wall that hides the levels
)

// Series draws y as points against its index, and fitted as a line of steps.
// Either may be nil. Values that are NaN or infinite are left out.
func Series(y, fitted []float64) (*Figure, error) {
	if len(y) > 0 && len(fitted) > 0 && len(y) != len(fitted) {
		return nil, fmt.Errorf("plotting: there are %d fitted values for %d observations", len(fitted), len(y))
	}
	return series{x: indices(max(len(y), len(fitted))), y: y, fitted: fitted, xLabel: "Index", yLabel: "Value", fitLabel: "fit"}.figure()
}

// A series is data and their fit, in order of x.
type series struct {
	x, y, fitted             []float64
	xLabel, yLabel, fitLabel string
	dated, sloped            bool
}

func (s series) figure() (*Figure, error) {
	y := chart.RangeOf(s.y, s.fitted)
	if y.Empty() {
		return nil, errors.New("plotting: there are no finite values to draw")
	}
	p := chart.NewPanel(s.xLabel, chart.RangeOf(s.x).Padded(0.015), s.yLabel, y.Padded(0.05))
	p.X.Tick.Marker = positionTicks(s.x, s.dated)
	f := newFigure("data and fit", 2.9*vg.Inch, p)
	if len(s.y) > 0 {
		dots := greyDots(s.x, slices.Clone(s.y))
		p.Add(dots)
		f.layout.AddKey("data", dots)
	}
	if len(s.fitted) > 0 {
		line := steps(s.x, s.fitted)
		if s.sloped {
			line.X, line.Y = s.x, s.fitted
		}
		if !s.sloped && (len(line.X) > 2*maxRisers || len(line.X) == 2) {
			p.Add(levelsOf(line))
		} else {
			p.Add(line)
		}
		f.layout.AddKey(s.fitLabel, line)
	}
	return f, nil
}

func positionTicks(x []float64, dated bool) plot.Ticker {
	if dated {
		return chart.DateTicks{}
	}
	return chart.Ticks{About: 8, Whole: !slices.ContainsFunc(x, func(x float64) bool { return x != math.Trunc(x) })}
}

func greyDots(x, y []float64) chart.Dots {
	return chart.Dots{X: x, Y: y, Radius: chart.DotRadius(len(y)), Colors: color.Palette{chart.Grey}}
}

// steps returns a line through the finite values that changes level halfway between them.
func steps(x, values []float64) chart.Line {
	line, last := chart.Line{LineStyle: chart.Stroke(chart.Vermilion, fitWidth)}, -1
	for i, v := range values {
		switch {
		case !validate.IsFinite(v):
			continue
		case last < 0:
			line.Add(x[i], v)
		case v != values[last]:
			line.Add(x[last]/2+x[i]/2, values[last])
			line.Add(x[last]/2+x[i]/2, v)
		}
		last = i
	}
	if last >= 0 {
		line.Add(x[last], values[last])
	}
	return line
}

// levelsOf returns the flat parts of a line of steps.
func levelsOf(line chart.Line) chart.Levels {
	levels := chart.Levels{Colors: color.Palette{line.Color}, Width: line.Width}
	for i := 0; i < len(line.X); i += 2 {
		levels.Add(line.X[i], line.X[i+1], line.Y[i], 0)
	}
	return levels
}

// indices returns 0, 1, ..., n-1.
func indices(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(i)
	}
	return x
}

// greatest returns the indices of the k greatest of sign*values, least first, in O(n log k).
func greatest(values []float64, sign float64, k int) []int {
	var kept []int
	floor := math.Inf(-1)
	trim := func() {
		slices.SortFunc(kept, func(a, b int) int { return cmp.Or(cmp.Compare(sign*values[a], sign*values[b]), b-a) })
		if len(kept) > k {
			kept = slices.Delete(kept, 0, len(kept)-k)
			floor = sign * values[kept[0]]
		}
	}
	for i, v := range values {
		if sign*v > floor {
			if kept = append(kept, i); len(kept) > 2*k {
				trim()
			}
		}
	}
	trim()
	return kept
}
