package fusedlasso

import (
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/internal/display"
)

// String returns a summary of a few lines, whatever the size of the data.
func (f *Fit) String() string { return f.card().String() }

// HTML returns the summary as a notebook shows it.
func (f *Fit) HTML() string { return f.card().HTML() }

func (f *Fit) card() display.Card {
	if f.orEmpty().model == nil {
		return display.Card{Title: "Empty fit"}
	}
	card := display.Card{Title: f.model.title(), Notes: f.Notes()}
	add := func(name, format string, args ...any) {
		card.Facts = append(card.Facts, display.Fact{Name: name, Value: fmt.Sprintf(format, args...)})
	}
	if f.data.table != nil {
		card.Title += " of " + display.Clip(f.data.name)
		add("data", "%s", f.describeRows())
	}
	if !f.data.family.isGaussian() {
		add("family", "%s", f.describeFamily())
	}
	switch g := f.Graph(); {
	case f.isRegression():
		f.describeRegression(add)
	case f.data.levelOf != nil:
		add("levels", "%d", len(f.names))
	case f.Model() == "graph" && g != nil && f.data.nodesBy != "":
		add("graph", "%s, on nodes %s", display.Count(g.EdgeCount(), "edge"), f.data.nodesBy)
	case f.Model() == "graph" && g != nil:
		add("graph", "%s", display.Count(g.EdgeCount(), "edge"))
	}
	if f.Model() != "trend" {
		add("lambda1", "%s", display.Number(f.lambda1))
	}
	switch {
	case f.Refitted():
		add("lambda2", "no single value: %s, refitted unshrunk", f.reason)
	case f.reason != "":
		add("lambda2", "%s, %s", display.Number(f.lambda2), f.reason)
	default:
		add("lambda2", "%s", display.Number(f.lambda2))
	}
	add("fit", "%s, %d df, %s", display.Count(f.segmentCount(), "segment"), f.df, f.describeMisfit())
	switch {
	case f.curve == nil && f.sigma == 0, !f.data.family.isGaussian():
	case f.correlation > 0:
		add("noise", "sd about %.3g, correlation %.2g from row to row", f.sigma, min(f.correlation, 0.99))
	default:
		add("noise", "sd about %.3g", f.sigma)
	}
	return card
}

func (f *Fit) segmentCount() int { return slices.Max(f.groups()) + 1 }

func (f *Fit) describeRows() string {
	used, filled := len(f.data.rows), len(f.data.gaps)
	for _, row := range f.data.rows {
		if !f.data.hasSay(row) {
			used, filled = used-1, filled+1
		}
	}
	text := display.Count(used, "row")
	if used < len(f.data.observed) {
		text += " used"
	}
	if filled > 0 {
		text += fmt.Sprintf(", %d filled", filled)
	}
	if leftOut := len(f.data.observed) - used - filled; leftOut > 0 {
		text += fmt.Sprintf(", %d left out", leftOut)
	}
	if f.data.positions != nil {
		text += ", in order of " + display.Clip(f.data.positionName)
	}
	if f.data.dates != nil && f.Degree() > 0 {
		text += "; slopes are for a day"
	}
	return text
}

func (f *Fit) describeFamily() string {
	switch {
	case f.data.family.isBounded():
		return "binomial: fitted values are probabilities"
	case f.data.exposures != nil:
		return "Poisson: fitted values are rates for a unit of " + display.Clip(f.data.exposureName)
	}
	return "Poisson: fitted values are mean counts"
}

func (f *Fit) describeMisfit() string {
	if f.data.family.isGaussian() {
		return "RSS " + display.Number(f.rss)
	}
	return "deviance " + display.Number(f.deviance())
}
