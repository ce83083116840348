package plotting

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// maxLines is the most coefficients that Paths draws.
const maxLines = 300

// Paths draws each coefficient against the penalty, and marks where groups
// fuse, split, activate and deactivate. Its argument is a fit of package
// fusedlasso, a *Path of package onedim, graph or general, or a
// *general.LassoPath. Of more than 300 coefficients it draws an even sample,
// with the highest and lowest.
func Paths(fitOrPath any) (*Figure, error) {
	s, err := subjectOf("Paths", fitOrPath)
	if err != nil {
		return nil, err
	}
	start, err := s.at(0)
	if err != nil {
		return nil, err
	}
	knots := s.knots()
	x, logarithmic := penaltyRange(knots, s.end())
	lambdas := stops(knots, x, logarithmic, min(max(3e7/len(start), 40), 1500))
	drawn := sample(start)
	lines, err := trace(s, drawn, lambdas)
	if err != nil {
		return nil, err
	}

	y := chart.RangeOf()
	for _, line := range lines {
		y = chart.RangeOf(line.Y, []float64{y.Min, y.Max})
	}
	p := chart.NewPanel(s.penalty(), x.Padded(0.015), "Coefficient", y.Padded(0.04))
	if logarithmic {
		chart.Logarithmic(&p.X, x)
	}
	f := s.newFigure("coefficient paths", 3.8*vg.Inch, p)
	addLines(f, s, drawn, lines)
	addEvents(f, s, drawn, lines)
	if s.lambda2 > 0 {
		markLambda2(f, s.lambda2, true)
	}
	s.noteLambda1(f)
	if len(drawn) < len(start) {
		f.addNote("%d of %s are drawn, with some of their events.", len(drawn), counted(len(start), "coefficient"))
	}
	return f, nil
}

// penaltyRange returns the stretch of a path in which things happen. It is on
// a log scale if a linear one would crowd most knots against zero.
func penaltyRange(knots []float64, end float64) (r chart.Range, logarithmic bool) {
	knots = slices.DeleteFunc(slices.Clone(knots), func(k float64) bool { return !(k > 0 && k <= math.MaxFloat64) })
	if math.IsInf(end, 1) {
		end = 1
		if len(knots) > 0 {
			end = min(1.08*knots[len(knots)-1], math.MaxFloat64)
		}
	}
	if len(knots) < 8 || knots[len(knots)/2] > end/25 {
		return chart.Range{Max: end}, false
	}
	return chart.Range{Min: knots[len(knots)/25], Max: end}, true
}

// stops returns the penalties at which to read a path: an even grid and, if
// they number no more than budget, the knots, between which it is straight.
func stops(knots []float64, r chart.Range, logarithmic bool, budget int) []float64 {
	lambdas := []float64{r.Min, r.Max}
	grid := min(budget, 200)
	for i := 1; i < grid; i++ {
		t := float64(i) / float64(grid)
		if logarithmic {
			lambdas = append(lambdas, math.Pow(r.Min, 1-t)*math.Pow(r.Max, t))
		} else {
			lambdas = append(lambdas, r.At(t))
		}
	}
	if len(knots) <= budget {
		lambdas = append(lambdas, knots...)
	}
	slices.Sort(lambdas)
	return slices.DeleteFunc(slices.Compact(lambdas), func(l float64) bool { return l < r.Min || l > r.Max })
}

// sample returns the indices of at most maxLines values, in order.
func sample(values []float64) []int {
	count := len(values)
	var drawn []int
	if count > maxLines {
		const extremes = 5
		drawn = slices.Concat(greatest(values, 1, extremes), greatest(values, -1, extremes))
		count = maxLines - len(drawn)
	}
	for i := range count {
		drawn = append(drawn, i*len(values)/count)
	}
	slices.Sort(drawn)
	return slices.Compact(drawn)
}

func trace(s subject, drawn []int, lambdas []float64) ([]chart.Line, error) {
	lines, ctx := make([]chart.Line, len(drawn)), interrupt.Context()
	for _, lambda := range lambdas {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		values, err := s.at(lambda)
		if err != nil {
			return nil, err
		}
		for k, i := range drawn {
			lines[k].Add(lambda, values[i])
		}
	}
	return lines, nil
}

