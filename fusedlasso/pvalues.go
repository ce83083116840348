package fusedlasso

import (
	"context"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/inference"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/changepoint"
)

// test gives each boundary of a series a p-value, by repeating the choice that the options describe.
func (f *Fit) test(opt Options) (*Fit, error) {
	o := &f.data
	y, weights := o.used(o.observed), o.used(o.weights)
	// Correlation is measured about the real changes: a fit with too many would hide it.
	found, err := f.changes(opt)
	if err != nil {
		return nil, err
	}
	selection, local := f.selections(opt, found)
	result, err := inference.Test(opt.context(), y, selection, inference.Options{Weights: weights, Correlation: min(found.Correlation, 0.95), Local: local})
	if err != nil {
		return nil, err
	}
	f.tests = append([]inference.Boundary{}, result.Boundaries...)
	mostlyTie := result.Sigma > 0 && 2*len(changepoint.EndsOfEqual(y)) < len(y)
	if found.Sloped || found.Period > 0 || found.Readings < len(y) || len(found.Filled) > 0 || mostlyTie || len(found.Outliers) > len(y)/1000+1 {
		f.remarkf("the p-values assume steps in Gaussian noise, and these data have a slope, a season, many ties or outliers: they are likely too small")
	}
	return f, nil
}

// selections returns how the boundaries were chosen, and the same with its tuning fixed.
func (f *Fit) selections(opt Options, found changepoint.Findings) (whole, local inference.Selection) {
	onPath := func(choose func(*onedim.Path) (float64, error)) inference.Selection {
		return inference.OnPath(f.lambda1, choose)
	}
	bySearch := func(find func(changepoint.Series) (ends []int, err error)) inference.Selection {
		return func(ctx context.Context, y, weights []float64) ([]int, error) {
			ends, err := find(searchOf(ctx, y, weights, family{}, opt.MinSize))
			return ends[:max(len(ends)-1, 0)], err
		}
	}
	local = onPath(func(*onedim.Path) (float64, error) { return f.lambda2, nil })
	if f.lambda1 == 0 {
		local = inference.AtLambda2(f.lambda2)
	}
	switch {
	case opt.Segments != 0:
		return onPath(func(p *onedim.Path) (float64, error) { return p.Lambda2For(opt.Segments) }), local
	case opt.Choose == byBIC:
		return onPath(func(p *onedim.Path) (float64, error) { c, err := p.ChooseBIC(); return c.Lambda2, err }), local
	case opt.Choose == bySURE:
		return onPath(func(p *onedim.Path) (float64, error) { c, err := p.ChooseSURE(); return c.Lambda2, err }), local
	case opt.Choose == byChanges:
		return bySearch(func(s changepoint.Series) ([]int, error) { again, err := s.Find(); return again.Ends, err }),
			bySearch(func(s changepoint.Series) ([]int, error) { return s.FindAsIn(found) })
	}
	return local, local
}

// testColumns returns what [Fit.Segments] adds for the boundaries before the segments that start at first.
func (f *Fit) testColumns(first []int) []any {
	column := func(value func(inference.Boundary) float64) []float64 {
		values := slices.Repeat([]float64{math.NaN()}, len(first))
		for _, b := range f.tests {
			if k, found := slices.BinarySearch(first, b.Row); found {
				values[k] = value(b)
			}
		}
		return values
	}
	return []any{
		"p_value", column(func(b inference.Boundary) float64 { return b.PValue }),
		"step", column(func(b inference.Boundary) float64 { return b.Step }),
		"step_low", column(func(b inference.Boundary) float64 { return b.Low }),
		"step_high", column(func(b inference.Boundary) float64 { return b.High }),
	}
}
