package fusedlasso

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/display"
)

// searchOf returns a search in which the path proposes the boundaries.
func searchOf(ctx context.Context, y, weights []float64, m family, minSize int) changepoint.Series {
	series := changepoint.Series{Y: y, Weights: weights, MinSize: minSize}
	if !m.isGaussian() {
		series.Deviance = m.deviance
	}
	series.Propose = func(y, weights []float64, lambda2 float64) ([]int, error) {
		levels, err := onedim.Solve(ctx, y, 0, lambda2, onedim.Options{Weights: weights})
		return changepoint.EndsOfEqual(levels), err
	}
	return series
}

// changes searches the fit's series, the first time that it is called.
func (f *Fit) changes(opt Options) (found changepoint.Findings, err error) {
	if o := &f.data; f.found.Ends == nil {
		f.found, err = searchOf(opt.context(), o.used(o.observed), o.used(o.weights), o.family, opt.MinSize).Find()
	}
	return f.found, err
}

// chooseChanges completes f with the changes that are really there, at their unshrunk levels.
func (c chain) chooseChanges(f *Fit, opt Options) (*Fit, error) {
	o := &f.data
	y, weights := o.used(o.observed), o.used(o.weights)
	found, err := f.changes(opt)
	if err != nil {
		return nil, err
	}
	levels := f.refit(labelsOf(found.Ends))
	without := levels
	if len(found.Outliers) > 0 {
		without = o.means(f.labels, f.df, found.Outliers)
	}
	sigma := f.noiseAbout(without, slices.Concat(found.Outliers, found.Filled))
	if o.family.isGaussian() && !found.Sloped {
		f.remarkOutliers(found.Outliers, levels, without, sigma, opt.MinSize)
	}
	curve := c.refittedBIC(y, weights, len(found.Ends), sigma, found.Correlation)
	f.curve, f.lambda2, f.sigma, f.correlation = &curve, curve.Lambda2, sigma, found.Correlation
	f.reason = "the path's changes that stand out from the noise"
	if f.isSloped = found.Sloped; found.Sloped {
		f.reason = "where the slope or the level changes"
	}
	f.remarkShape(found)
	f.softThreshold(opt.Lambda1)
	return f, nil
}

// Sloped reports whether the segments of a series end where its trend breaks,
// because lines describe it better than steps. Options.Degree fits those lines.
func (f *Fit) Sloped() bool { return f.orEmpty().isSloped }

// noiseAbout returns the deviation from the segments' levels at weight 1, but
// for the rows that are set aside, and the segments that rest at one value.
func (f *Fit) noiseAbout(levels []float64, setAside []int) float64 {
	o := &f.data
	residuals, hasNoise := make([]float64, len(o.rows)), make([]bool, f.df)
	for i, row := range o.rows {
		residuals[i] = (o.observed[row] - levels[f.labels[i]]) * math.Sqrt(o.weight(row))
	}
	for _, i := range setAside {
		residuals[i] = math.NaN()
	}
	noisy := 0
	for i, residual := range residuals {
		if label := f.labels[i]; math.Abs(residual) > 0 && !hasNoise[label] {
			hasNoise[label], noisy = true, noisy+1
		}
	}
	counted := residuals[:0]
	for i, residual := range residuals {
		if hasNoise[f.labels[i]] && !math.IsNaN(residual) {
			counted = append(counted, residual)
		}
	}
	return floats.Norm(counted, 2) / math.Sqrt(float64(max(len(counted)-noisy, 1)))
}

// outlierLimit, in deviations, is well beyond the largest of so many Gaussian values.
func outlierLimit(rows int) float64 { return math.Sqrt(2*math.Log(float64(rows))) + 2 }

// remarkOutliers tells of the values that chance cannot explain. They stay in
// their segment's level, unless they would move it by more than the noise.
// It takes the levels with the outliers, which it may change, and without them.
func (f *Fit) remarkOutliers(outliers []int, levels, without []float64, sigma float64, minSize int) {
	o := &f.data
	limit := sigma * outlierLimit(len(o.rows))
	var far []int
	for _, i := range outliers {
		row, label := o.rows[i], f.labels[i]
		if !(math.Abs(o.observed[row]-without[label])*math.Sqrt(o.weight(row)) > limit) {
			continue
		}
		far = append(far, row)
		if math.Abs(levels[label]-without[label])*math.Sqrt(o.weight(row)) > sigma {
			levels[label] = without[label]
		}
	}
	if len(far) == 0 {
		return
	}
	f.setLevels(levels)
	advice := ""
	if minSize == 0 {
		advice = fmt.Sprintf("; %v gives outliers segments of their own", minSizeOption.To(1))
	}
	f.remarkf("took %s, not as changes, first at %s%s", asOutliers(len(far)), o.table.Locate(slices.Min(far)), advice)
}

func asOutliers(rows int) string {
	if rows == 1 {
		return "1 row as an outlier"
	}
	return display.Count(rows, "row") + " as outliers"
}

// manyExactRuns without noise may as well be a few held readings.
const manyExactRuns = 8

// remarkShape says where the data do not look like steps in fresh noise.
func (f *Fit) remarkShape(found changepoint.Findings) {
	rows := len(f.data.rows)
	switch wanders := found.Correlation >= 0.9 && float64(rows)*(1-found.Correlation) < 20; {
	case found.Sloped && f.data.family.isGaussian():
		f.remarkf("the data look like a slope, not steps: segments end where the trend breaks, and their levels say little; %v fits the slopes", degreeOption.To(1))
	case found.Sloped:
		f.remarkf("the rate looks like a slope, not steps: segments end where the trend breaks; %v follows it in small steps", chooseOption.To(byCV))
	case wanders:
		f.remarkf("the data wander like a slope or a random walk, so only sudden jumps count as changes; %v fits slopes", degreeOption.To(1))
	}
	if found.Wanders && found.Period == 0 {
		f.remarkf("the data also wander about their trend, as a random walk does, so some breaks may be chance")
	}
	if len(found.Filled) > 0 {
		f.remarkf("took %s as a stuck reading or a filled gap, not as changes, first at %s; if every step is real, set %v",
			display.Count(len(found.Filled), "row"), f.data.table.Locate(slices.Min(pick(f.data.rows, found.Filled))), chooseOption.To(byBIC))
	}
	if found.Period > 0 {
		f.remarkf("the data have a season of about %s, which is not counted as changes", display.Count(found.Period, "row"))
	}
	if len(found.Ends) >= manyExactRuns && f.sigma == 0 {
		f.remarkf("the data have no noise, so each run of equal values is a segment; if those are noisy readings that were held, keep one row of each")
	}
	if found.Readings < rows {
		f.remarkf("each value is held for about %.3g rows, and counts as one reading; if every step is real, set %v", float64(rows)/float64(found.Readings), lambda2Option.To(0))
	}
}
