package plotting

import (
	"errors"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// Curve draws the BIC, SURE or cross-validation error against lambda2, and
// marks the choice. Its argument is a fit whose lambda2 came from the data, a
// Choice of package onedim, graph or general, or a *general.CV.
func Curve(fitOrChoice any) (*Figure, error) {
	if isNil(fitOrChoice) {
		return nil, errors.New("plotting: Curve needs a fit, a Choice or a CV, and got nil: did the call that made it fail?")
	}
	switch c := fitOrChoice.(type) {
	case *fusedlasso.Fit:
		return fitCurve(c)
	case *fusedlasso.Curve:
		return criterionCurve(subject{}, c.Criterion, c.Lambda2, c.Lambda2s, c.Scores)
	case onedim.Choice:
		return criterionCurve(subject{}, c.Criterion, c.Lambda2, c.Lambda2s, c.Scores)
	case graph.Choice:
		return criterionCurve(subject{}, c.Criterion, c.Lambda2, c.Lambda2s, c.Scores)
	case general.Choice:
		return criterionCurve(subject{}, c.Criterion, c.Lambda2, c.Lambda2s, c.Scores)
	case *general.CV:
		return cvCurve(c)
	}
	return nil, fmt.Errorf("plotting: Curve needs a fit, a Choice or a CV, and got %T", fitOrChoice)
}

func fitCurve(fit *fusedlasso.Fit) (*Figure, error) {
	if cv := fit.CV(); cv != nil {
		return cvCurve(cv)
	}
	if c := fit.Curve(); c != nil {
		return criterionCurve(fitSubject(fit), c.Criterion, c.Lambda2, c.Lambda2s, c.Scores)
	}
	return nil, errors.New("plotting: this fit has no curve, as its lambda2 was given, or was not chosen along a path")
}

func criterionCurve(s subject, criterion string, chosen float64, lambda2s, scores []float64) (*Figure, error) {
	if len(scores) != len(lambda2s) || chart.RangeOf(scores).Empty() {
		return nil, fmt.Errorf("plotting: there is no curve to draw: %d scores for %d lambda2s, of which one must be finite", len(scores), len(lambda2s))
	}
	p := curvePanel(criterion, lambda2s, chosen)
	line := curveLine(p, lambda2s, scores, chart.Stroke(chart.Blue, 1.2))
	p.Add(line)
	if len(scores) <= 40 {
		p.Add(chart.Dots{X: line.X, Y: line.Y, Radius: 1.8, Colors: color.Palette{chart.Blue}})
	}
	f := s.newFigure(criterion+" curve", 3.2*vg.Inch, p)
	f.Width = 5.2 * vg.Inch
	frameValley(p, line, line.Y)
	markLambda2(f, chosen, true)
	return f, nil
}

// curvePanel has a log axis if the candidates span decades.
func curvePanel(label string, lambda2s []float64, chosen float64) *plot.Plot {
	positive := slices.DeleteFunc(slices.Clone(lambda2s), func(l float64) bool { return !(l > 0) })
	p := chart.NewPanel(lambda2Label, chart.RangeOf(lambda2s).Padded(0.02), label, chart.Range{})
	if r := chart.RangeOf(positive); !r.Empty() && r.Max > 30*r.Min {
		if chosen > 0 {
			r.Min = max(r.Min, chosen/300) // far below the choice a curve is flat
		}
		chart.Logarithmic(&p.X, r)
	}
	return p
}

// curveLine keeps the points within the panel's x.
func curveLine(p *plot.Plot, lambda2s, scores []float64, style draw.LineStyle) chart.Line {
	line := chart.Line{LineStyle: style}
	for i, lambda2 := range lambda2s {
		if lambda2 >= p.X.Min {
			line.Add(lambda2, scores[i])
		}
	}
	return line
}

// frameValley sets the axes. Once everything fuses a curve soars, which would
// flatten its valley, so they end at a multiple of the fall into that.
func frameValley(p *plot.Plot, curve chart.Line, all []float64) {
	y, least := chart.RangeOf(all), chart.RangeOf(curve.Y).Min
	if len(curve.Y) > 0 && curve.Y[0] > least {
		y.Max = min(y.Max, max(least+2.5*(curve.Y[0]-least), least+3*(least-y.Min)))
	}
	y = y.Padded(0.05)
	p.Y.Min, p.Y.Max = y.Min, y.Max
	for i := len(curve.Y) - 1; i > 0 && curve.Y[i] > y.Max; i-- {
		p.X.Max = curve.X[i]
	}
}

func cvCurve(cv *general.CV) (*Figure, error) {
	best := slices.Index(cv.Lambda1s, cv.Min.Lambda1)
	ragged := func(row []float64) bool { return len(row) != len(cv.Lambda2s) }
	if best < 0 || len(cv.MSE) != len(cv.Lambda1s) || len(cv.StdErr) != len(cv.Lambda1s) ||
		slices.ContainsFunc(cv.MSE, ragged) || slices.ContainsFunc(cv.StdErr, ragged) {
		return nil, errors.New("plotting: the CV is not a result of general.CrossValidate")
	}
	p := curvePanel("Mean squared error", cv.Lambda2s, cv.Min.Lambda2)
	f := newFigure("cross-validation curve", 3.6*vg.Inch, p)
	bars, all := chart.Line{LineStyle: chart.Stroke(chart.Sky, 0.6)}, []float64(nil)
	for j, lambda2 := range cv.Lambda2s {
		if mse, se := cv.MSE[best][j], cv.StdErr[best][j]; lambda2 >= p.X.Min {
			bars.AddPiece(lambda2, mse-se, lambda2, mse+se)
			all = append(all, mse-se, mse+se)
		}
	}
	other := chart.Line{LineStyle: chart.Stroke(chart.Grey, 0.7)}
	for i := range cv.Lambda1s {
		if i != best {
			p.Add(curveLine(p, cv.Lambda2s, cv.MSE[i], other.LineStyle))
		}
	}
	line := curveLine(p, cv.Lambda2s, cv.MSE[best], chart.Stroke(chart.Blue, 1.3))
	p.Add(bars, line)
	frameValley(p, line, all)
	f.layout.AddKey(lambda1Label+" = "+chart.Number(cv.Min.Lambda1), line)
	if len(cv.Lambda1s) > 1 {
		f.layout.AddKey("other "+lambda1Label, other)
	}
	markChoice(f, "least error", cv.Min, draw.GlyphStyle{Color: chart.Vermilion, Radius: 3, Shape: draw.CircleGlyph{}})
	markChoice(f, "one-standard-error rule", cv.OneSE, draw.GlyphStyle{Color: chart.Ink, Radius: 4, Shape: draw.SquareGlyph{}})
	f.addNote("Bars are one standard error over %d folds. Least error at %s; the simplest fit within one standard error at %s.",
		cv.Folds, lambdasLabel(cv.Min.Lambda1, cv.Min.Lambda2), lambdasLabel(cv.OneSE.Lambda1, cv.OneSE.Lambda2))
	return f, nil
}

func markChoice(f *Figure, label string, choice general.CVChoice, style draw.GlyphStyle) {
	marker := chart.Markers{X: []float64{max(choice.Lambda2, f.Plot().X.Min)}, Y: []float64{choice.MSE}, GlyphStyle: style}
	p := f.Plot() // the two choices may lie on different curves
	p.X.Max, p.Y.Max = max(p.X.Max, 1.1*choice.Lambda2), max(p.Y.Max, choice.MSE)
	p.Add(marker)
	f.layout.AddKey(label, marker)
}
