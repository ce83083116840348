package plotting

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// Images draws a picture and its fit at each lambda2 side by side, on one
// colour scale. Its argument is a fit or a *graph.Path on graph.Grid(rows, cols).
// With no lambda2s it shows a fit's own, or three along a path.
func Images(fitOrPath any, cols int, lambda2s ...float64) (*Figure, error) {
	s, err := pictureSubject("Images", fitOrPath, cols)
	if err != nil {
		return nil, err
	}
	if len(lambda2s) >= MaxPanels {
		return nil, fmt.Errorf("plotting: %d lambda2s are too many for a picture each (at most %d)", len(lambda2s), MaxPanels-1)
	}
	if len(lambda2s) == 0 {
		lambda2s = s.tellingLambda2s()
	}
	data, err := s.data()
	if err != nil {
		return nil, err
	}
	pictures, titles := [][]float64{s.byRow(data)}, []string{"Data"}
	for _, lambda2 := range lambda2s {
		fit, err := s.at(lambda2)
		if err != nil {
			return nil, err
		}
		pictures, titles = append(pictures, s.byRow(fit)), append(titles, lambdasLabel(s.lambda1, lambda2))
	}
	f := s.newFigure("images", 0)
	addPictures(f, pictures, titles, cols, s.yLabel)
	return f, nil
}

// Pictures draws pictures of one size side by side, on one colour scale, such
// as data and the results of graph.Solve. Each is given row by row. NaN is grey.
func Pictures(cols int, pictures ...[]float64) (*Figure, error) {
	if len(pictures) == 0 || len(pictures) > MaxPanels {
		return nil, fmt.Errorf("plotting: there are %d pictures: give from 1 to %d", len(pictures), MaxPanels)
	}
	for i, picture := range pictures {
		if len(picture) != len(pictures[0]) {
			return nil, fmt.Errorf("plotting: picture %d has %d pixels, and the first has %d", i, len(picture), len(pictures[0]))
		}
	}
	if err := checkColumns(len(pictures[0]), cols); err != nil {
		return nil, err
	}
	f := newFigure("images", 0)
	addPictures(f, pictures, make([]string, len(pictures)), cols, "Value")
	return f, nil
}

func pictureSubject(function string, fitOrPath any, cols int) (subject, error) {
	s, path, err := subjectWith[*graph.Path](function, "a graph fit or path", fitOrPath)
	if err != nil {
		return s, err
	}
	pixels := len(s.byRow(indices(path.Len())))
	if g := s.fit.Graph(); g != nil {
		if width := gridColumns(g, s.fit.Rows(), pixels); width > 0 && width != cols {
			return s, fmt.Errorf("plotting: the fit is on a grid of %d columns, not %d", width, cols)
		}
	}
	return s, checkColumns(pixels, cols)
}

func checkColumns(pixels, cols int) error {
	if pixels == 0 || cols < 1 || pixels%cols != 0 {
		return fmt.Errorf("plotting: %d pixels do not make whole rows of %d columns", pixels, cols)
	}
	return nil
}

// tellingLambda2s returns a fit's lambda2, or those by which most of a path's events have passed.
func (s subject) tellingLambda2s() []float64 {
	if s.fit != nil {
		return []float64{s.lambda2}
	}
	knots := s.path.Knots()
	if len(knots) == 0 {
		return []float64{0}
	}
	return []float64{knots[len(knots)/2], knots[len(knots)*9/10], knots[len(knots)*99/100]}
}

func addPictures(f *Figure, pictures [][]float64, titles []string, cols int, label string) {
	const maxCells = 200_000 // on the page: noise does not compress
	rows, side := len(pictures[0])/cols, int(math.Sqrt(maxCells/float64(len(pictures))))
	f.layout.Scale = chart.Sequential(label, colorRange(pictures))
	if max(rows, cols) > side {
		f.addNote("Pixels are averaged in blocks, except for outliers.")
	}
	for i, p := range addPicturePanels(f, titles, rows, cols) {
		p.Add(pictureCells(pictures[i], cols, f.layout.Scale).Reduced(side, side))
	}
}

func pixelRange(n int) chart.Range { return chart.Range{Min: -0.5, Max: float64(n) - 0.5} }

func pictureCells(values []float64, cols int, scale *chart.Scale) chart.Cells {
	return chart.Cells{Values: values, Cols: cols, X: pixelRange(cols), Y: pixelRange(len(values) / cols), Scale: scale}
}

// addPicturePanels adds an empty panel for each title, and sizes the page to them.
func addPicturePanels(f *Figure, titles []string, rows, cols int) []*plot.Plot {
	const maxAcross = 4
	down := (len(titles) + maxAcross - 1) / maxAcross
	across := (len(titles) + down - 1) / down
	for i, title := range titles {
		p := chart.NewPanel("Column", pixelRange(cols), "Row", pixelRange(rows))
		p.Title.Text = title
		p.Y.Scale = plot.InvertedScale{Normalizer: p.Y.Scale}
		p.X.Tick.Marker, p.Y.Tick.Marker = chart.Ticks{About: 4, Whole: true}, chart.Ticks{About: 4, Whole: true}
		if i%across > 0 {
			chart.Hide(&p.Y)
			p.Y.Label.Text = ""
		}
		f.layout.Panels = append(f.layout.Panels, p)
	}
	f.layout.Cols, f.layout.Aspect = across, min(max(float64(rows)/float64(cols), 0.2), 4)

	const aroundPanel, longestSide = 48, 230
	besidePanels := vg.Length(100)
	if f.layout.Scale == nil {
		besidePanels = 45
	}
	width := min((pageWidth-besidePanels)/vg.Length(across)-6, longestSide/vg.Length(max(f.layout.Aspect, 1)))
	f.Width = besidePanels + (width+6)*vg.Length(across)
	f.Height = (width*vg.Length(f.layout.Aspect)+aroundPanel)*vg.Length(down) + 10 + f.layout.NoteHeight()
	return f.layout.Panels
}

// colorRange leaves out one value in a thousand at each end, so that an outlier does not wash out the rest.
func colorRange(lists [][]float64) chart.Range {
	r := chart.RangeOf()
	for _, values := range lists {
		bulk := chart.Bulk(values, 0.001)
		r.Include(bulk.Min)
		r.Include(bulk.Max)
	}
	return r
}
