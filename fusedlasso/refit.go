package fusedlasso

import (
	"slices"

	"github.com/fusepath/fusepath/internal/shrink"
)

// Refitted reports whether the segments were chosen from the data and then
// fitted without a penalty. Such a fit is not the solution at any one lambda2.
// Its [Fit.Lambda2] is where the exact solution comes nearest to its segments,
// and [Fit.At] gives that solution.
func (f *Fit) Refitted() bool { return f.orEmpty().labels != nil }

// refit gives each segment the mean of its rows, and returns those levels.
func (f *Fit) refit(labels []int) []float64 {
	f.labels, f.df = labels, slices.Max(labels)+1
	levels := f.data.means(perRow(&f.data, labels), f.df, nil)
	f.setLevels(levels)
	return levels
}

func (f *Fit) setLevels(levels []float64) {
	f.coefficients = pick(levels, f.labels)
	f.fitted = perRow(&f.data, f.coefficients)
	f.rss = f.data.rss(f.fitted)
}

// softThreshold applies lambda1 to refitted levels, as it applies to the path's.
func (f *Fit) softThreshold(lambda1 float64) {
	if f.lambda1 = lambda1; lambda1 == 0 {
		return
	}
	for i, level := range f.coefficients {
		f.coefficients[i] = shrink.Soft(level, lambda1)
	}
	f.labels = f.model.groups(f.solution, 0)
	f.fitted = perRow(&f.data, f.coefficients)
	f.rss, f.df = f.data.rss(f.fitted), nonzeroGroups(f.coefficients, f.labels)
}
