package plotting

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/plotting/internal/chart"
	"github.com/fusepath/fusepath/plotting/internal/netlayout"
)

const (
	maxEdges      = 4000 // beyond this they hide under the nodes
	maxNamedNodes = 60
)

// Graph draws g with each node coloured by its value; NaN is grey. Node i lies
// at (points[i][0], points[i][1]). With nil points, nodes are placed so that
// their distances follow those along the edges.
func Graph(g *graph.Graph, values []float64, points [][]float64) (*Figure, error) {
	return graphFigure(subject{yLabel: "Value"}, g, [][]float64{values}, points)
}

// graphFigure has a panel for each list of values.
func graphFigure(s subject, g *graph.Graph, values [][]float64, points [][]float64) (*Figure, error) {
	if err := g.Err(); err != nil {
		return nil, fmt.Errorf("plotting: %w", err)
	}
	if len(values[0]) != g.Len() || g.Len() == 0 {
		return nil, fmt.Errorf("plotting: there are %d values for %d nodes", len(values[0]), g.Len())
	}
	edges := g.Edges()
	x, y, err := nodePositions(g.Len(), edges, points)
	if err != nil {
		return nil, err
	}
	f := s.newFigure("graph", 0)
	f.layout.Scale, f.layout.Cols = chart.Sequential(s.yLabel, colorRange(values)), len(values)
	lines := chart.Line{LineStyle: chart.Stroke(chart.Grey, 0.5)}
	if len(edges)*len(values) > maxEdges {
		f.addNote("The %s are too many to draw.", counted(len(edges), "edge"))
		edges = nil
	}
	for _, e := range edges {
		lines.AddPiece(x[e[0]], y[e[0]], x[e[1]], y[e[1]])
	}
	width := min(310, (pageWidth-70)/vg.Length(len(values)))
	radius := min(max(width/7/vg.Length(math.Sqrt(float64(len(x)))), 1.1), 5)
	for _, v := range values {
		var p *plot.Plot
		p, f.layout.Aspect = mapPanel(chart.RangeOf(x), chart.RangeOf(y), points != nil)
		p.Add(lines, nodeDots(x, y, v, f.layout.Scale, radius))
		if s.names != nil && g.Len() <= maxNamedNodes {
			p.Add(nodeNames(x, y, s.names, radius))
		}
		f.layout.Panels = append(f.layout.Panels, p)
	}
	f.Width, f.Height = width*vg.Length(len(values))+70, width*vg.Length(f.layout.Aspect)+28+f.layout.NoteHeight()
	return f, nil
}

func nodePositions(n int, edges [][2]int, points [][]float64) (x, y []float64, err error) {
	if points == nil {
		x, y = netlayout.Place(n, edges)
		return x, y, nil
	}
	if len(points) != n {
		return nil, nil, fmt.Errorf("plotting: there are %d points for %d nodes", len(points), n)
	}
	for i, point := range points {
		if len(point) < 2 || !validate.IsFinite(point[0]) || !validate.IsFinite(point[1]) {
			return nil, nil, fmt.Errorf("plotting: points[%d] is %v: a point needs two finite coordinates", i, point)
		}
		x, y = append(x, point[0]), append(y, point[1])
	}
	return x, y, nil
}

// mapPanel returns a panel, and the shape that gives both axes one scale as far as a page allows.
func mapPanel(x, y chart.Range, withAxes bool) (p *plot.Plot, aspect float64) {
	x, y = x.Padded(0.1), y.Padded(0.1)
	p = chart.NewPanel("x", x, "y", y)
	if !withAxes {
		p.X.Label.Text, p.Y.Label.Text = "", ""
		chart.Hide(&p.X)
		chart.Hide(&p.Y)
		p.Add(plotterFunc(func(c draw.Canvas, _ *plot.Plot) {
			c.SetLineStyle(chart.Stroke(chart.LightGrey, 0.5))
			c.Stroke(c.Path())
		}))
	}
	return p, min(max((y.Max/2-y.Min/2)/(x.Max/2-x.Min/2), 0.4), 1.2)
}

// nodeDots puts outliers and the rarest colours last, so that in a crowd they are on top.
func nodeDots(x, y, values []float64, scale *chart.Scale, radius vg.Length) chart.Dots {
	colors := append(slices.Clone(scale.Colors), color.Color(chart.LightGrey))
	shades := make([]uint8, len(values))
	for i, v := range values {
		shades[i] = uint8(scale.Shade(v))
		if math.IsNaN(v) {
			shades[i] = chart.Shades
		}
	}
	counts := make([]int, len(colors))
	for _, shade := range shades {
		counts[shade]++
	}
	dots := chart.Dots{Colors: colors, Radius: radius}
	const cells = 240 // across the graph; a crowd of common colours gets one dot in each
	xs, ys, taken := chart.RangeOf(x).Padded(0.01), chart.RangeOf(y).Padded(0.01), make([]bool, (cells+1)*(cells+1))
	for _, rare := range []bool{false, true} {
		for i, shade := range shades {
			cell := int(xs.Fraction(x[i])*cells)*(cells+1) + int(ys.Fraction(y[i])*cells)
			if rare != (counts[shade] <= len(shades)/20_000 || math.Abs(scale.Fraction(values[i])-0.5) > 0.6) || !rare && taken[cell] && len(x) > cells*cells {
				continue
			}
			taken[cell] = true
			dots.X, dots.Y, dots.Shades = append(dots.X, x[i]), append(dots.Y, y[i]), append(dots.Shades, shade)
		}
	}
	return dots
}

func nodeNames(x, y []float64, names []string, radius vg.Length) plotterFunc {
	return func(c draw.Canvas, p *plot.Plot) {
		for i, name := range names {
			if at := (vg.Point{X: c.X(p.X.Norm(x[i])), Y: c.Y(p.Y.Norm(y[i]))}); c.Contains(at) {
				c.FillText(chart.Text(chart.SmallText, text.XCenter, text.YBottom), at.Add(vg.Point{Y: radius + 1}), chart.Shorten(name, 16))
			}
		}
	}
}
