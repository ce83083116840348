package fusedlasso

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

const (
	// Neighbours in a spectrum or a series of lags vary about alike. Those whose
	// deviations are unlikeSpread times apart are likely in different units.
	unlikeSpread = 30
	// Residuals sway a fit if they pass outlyingDeviations robust deviations, and make
	// swayingShare of the sum of squares. With fewer than fewestResiduals, chance does that.
	outlyingDeviations, swayingShare, fewestResiduals = 8, 0.2, 15
)

// deviations returns each column's unweighted standard deviation, in one pass along the rows.
func (d *design) deviations() []float64 {
	first, sums, squares := d.x.RawRowView(0), make([]float64, len(d.terms)), make([]float64, len(d.terms))
	for i := range d.y {
		for j, x := range d.x.RawRowView(i) {
			step := x - first[j]
			sums[j], squares[j] = sums[j]+step, squares[j]+step*step
		}
	}
	n := float64(len(d.y))
	for j, sum := range sums {
		squares[j] = math.Sqrt(max(squares[j]-sum*sum/n, 0) / n)
	}
	return squares
}

// noteUnlikeUnits warns of a penalty that pulls together coefficients which cannot be compared.
func (f *Fit) noteUnlikeUnits(d *design) {
	if d.isStandardized || f.lambda2 == 0 {
		return
	}
	spreads, worst, most := d.deviations(), [2]int{}, 0.0
	for _, e := range d.g.Edges() {
		if spreads[e[0]] < spreads[e[1]] {
			e[0], e[1] = e[1], e[0]
		}
		if ratio := spreads[e[0]] / spreads[e[1]]; spreads[e[1]] > 0 && ratio > most {
			worst, most = e, ratio
		}
	}
	if most > unlikeSpread {
		f.data.notef("lambda2 pulls together the coefficients of %q and %q, though the first varies %s times as much: if their units differ, set %v",
			display.Clip(f.names[worst[0]]), display.Clip(f.names[worst[1]]), display.Number(math.Round(most)), option.Name("Standardize"))
	}
}

// noteOutliers warns of rows that least squares follows at the cost of all others.
func (f *Fit) noteOutliers() {
	o := &f.data
	if len(o.rows) < fewestResiduals || !o.family.isGaussian() {
		return
	}
	values := slices.Compact(slices.Sorted(slices.Values(o.used(o.observed))))
	if len(values) <= 2 {
		return
	}
	sizes := make([]float64, len(o.rows))
	exact := agreement * floats.Norm(values, math.Inf(1))
	for i, row := range o.rows {
		if size := math.Abs(o.observed[row] - f.fitted[i]); size > exact {
			sizes[i] = size * math.Sqrt(o.weight(row))
		}
	}
	worst := o.rows[floats.MaxIdx(sizes)]
	slices.Sort(sizes)
	limit := outlyingDeviations * sizes[len(sizes)/2] / distuv.UnitNormal.Quantile(0.75)
	first := slices.IndexFunc(sizes, func(size float64) bool { return size > limit })
	if first < 0 || limit == 0 {
		return
	}
	if share := math.Pow(floats.Norm(sizes[first:], 2)/floats.Norm(sizes, 2), 2); share > swayingShare {
		o.notef("%.0f %% of the RSS comes from %s far from the rest, the farthest at %s (%s): make any that is an error NA, as it sways the fit",
			100*share, display.Count(len(sizes)-first, "row"), o.table.Locate(worst), display.Number(o.observed[worst]))
	}
}
