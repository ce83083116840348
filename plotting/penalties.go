package plotting

import (
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// noteLambda1 says so where a figure along lambda2 is not at lambda1 = 0.
func (s subject) noteLambda1(f *Figure) {
	if path, ok := s.path.(*general.Path); ok {
		s.lambda1 = path.Lambda1()
	}
	if s.lambda1 > 0 {
		f.addNote("At %s = %s.", lambda1Label, chart.Number(s.lambda1))
	}
}

// markLambda2 draws a line across the figure at a chosen lambda2.
func markLambda2(f *Figure, lambda2 float64, vertical bool) {
	axis := f.Plot().Y
	if vertical {
		axis = f.Plot().X
	}
	rule, label := chart.Rule{At: lambda2, Vertical: vertical, LineStyle: chart.Dashed(chart.Vermilion)}, lambdasLabel(0, lambda2)
	if lambda2 < axis.Min || lambda2 > axis.Max {
		label += ", beyond the axis"
	}
	f.Plot().Add(rule)
	f.layout.AddKey(label, chart.Line{LineStyle: rule.LineStyle})
}

func lambdasLabel(lambda1, lambda2 float64) string {
	label := lambda2Label + " = " + chart.Number(lambda2)
	if lambda1 > 0 {
		return lambda1Label + " = " + chart.Number(lambda1) + ", " + label
	}
	return label
}
