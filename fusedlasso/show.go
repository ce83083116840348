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
	card := display.Card{Title: f.model.title(), Notes: f.data.notes}
	add := func(name, format string, args ...any) {
		card.Facts = append(card.Facts, display.Fact{Name: name, Value: fmt.Sprintf(format, args...)})
	}
	if f.data.table != nil {
		card.Title += " of " + display.Clip(f.data.name)
		add("data", "%s", f.describeRows())
	}
	if f.isRegression() {
		add("predictors", "%d, from %s to %s", len(f.names), display.Clip(f.names[0]), display.Clip(f.names[len(f.names)-1]))
	}
	if !f.isChain() && f.Graph() != nil {
		add("graph", "%s", display.Count(len(f.Graph().Edges()), "edge"))
	}
	add("lambda1", "%s", display.Number(f.lambda1))
	if f.reason == "" {
		add("lambda2", "%s", display.Number(f.lambda2))
	} else {
		add("lambda2", "%s, %s", display.Number(f.lambda2), f.reason)
	}
	add("fit", "%s, %d df, RSS %s", display.Count(slices.Max(f.groups())+1, "segment"), f.df, display.Number(f.rss))
	if f.curve != nil {
		add("noise", "sd about %.3g", f.curve.Sigma)
	}
	return card
}

func (f *Fit) describeRows() string {
	text := display.Count(len(f.data.rows), "row")
	if leftOut := len(f.data.observed) - len(f.data.rows); leftOut > 0 {
		text += fmt.Sprintf(" used, %d left out", leftOut)
	}
	if f.data.positions != nil {
		text += ", in order of " + display.Clip(f.data.positionName)
	}
	return text
}
