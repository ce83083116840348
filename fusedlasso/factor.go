package fusedlasso

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/display"
)

// FitFactor fuses the levels of a factor, such as varieties or shops, whose
// means of a column cannot be told apart. Every pair of levels is pulled
// together, as on a complete graph, and the fit has a coefficient for each.
// By default it reports the clusters that BIC supports, at their unshrunk means.
func FitFactor(data any, column, factor string, options ...Options) (*Fit, error) {
	opt, err := settle(options, factorKind)
	if err != nil {
		return nil, err
	}
	o, err := observe(data, column, opt, factor)
	if err != nil {
		return nil, err
	}
	names, levelOf, err := o.factor(factor)
	if err != nil {
		return nil, err
	}
	o.levelOf = pick(levelOf, o.rows)
	f, err := fitComplete(&Fit{data: o, names: names}, len(names), opt)
	if err == nil && opt.Choose != asGiven {
		f.noteOutliers()
	}
	return f, err
}

// Cluster is [FitFactor] with a level for each row: it gathers the values of a
// column into clusters, whatever their order.
func Cluster(data any, column string, options ...Options) (*Fit, error) {
	opt, err := settle(options, factorKind)
	if err != nil {
		return nil, err
	}
	o, err := observe(data, column, opt)
	if err != nil {
		return nil, err
	}
	return fitComplete(&Fit{data: o}, len(o.rows), opt)
}

// factor leaves out the rows that have no level of a column. It returns the
// levels in order of appearance, and that of each of the caller's rows.
func (o *observations) factor(column string) (levels []string, levelOf []int, err error) {
	cells, err := o.table.Strings(column)
	if err != nil {
		return nil, nil, err
	}
	o.leaveOut(fmt.Sprintf("%q is missing", column), func(row int) bool { return lacksLevel(cells[row]) })
	index := map[string]int{}
	levelOf = make([]int, len(cells))
	for _, row := range o.rows {
		level, seen := index[cells[row]]
		if !seen {
			level, index[cells[row]], levels = len(levels), len(levels), append(levels, cells[row])
		}
		levelOf[row] = level
	}
	spelt := map[string]string{}
	for _, level := range levels {
		if other, seen := spelt[looseName(level)]; seen {
			o.notef("%q and %q are taken for two levels of %q: if they are one, spell them alike", display.Clip(other), display.Clip(level), column)
			break
		}
		spelt[looseName(level)] = level
	}
	return levels, levelOf, o.checkAnyLeft()
}

// lacksLevel is stricter than the test for a missing number: "none" is a fair level.
func lacksLevel(cell string) bool {
	return cell == "" || cell == "NA" || cell == "NaN" || cell == "#N/A"
}

func fitComplete(f *Fit, levels int, opt Options) (*Fit, error) {
	o := &f.data
	levelOf := perRow(o, sequence(levels))
	means, weights := o.means(levelOf, levels, nil), make([]float64, levels)
	for i, row := range o.rows {
		weights[levelOf[i]] += o.weight(row)
	}
	n := newNetwork(graph.Complete(levels), means, graph.Options{Weights: weights})
	if slices.Min(weights) == 1 && slices.Max(weights) == 1 {
		n.options.Weights = nil
	}
	n.isComplete = true
	if f.model = n; opt.Choose == asGiven {
		return f.moveTo(opt.context(), opt.Lambda1, opt.Lambda2)
	}

	order := sequence(levels)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(means[a], means[b]) })
	ends := changepoint.Cluster(pick(means, order), pick(weights, order), o.rss(perRow(o, means)), len(o.rows))
	labels := make([]int, levels)
	for i, label := range labelsOf(ends) {
		labels[order[i]] = label
	}
	f.refit(numberedInOrder(labels))
	f.reason = "the clusters that BIC supports"
	f.softThreshold(opt.Lambda1)
	path, err := n.graphPath(opt.context())
	if err != nil {
		return nil, err
	}
	groups := levels
	for _, e := range path.Events() {
		if groups <= len(ends) {
			break
		}
		if f.lambda2, groups = e.Lambda2, groups-1; e.Kind == graph.Split {
			groups += 2
		}
	}
	return f, nil
}
