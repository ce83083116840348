package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
)

// farRanges is how far beyond the fitted values, in multiples of their range, a
// prediction is suspect. Rows like those of the fit stay within one.
const farRanges = 2

// predictionNotes warns of rows that got no prediction, or one unlike any fitted value.
func predictionNotes(fit *fusedlasso.Fit, predictions, newRows *frame.Frame) (notes []string) {
	names := predictions.Names()
	predicted, _ := predictions.Floats(names[len(names)-1])
	note := func(format string, is func(float64) bool) {
		if first := slices.IndexFunc(predicted, is); first >= 0 {
			count := len(predicted) - len(slices.DeleteFunc(slices.Clone(predicted), is))
			row := first + newRows.Nrow() - len(predicted) // a header of numbers was read as a row
			notes = append(notes, fmt.Sprintf(format, display.Count(count, "row"), newRows.Locate(row)))
		}
	}
	note("no prediction for %s where a predictor is missing, first at %s", math.IsNaN)
	if fitted := slices.DeleteFunc(fit.Fitted(), math.IsNaN); len(fitted) > 0 {
		least, most := slices.Min(fitted), slices.Max(fitted)
		margin := farRanges * (most - least)
		note("the prediction is far beyond all fitted values for %s, first at %s: are the predictors in the same units?",
			func(v float64) bool { return margin > 0 && (v < least-margin || v > most+margin) })
	}
	return notes
}
