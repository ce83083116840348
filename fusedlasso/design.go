package fusedlasso

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/display"
)

// A design is the columns of a regression: its predictors, then its covariates.
// One that was loaded on its own has only terms.
type design struct {
	terms      []term
	predictors int // how many of the terms
	x          *mat.Dense
	y, weights []float64
	g          *graph.Graph
	l1Weights  []float64

	hasIntercept, isStandardized bool
	ridge                        float64
	isRidgeChosen                bool
}

// design reads the predictors and covariates, leaving out incomplete rows.
func (o *observations) design(opt Options) (*design, error) {
	covariates, err := o.expandAll(opt.Covariates)
	if err != nil {
		return nil, err
	}
	predictors, err := o.predictors(opt, covariates)
	if err != nil {
		return nil, err
	}
	d := &design{predictors: len(predictors), hasIntercept: !opt.NoIntercept, isStandardized: opt.Standardize, ridge: opt.Ridge}
	if err := o.leaveOutIncomplete(slices.Concat(predictors, covariates), len(predictors)); err != nil {
		return nil, err
	}
	for _, name := range predictors {
		d.terms = append(d.terms, term{column: name})
	}
	for _, name := range covariates {
		terms, err := o.covariateTerms(name, d.hasIntercept)
		if err != nil {
			return nil, err
		}
		d.terms = append(d.terms, terms...)
	}
	d.x, d.y, d.weights = mat.NewDense(len(o.rows), len(d.terms), nil), o.used(o.observed), o.used(o.weights)
	for j, t := range d.terms {
		column, err := t.values(o.table, o.rows)
		if err != nil {
			return nil, err
		}
		d.x.SetCol(j, o.used(column))
	}
	if d.g, err = o.graphOnPredictors(predictors, opt); err != nil {
		return nil, err
	}
	if d.l1Weights, err = o.l1WeightsOfPredictors(predictors, opt); err != nil || len(d.terms) == d.predictors {
		return d, err
	}
	// With no edge and no L1 weight, a column is under no penalty.
	if d.l1Weights == nil {
		d.l1Weights = slices.Repeat([]float64{1}, d.predictors)
	}
	d.l1Weights = append(d.l1Weights, make([]float64, len(d.terms)-d.predictors)...)
	if isUnlisted(d.g) {
		return nil, fmt.Errorf("a complete graph on %d predictors is too large to go with covariates", d.predictors)
	}
	d.g, err = graph.NewWeighted(len(d.terms), d.g.Edges(), d.g.Weights())
	return d, err
}

// leaveOutIncomplete drops the rows that lack a number in one of the columns.
// Those after the predictors may be factors.
func (o *observations) leaveOutIncomplete(columns []string, predictors int) error {
	incomplete := make([]bool, len(o.observed))
	var gappy []string
	for j, name := range columns {
		var lacks func(row int) bool
		if j >= predictors && isFactor(o.table, name) {
			cells, _ := o.table.Strings(name)
			lacks = func(row int) bool { return lacksLevel(cells[row]) }
		} else if values, err := finiteOrMissing(o.table, name); err == nil {
			lacks = func(row int) bool { return math.IsNaN(values[row]) }
		} else {
			return err
		}
		if slices.ContainsFunc(o.rows, lacks) {
			gappy = append(gappy, name)
			for _, row := range o.rows {
				incomplete[row] = incomplete[row] || lacks(row)
			}
		}
	}
	o.leaveOut(fmt.Sprintf("a predictor is missing (%s)", display.List(gappy)), func(row int) bool { return incomplete[row] })
	return o.checkAnyLeft()
}

func (d *design) names() []string {
	names := make([]string, len(d.terms))
	for j, t := range d.terms {
		names[j] = t.name()
	}
	return names
}

// squares returns the weighted sum of squares of column j, about its mean if there is an intercept.
func (d *design) squares(j int) float64 {
	column, centre := mat.Col(nil, j, d.x), make([]float64, len(d.y))
	if d.hasIntercept {
		floats.AddConst(stat.Mean(column, d.weights), centre)
	}
	return squaredError(column, centre, d.weights)
}

func (d *design) graph() *graph.Graph { return d.g }
func (d *design) kind() kind          { return regressionKind }
func (d *design) columns() *design    { return d }

func (d *design) groups(s solution, _ float64) []int {
	g, penalised := d.g, slices.Clone(s.coefficients)
	if g == nil {
		g = graph.Chain(len(penalised))
	}
	if d.isStandardized {
		for j := range penalised {
			penalised[j] *= math.Sqrt(d.squares(j))
		}
	}
	const tie = 1e-11 // as unscaling and scaling again may round
	labels := components(g, func(u, v int) bool { return math.Abs(penalised[u]-penalised[v]) <= tie*math.Abs(penalised[u]) })
	return labels[:d.predictors]
}

// design returns the columns of a regression, or nil for another fit.
func (f *Fit) design() *design {
	if m, ok := f.orEmpty().model.(interface{ columns() *design }); ok {
		return m.columns()
	}
	return nil
}

func (f *Fit) describeRegression(add func(name, format string, args ...any)) {
	d := f.design()
	add("predictors", "%d, from %s to %s", d.predictors, display.Clip(f.names[0]), display.Clip(f.names[d.predictors-1]))
	if d.predictors < len(f.names) {
		add("covariates", "%s, under no penalty", display.List(f.names[d.predictors:]))
	}
	if d.g != nil {
		add("graph", "%s", display.Count(d.g.EdgeCount(), "edge"))
	}
	if d.isRidgeChosen {
		add("ridge", "%.3g, chosen as the predictors outnumber the rows or depend on each other", d.ridge)
	} else if d.ridge > 0 {
		add("ridge", "%s", display.Number(d.ridge))
	}
}
