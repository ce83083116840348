package fusedlasso

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/inference"
	"github.com/fusepath/fusepath/fusedlasso/trend"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/validate"
)

// A Fit is a model's solution at one pair of penalties, with the path that it
// lies on. It is immutable and safe for concurrent use.
//
// Its coefficients are what the penalties act on: one for each row used by a
// 1-D or graph fit, and one for each level of a factor, and one for each
// predictor of a regression, followed by its covariates.
type Fit struct {
	data observations
	// A coefficient has a name, or else goes by its row.
	names              []string
	lambda1, lambda2   float64
	reason             string   // for the penalties: "chosen by BIC"
	remarks            []string // on that choice
	sigma, correlation float64  // of the noise, as that choice saw it
	curve              *Curve
	tests              []inference.Boundary // not nil with Options.PValues
	cv                 *general.CV
	solution
}

// A model is a solver's path, with what is needed to speak of it.
type model interface {
	kind() kind
	title() string
	path(ctx context.Context) (io.WriterTo, error)
	graph() *graph.Graph
	// choose completes f at the penalties that the options give or choose.
	choose(f *Fit, opt Options) (*Fit, error)
	solve(ctx context.Context, lambda1, lambda2 float64) (solution, error)
	// groups numbers the sets of fused coefficients in order of their first ones.
	groups(s solution, lambda2 float64) []int
}

type solution struct {
	model        model // a regression has another path at another lambda1
	coefficients []float64
	fitted       []float64 // for each row used
	intercept    float64
	df           int
	rss          float64
	labels       []int // the segment of each coefficient, if those were refitted
	isSloped     bool
	pieces       []trend.Piece
}

// A Curve is the criterion by which lambda2 was chosen, at each candidate.
type Curve struct {
	Criterion        string  // "BIC", "SURE" or "held-out deviance"
	Lambda2          float64 // where it is least
	Sigma            float64 // the estimated standard deviation of the noise
	Lambda2s, Scores []float64
}

var errNoFit = errors.New("fusedlasso: the fit is empty: check the error of the call that made it")

// orEmpty lets the nil that a failed call returns act as an empty fit.
func (f *Fit) orEmpty() *Fit {
	if f == nil {
		return &Fit{}
	}
	return f
}

// At returns the exact solution at the given penalties. It is read off the path
// in about linear time where there is one at hand, and otherwise solved afresh.
func (f *Fit) At(lambda1, lambda2 float64) (*Fit, error) {
	if f.orEmpty().model == nil {
		return nil, errNoFit
	}
	moved := *f
	moved.reason, moved.remarks, moved.correlation = "", nil, 0
	if lambda1 != 0 && !f.data.family.isGaussian() && !f.isRegression() {
		return nil, errors.New("a fit of counts on a chain or graph has no lambda1: give 0")
	}
	if f.isRegression() && lambda1 != f.lambda1 {
		moved.curve = nil // of another path
	}
	if _, err := moved.moveTo(interrupt.Context(), lambda1, lambda2); err != nil {
		return nil, err
	}
	if f.tests != nil {
		return moved.test(Options{Choose: asGiven})
	}
	return &moved, nil
}

// moveTo completes a fit that has its data and its model.
func (f *Fit) moveTo(ctx context.Context, lambda1, lambda2 float64) (_ *Fit, err error) {
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return nil, err
	}
	if f.solution, err = f.model.solve(ctx, lambda1, lambda2); err != nil {
		return nil, err
	}
	if f.lambda1, f.lambda2 = lambda1, lambda2; f.data.levelOf != nil {
		f.fitted = perRow(&f.data, f.coefficients)
		f.rss = f.data.rss(f.fitted)
	}
	return f, nil
}

// moveToLeast is moveTo at the minimum of a criterion.
func (f *Fit) moveToLeast(ctx context.Context, lambda1 float64, curve Curve, err error) (*Fit, error) {
	if err != nil {
		return nil, err
	}
	f.curve, f.reason, f.sigma = &curve, "chosen by "+curve.Criterion, curve.Sigma
	return f.moveTo(ctx, lambda1, curve.Lambda2)
}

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

func (f *Fit) remarkf(format string, args ...any) {
	f.remarks = append(f.remarks, fmt.Sprintf(format, args...))
}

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
