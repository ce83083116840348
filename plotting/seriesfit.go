package plotting

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

const (
	maxMarkedBends   = 60
	maxPValues       = 20 // more would overlap
	pValueLines      = 4
	maxJointPanels   = 8
	maxNamedClusters = 30
)

func seriesFit(s subject) (*Figure, error) {
	x, fitted := s.positions(), s.inSolverOrder(s.fit.Fitted())
	f, err := series{x, s.inSolverOrder(s.fit.Observed()), fitted, s.xLabel, s.yLabel, s.fitLabel(), s.fit.Dated(), s.fit.Degree() > 0}.figure()
	if err != nil {
		return nil, err
	}
	segments := s.fit.Segments()
	if segments.Nrow() > maxMarkedBends {
		return f, nil
	}
	sizes, _ := segments.Floats("size")
	pValues, _ := segments.Floats("p_value")
	bends := chart.Dots{Radius: 2.2, Colors: color.Palette{chart.Vermilion}}
	var places []float64
	start := 0
	for _, size := range sizes[:len(sizes)-1] {
		start += int(size)
		bends.X, bends.Y, places = append(bends.X, x[start]), append(bends.Y, fitted[start]), append(places, x[start-1]/2+x[start]/2)
	}
	if s.fit.Degree() > 0 {
		f.Plot().Add(bends)
	}
	if s.fit.Sloped() {
		lines := segmentLines(x, s.inSolverOrder(s.fit.Observed()), sizes)
		f.Plot().Add(lines)
		f.layout.AddKey("trend within each", lines)
	}
	if len(pValues) > 1 && len(places) <= maxPValues {
		p := f.Plot()
		p.Y.Max += 0.08 * float64(min(len(places), pValueLines)) * (p.Y.Max - p.Y.Min)
		p.Add(pValueLabels(places, pValues[1:]))
		f.addNote("The p-values allow for the boundaries having been chosen from these data.")
	}
	return f, nil
}

// segmentLines returns the least-squares line of each segment.
func segmentLines(x, y, sizes []float64) chart.Line {
	lines := chart.Line{LineStyle: chart.Dashed(chart.Blue)}
	lines.Width = fitWidth
	for _, size := range sizes {
		n := int(size)
		level, slope := stat.LinearRegression(x[:n], y[:n], nil, false)
		lines.AddPiece(x[0], level+slope*x[0], x[n-1], level+slope*x[n-1])
		x, y = x[n:], y[n:]
	}
	return lines
}

// pValueLabels writes each along the top, on the highest line that has room.
func pValueLabels(x, pValues []float64) plotterFunc {
	return func(c draw.Canvas, p *plot.Plot) {
		style, taken := chart.Text(chart.SmallText, text.XCenter, text.YTop), make([]vg.Length, pValueLines)
		for k, pValue := range pValues {
			label := fmt.Sprintf("p = %.2g", pValue)
			if pValue < 0.001 {
				label = "p < 0.001"
			}
			at, half := c.X(p.X.Norm(x[k])), style.Width(label)/2+1
			line := slices.IndexFunc(taken, func(end vg.Length) bool { return end <= at-half })
			if line < 0 {
				line = slices.Index(taken, slices.Min(taken))
			}
			taken[line] = at + half
			c.FillText(style, vg.Point{X: at, Y: c.Max.Y - vg.Length(line)*1.1*chart.SmallText}, label)
		}
	}
}

// clusterFit draws the coefficients in the order of their data.
func clusterFit(s subject) (*Figure, error) {
	unfused, err := s.fit.At(0, 0)
	if err != nil {
		return nil, err
	}
	means, values := unfused.Values(), s.fit.Values()
	order := make([]int, len(means))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(means[a], means[b]) })
	sorted := series{x: indices(len(order)), xLabel: "Rank", yLabel: s.yLabel, fitLabel: s.fitLabel()}
	var ticks plot.ConstantTicks
	for rank, i := range order {
		sorted.y, sorted.fitted = append(sorted.y, means[i]), append(sorted.fitted, values[i])
		if s.names != nil && len(order) <= maxNamedClusters {
			ticks = append(ticks, plot.Tick{Value: float64(rank), Label: chart.Shorten(s.names[i], 16)})
		}
	}
	f, err := sorted.figure()
	if err != nil {
		return nil, err
	}
	if s.names != nil {
		f.layout.Keys[0].Label = "mean of a level"
	}
	if p := f.Plot(); ticks != nil {
		p.X.Label.Text, p.X.Tick.Marker, p.X.Min, p.X.Max = "", ticks, -0.5, float64(len(order))-0.5
		if len(order) > 6 {
			p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/4, text.XRight, text.YTop
		}
	}
	return f, nil
}

// Joint draws the columns of a joint fit one above another, or the first eight of them.
func Joint(fit *fusedlasso.JointFit) (*Figure, error) {
	columns := fit.Columns()
	if len(columns) == 0 {
		return nil, errors.New("plotting: Joint needs a joint fit, and got nil or an empty one: did the call that made it fail?")
	}
	drawn := columns[:min(len(columns), maxJointPanels)]
	f, x := newFigure("joint fit", vg.Length(len(drawn))*1.05*vg.Inch+0.9*vg.Inch), chart.RangeOf()
	for _, name := range drawn {
		column, err := fit.Column(name)
		if err != nil {
			return nil, err
		}
		one, err := Fit(column)
		if err != nil {
			return nil, err
		}
		one.Plot().Y.Label.Text = chart.Shorten(name, 14)
		x.Include(one.Plot().X.Min)
		x.Include(one.Plot().X.Max)
		f.layout.Panels, f.layout.Keys = append(f.layout.Panels, one.Plot()), one.layout.Keys
	}
	for k, p := range f.layout.Panels {
		if p.X.Min, p.X.Max = x.Min, x.Max; k < len(drawn)-1 {
			p.X.Label.Text = ""
			chart.Hide(&p.X)
		}
	}
	if len(drawn) < len(columns) {
		f.addNote("%d of %s are drawn.", len(drawn), counted(len(columns), "column"))
	}
	return f, nil
}
