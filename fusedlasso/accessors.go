package fusedlasso

import (
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/interrupt"
)

// Lambda1 returns the penalty on the coefficients' sizes.
func (f *Fit) Lambda1() float64 { return f.orEmpty().lambda1 }

// Lambda2 returns the penalty on the differences between neighbours. See also [Fit.Refitted].
func (f *Fit) Lambda2() float64 { return f.orEmpty().lambda2 }

// DF returns the degrees of freedom.
func (f *Fit) DF() int { return f.orEmpty().df }

// RSS returns the weighted residual sum of squares.
func (f *Fit) RSS() float64 { return f.orEmpty().rss }

// Intercept returns the constant term of a regression, and otherwise 0.
func (f *Fit) Intercept() float64 { return f.orEmpty().intercept }

// Response returns the name of the column that was fitted, or with Options.Exposure of the rate: "cases / people".
func (f *Fit) Response() string {
	if data := f.orEmpty().data; data.exposures != nil {
		return data.name + " / " + data.exposureName
	}
	return f.orEmpty().data.name
}

// Observed returns the response for each of the caller's rows, over any Options.Exposure.
func (f *Fit) Observed() []float64 { return slices.Clone(f.orEmpty().data.observed) }

// Fitted returns the fitted value for each of the caller's rows, and NaN for
// those left out. For counts it is a rate or a probability.
func (f *Fit) Fitted() []float64 {
	f = f.orEmpty()
	fitted := f.data.aligned(func(i int) float64 { return f.fitted[i] })
	if len(f.data.gaps) == 0 {
		return fitted
	}
	labels := f.groups()
	for _, g := range f.data.gaps {
		if fitted[g.row] = f.fitted[g.nearest()]; f.pieces != nil {
			fitted[g.row] = f.trendAt(g, labels)
		}
	}
	return fitted
}

// Rows returns the caller's rows that were used, in the solver's order: its
// observation i is row Rows()[i].
func (f *Fit) Rows() []int { return slices.Clone(f.orEmpty().data.rows) }

// Values returns the coefficients, in the solver's order. For counts they are on
// the scale of the link: log rates, or log odds.
func (f *Fit) Values() []float64 {
	values := slices.Clone(f.orEmpty().coefficients)
	if !f.isRegression() {
		for i, mean := range values {
			values[i] = f.data.family.link(mean)
		}
	}
	return values
}

// Names returns the name of each of [Fit.Values], or nil if they go by row.
func (f *Fit) Names() []string { return slices.Clone(f.orEmpty().names) }

// Notes returns what was left out, assumed or approximated.
func (f *Fit) Notes() []string { return slices.Concat(f.orEmpty().data.notes, f.orEmpty().remarks) }

// Model says what was fitted: "series", "trend", "graph", "clusters" or "regression".
func (f *Fit) Model() string {
	if f.orEmpty().model == nil {
		return ""
	}
	return map[kind]string{chainKind: "series", trendKind: "trend", graphKind: "graph", factorKind: "clusters", regressionKind: "regression"}[f.model.kind()]
}

func (f *Fit) isRegression() bool { return f.Model() == "regression" }

// Approximate reports whether Options.MaxSplitSize may have changed the path.
func (f *Fit) Approximate() bool {
	n, ok := f.orEmpty().model.(network)
	return ok && n.isApproximate()
}

// Path returns the solver's path: a *onedim.Path, *graph.Path or *general.Path.
// That of a large graph is computed when it is first asked for. It is nil if that
// is interrupted, and for the models that have none: a trend, a regression of
// counts, and a graph with Options.L1Weights.
func (f *Fit) Path() any {
	if f.orEmpty().model == nil {
		return nil
	}
	if path, err := f.model.path(interrupt.Context()); err == nil {
		return path
	}
	return nil
}

// Graph returns the graph on [Fit.Values]. It is nil for a graph or regression
// path that was loaded without its data.
func (f *Fit) Graph() *graph.Graph {
	if f.orEmpty().model == nil {
		return nil
	}
	return f.model.graph()
}

// Curve returns the criterion along the path, or nil if none chose lambda2.
func (f *Fit) Curve() *Curve {
	if f.orEmpty().curve == nil {
		return nil
	}
	curve := *f.curve
	curve.Lambda2s, curve.Scores = slices.Clone(curve.Lambda2s), slices.Clone(curve.Scores)
	return &curve
}

// CV returns the cross-validation that chose the penalties, or nil. It is shared
// with the fit, and is not to be changed.
func (f *Fit) CV() *general.CV { return f.orEmpty().cv }
