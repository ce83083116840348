package plotting

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// maxFusions is the most fusions that Tree draws.
const maxFusions = 500

// Tree draws a 1-D path as a dendrogram: two neighbouring groups join at the
// height of the lambda2 that fuses them, so a cut at any height gives the
// segments there. Its argument is a 1-D fit or a *onedim.Path. Of a long path
// it draws the last 500 fusions, whose leaves are segments.
func Tree(fitOrPath any) (*Figure, error) {
	s, path, err := subjectWith[*onedim.Path]("Tree", "a 1-D fit or path", fitOrPath)
	if err != nil {
		return nil, err
	}
	times, x := path.FuseTimes(), s.positions()
	boundaries := greatest(times, 1, maxFusions)
	heights := make([]float64, len(boundaries))
	for k, b := range boundaries {
		heights[k] = times[b]
	}
	y, logarithmic := penaltyRange(heights, math.Inf(1))
	if len(boundaries) < len(times) { // below this the tree has branches that are not drawn
		y.Min = max(y.Min, min(heights[0], y.Max/2))
	}
	p := chart.NewPanel(s.xLabel, chart.RangeOf(x).Padded(0.015), lambda2Label, y)
	p.X.Tick.Marker = positionTicks(x, s.fit.Dated())
	if logarithmic {
		chart.Logarithmic(&p.Y, y)
	}
	slices.Sort(boundaries)
	tree := dendrogram(x, times, boundaries, p.Y.Min, p.Y.Max)
	tree.LineStyle = chart.Stroke(chart.Blue, vg.Length(min(max(8/math.Sqrt(float64(len(boundaries))), 0.45), 1.1)))
	p.Add(tree)

	f := s.newFigure("fusion tree", 3.4*vg.Inch, p)
	if s.lambda2 > 0 {
		markLambda2(f, s.lambda2, false)
	}
	if len(boundaries) < len(times) {
		f.addNote("The last %d of %s are drawn.", len(boundaries), counted(len(times), "fusion"))
	}
	return f, nil
}

// dendrogram joins the runs of x between the given boundaries, in one pass from the left.
func dendrogram(x, times []float64, boundaries []int, floor, ceiling float64) chart.Line {
	type branch struct {
		x, height float64
		joinsAt   float64 // with its neighbour on the right
	}
	var lines chart.Line
	var waiting []branch
	start := 0
	for _, end := range append(boundaries, len(x)-1) {
		right := branch{x[start]/2 + x[end]/2, floor, ceiling}
		if end < len(times) {
			right.joinsAt = min(max(times[end], floor), ceiling)
		}
		for len(waiting) > 0 && waiting[len(waiting)-1].joinsAt <= right.joinsAt {
			left := waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
			lines.Add(left.x, left.height)
			lines.Add(left.x, left.joinsAt)
			lines.AddPiece(right.x, left.joinsAt, right.x, right.height)
			right.x, right.height = left.x/2+right.x/2, left.joinsAt
		}
		waiting, start = append(waiting, right), end+1
	}
	root := waiting[0]
	lines.AddPiece(root.x, root.height, root.x, ceiling)
	return lines
}
