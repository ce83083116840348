package plotting

import (
	"errors"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// Fit draws the data with their fit, in the way that suits the model:
//
//   - a series as points and a line of steps or slopes, with any p-values;
//   - a graph fit as two graphs coloured by value, or two pictures if the graph is a grid;
//   - clusters as the levels or values in rising order;
//   - a regression as its coefficients, beside the observed against the fitted values.
func Fit(fit *fusedlasso.Fit) (*Figure, error) {
	s := fitSubject(fit)
	switch fit.Model() {
	case "series", "trend":
		return seriesFit(s)
	case "graph":
		return graphFit(s)
	case "clusters":
		return clusterFit(s)
	case "regression":
		return regressionFit(s), nil
	}
	return nil, errors.New("plotting: Fit needs a fit, and got nil or an empty one: did the call that made it fail?")
}

func (s subject) fitLabel() string {
	switch {
	case !s.fit.Refitted():
		return "fit at " + lambdasLabel(s.lambda1, s.lambda2)
	case s.lambda1 > 0:
		return "chosen segments, shrunk by " + lambda1Label + " = " + chart.Number(s.lambda1)
	case s.fit.Degree() > 0:
		return "chosen pieces, unshrunk"
	}
	return "chosen segments, unshrunk"
}

func graphFit(s subject) (*Figure, error) {
	g := s.fit.Graph()
	if g == nil {
		return nil, option.Errorf("plotting: this fit was loaded without its graph: give its data and edges too, with %v", option.Name("LoadPath"))
	}
	if cols := gridColumns(g, s.fit.Rows(), len(s.fit.Fitted())); cols > 0 {
		f := s.newFigure("images", 0)
		addPictures(f, [][]float64{s.byRow(s.inSolverOrder(s.fit.Observed())), s.fit.Fitted()}, []string{"Data", lambdasLabel(s.lambda1, s.lambda2)}, cols, s.yLabel)
		return f, nil
	}
	values := [][]float64{s.inSolverOrder(s.fit.Observed()), s.inSolverOrder(s.fit.Fitted())}
	f, err := graphFigure(s, g, values, nil)
	if err != nil {
		return nil, err
	}
	f.layout.Panels[0].Title.Text, f.layout.Panels[1].Title.Text = "Data", lambdasLabel(s.lambda1, s.lambda2)
	return f, nil
}

// gridColumns returns the width of the grid of pixels that g is, or 0. Node i
// is pixel rows[i]; where pixels are missing, a few edges may bridge them.
func gridColumns(g *graph.Graph, rows []int, pixels int) int {
	edges, gaps := g.Edges(), map[int]int{}
	for _, e := range edges {
		gaps[max(rows[e[1]]-rows[e[0]], rows[e[0]]-rows[e[1]])]++
	}
	for cols, down := range gaps {
		if cols < 3 || pixels%cols != 0 || pixels/cols < 3 {
			continue
		}
		missing, whole := pixels-len(rows), 2*pixels-cols-pixels/cols
		if regular := gaps[1] + down; 2*down > len(rows) && regular <= whole && regular >= whole-4*missing && len(edges)-regular <= missing {
			return cols
		}
	}
	return 0
}

func regressionFit(s subject) *Figure {
	sizes, _ := s.fit.Segments().Floats("size")
	values := s.fit.Values()[:int(floats.Sum(sizes))] // covariates are in no segment, and have other units
	x := indices(len(values))
	p := chart.NewPanel("Predictor", chart.Range{Min: -0.5, Max: float64(len(x)) - 0.5}, "Coefficient", chart.RangeOf(values, []float64{0}).Padded(0.05))
	p.X.Tick.Marker = nameTicks(s.names[:len(values)])
	line := steps(x, values)
	p.Add(chart.Rule{LineStyle: chart.Stroke(chart.Grey, 0.4)}, line)
	if len(values) <= 60 {
		p.Add(chart.Dots{X: x, Y: values, Radius: 1.8, Colors: color.Palette{line.Color}})
	}
	f := s.newFigure("regression", 3.1*vg.Inch, p)
	f.layout.AddKey(s.fitLabel(), line)

	observed, fitted := s.fit.Observed(), s.fit.Fitted()
	if r := chart.RangeOf(observed, fitted); !r.Empty() {
		r = r.Padded(0.05)
		q := chart.NewPanel("Fitted "+s.yLabel, r, "Observed "+s.yLabel, r)
		q.X.Tick.Marker = q.Y.Tick.Marker
		q.Add(greyDots(fitted, observed), chart.Line{X: []float64{r.Min, r.Max}, Y: []float64{r.Min, r.Max}, LineStyle: chart.Dashed(chart.Ink)})
		f.layout.Panels, f.layout.Cols = append(f.layout.Panels, q), 2
	}
	return f
}

// nameTicks names as many evenly spaced predictors as fit under half a page.
func nameTicks(predictors []string) plot.Ticker {
	const longestName, lettersAcross = 14, 44
	names, longest := make([]string, len(predictors)), 0
	for i, name := range predictors {
		names[i] = chart.Shorten(name, longestName)
		longest = max(longest, len([]rune(names[i])))
	}
	return plot.TickerFunc(func(lo, hi float64) []plot.Tick {
		ticks := chart.Ticks{About: lettersAcross / (longest + 1), Whole: true}.Ticks(lo, hi)
		ticks = slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value < 0 || t.Value >= float64(len(names)) })
		for i, tick := range ticks {
			ticks[i].Label = names[int(tick.Value)]
		}
		return ticks
	})
}