// addLines tells a few lines apart by a legend, more by their names, and many by a colour bar of their index.
func addLines(f *Figure, s subject, drawn []int, lines []chart.Line) {
	few := []color.Color{chart.Blue, chart.Orange, chart.Green, chart.Purple, chart.Sky}
	numbers, label := indices(s.path.Len()), "Index"
	if _, isSignal := s.path.(approximator); isSignal && s.fit != nil {
		numbers, label = s.inSolverOrder(indices(len(s.fit.Fitted()))), "Row"
	}
	scale := chart.Ordinal(label, chart.RangeOf(numbers))
	width := vg.Length(min(max(4/math.Sqrt(float64(len(lines))), 0.45), 1.2))
	for k := range lines {
		lines[k].LineStyle = chart.Stroke(scale.Colors[scale.Shade(numbers[drawn[k]])], width)
		if len(lines) <= len(few) {
			lines[k].Color = few[k]
			name := chart.Number(numbers[k])
			if s.names != nil {
				name = chart.Shorten(s.names[k], 12)
			}
			f.layout.AddKey(name, lines[k])
		}
		f.Plot().Add(unhidden(lines[k], lines[k+1:]))
	}
	switch {
	case len(lines) <= len(few):
	case s.names != nil && len(lines) <= 40:
		f.Plot().Add(lineNames(s, lines))
	default:
		f.layout.Scale = scale
	}
}

// unhidden returns line without the stretches that a later line covers, as it does once they fuse.
func unhidden(line chart.Line, later []chart.Line) chart.Line {
	shown := chart.Line{LineStyle: line.LineStyle}
	drawing := false
	for i := 1; i < len(line.X); i++ {
		covered := slices.ContainsFunc(later, func(l chart.Line) bool { return l.Y[i] == line.Y[i] && l.Y[i-1] == line.Y[i-1] })
		if !covered && !drawing {
			shown.Add(math.NaN(), 0)
			shown.Add(line.X[i-1], line.Y[i-1])
		}
		if drawing = !covered; drawing {
			shown.Add(line.X[i], line.Y[i])
		}
	}
	return shown
}

// lineNames makes room on the left, and names there the lines that start far enough apart.
func lineNames(s subject, lines []chart.Line) plot.Plotter {
	names := startLabels{}
	for k, line := range lines {
		names.y, names.text = append(names.y, line.Y[0]), append(names.text, chart.Shorten(s.names[k], 16))
	}
	names.x = lines[0].X[0]
	return names
}

type startLabels struct {
	x    float64
	y    []float64
	text []string
}

func (l startLabels) style() text.Style {
	return chart.Text(chart.SmallText, text.XRight, text.YCenter-0.08)
}

// GlyphBoxes makes gonum pad the panel for the labels.
func (l startLabels) GlyphBoxes(p *plot.Plot) []plot.GlyphBox {
	var widest vg.Length
	for _, name := range l.text {
		widest = max(widest, l.style().Width(name))
	}
	return []plot.GlyphBox{{X: p.X.Norm(l.x), Rectangle: vg.Rectangle{Min: vg.Point{X: -widest - 6}}}}
}

func (l startLabels) Plot(c draw.Canvas, p *plot.Plot) {
	taken := c.Min.Y - chart.SmallText
	for _, k := range greatest(l.y, 1, len(l.y)) {
		at := vg.Point{X: c.X(p.X.Norm(l.x)), Y: c.Y(p.Y.Norm(l.y[k]))}
		if c.Contains(at) && at.Y >= taken+0.85*chart.SmallText {
			c.FillText(l.style(), at.Sub(vg.Point{X: 3}), l.text[k])
			taken = at.Y
		}
	}
}

func addEvents(f *Figure, s subject, drawn []int, lines []chart.Line) {
	events := s.events(drawn)
	radius := vg.Length(min(max(9/math.Pow(float64(len(events)), 0.33), 1), 2.2))
	for _, kind := range []struct {
		name string
		draw.GlyphStyle
	}{
		{"fuse", draw.GlyphStyle{Color: chart.Ink, Radius: 0.75 * radius, Shape: draw.CircleGlyph{}}},
		{"deactivate", draw.GlyphStyle{Color: chart.Wine, Radius: 1.2 * radius, Shape: draw.CrossGlyph{}}},
		{"activate", draw.GlyphStyle{Color: chart.Blue, Radius: 1.2 * radius, Shape: draw.SquareGlyph{}}},
		{"split", draw.GlyphStyle{Color: chart.Vermilion, Radius: 1.4 * radius, Shape: draw.PyramidGlyph{}}},
	} {
		markers := chart.Markers{GlyphStyle: kind.GlyphStyle}
		for _, e := range events {
			if k, found := slices.BinarySearch(drawn, e.index); found && e.kind == kind.name {
				markers.X, markers.Y = append(markers.X, e.lambda), append(markers.Y, valueOn(lines[k], e.lambda))
			}
		}
		if len(markers.X) > 0 {
			f.Plot().Add(markers)
			f.layout.AddKey(kind.name, markers)
		}
	}
}

// valueOn returns the height of a line at x, or NaN beyond its ends.
func valueOn(line chart.Line, x float64) float64 {
	i, found := slices.BinarySearch(line.X, x)
	switch {
	case found:
		return line.Y[i]
	case i == 0 || i == len(line.X):
		return math.NaN()
	}
	return chart.Range{Min: line.Y[i-1], Max: line.Y[i]}.At(chart.Range{Min: line.X[i-1], Max: line.X[i]}.Fraction(x))
}
