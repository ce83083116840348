package fusedlasso

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/validate"
)

// A Fit is a model's solution at one pair of penalties, with the path that it
// lies on. It is immutable and safe for concurrent use.
//
// Its coefficients are what the penalties act on: one for each row used by a
// 1-D or graph fit, and one for each predictor of a regression.
type Fit struct {
	data observations
	// A coefficient has a name, or else goes by its row.
	names            []string
	lambda1, lambda2 float64
	reason           string // for the penalties: "chosen by BIC"
	curve            *Curve
	cv               *general.CV
	solution
}

// A model is a solver's path, with what is needed to speak of it.
type model interface {
	kind() kind
	title() string
	path() io.WriterTo
	graph() *graph.Graph
	// choose completes f at the penalties that the options give or choose.
	choose(f *Fit, opt Options) (*Fit, error)
	solve(lambda1, lambda2 float64) (solution, error)
	// groups numbers the sets of fused coefficients in order of their first ones.
	groups(s solution, lambda2 float64) []int
	events() []event
}

type solution struct {
	model        model // a regression has another path at another lambda1
	coefficients []float64
	fitted       []float64 // for each row used
	intercept    float64
	df           int
	rss          float64
}

// A Curve is the criterion by which lambda2 was chosen, at each candidate.
type Curve struct {
	Criterion        string  // "BIC" or "SURE"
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

// At returns the fit at other penalties. That is read off the path in about
// linear time, except that a regression at another lambda1 is fitted afresh.
func (f *Fit) At(lambda1, lambda2 float64) (*Fit, error) {
	if f.orEmpty().model == nil {
		return nil, errNoFit
	}
	moved := *f
	moved.reason = ""
	if f.isRegression() && lambda1 != f.lambda1 {
		moved.curve = nil // of another path
	}
	return moved.moveTo(lambda1, lambda2)
}

// moveTo completes a fit that has its data and its model.
func (f *Fit) moveTo(lambda1, lambda2 float64) (_ *Fit, err error) {
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return nil, err
	}
	if f.solution, err = f.model.solve(lambda1, lambda2); err != nil {
		return nil, err
	}
	f.lambda1, f.lambda2 = lambda1, lambda2
	return f, nil
}

// moveToLeast is moveTo at the minimum of a criterion.
func (f *Fit) moveToLeast(lambda1 float64, curve Curve, err error) (*Fit, error) {
	if err != nil {
		return nil, err
	}
	f.curve, f.reason = &curve, "chosen by "+curve.Criterion
	return f.moveTo(lambda1, curve.Lambda2)
}

// Lambda1 returns the penalty on the coefficients' sizes.
func (f *Fit) Lambda1() float64 { return f.orEmpty().lambda1 }

// Lambda2 returns the penalty on the differences between neighbours.
func (f *Fit) Lambda2() float64 { return f.orEmpty().lambda2 }

// DF returns the degrees of freedom.
func (f *Fit) DF() int { return f.orEmpty().df }

// RSS returns the weighted residual sum of squares.
func (f *Fit) RSS() float64 { return f.orEmpty().rss }

// Intercept returns the constant term of a regression, and otherwise 0.
func (f *Fit) Intercept() float64 { return f.orEmpty().intercept }

// Response returns the name of the column that was fitted.
func (f *Fit) Response() string { return f.orEmpty().data.name }

// Observed returns the response, for each of the caller's rows.
func (f *Fit) Observed() []float64 { return slices.Clone(f.orEmpty().data.observed) }

// Fitted returns the fitted value for each of the caller's rows, and NaN for
// those left out.
func (f *Fit) Fitted() []float64 {
	f = f.orEmpty()
	return f.data.aligned(func(i int) float64 { return f.fitted[i] })
}

// Rows returns the caller's rows that were used, in the solver's order: its
// observation i is row Rows()[i].
func (f *Fit) Rows() []int { return slices.Clone(f.orEmpty().data.rows) }

// Values returns the coefficients, in the solver's order.
func (f *Fit) Values() []float64 { return slices.Clone(f.orEmpty().coefficients) }

// Names returns the name of each of [Fit.Values], or nil if they go by row.
func (f *Fit) Names() []string { return slices.Clone(f.orEmpty().names) }

// Notes returns what was left out, assumed or approximated.
func (f *Fit) Notes() []string { return slices.Clone(f.orEmpty().data.notes) }

// Approximate reports whether Options.MaxSplitSize may have changed the path.
func (f *Fit) Approximate() bool {
	path, ok := f.Path().(*graph.Path)
	return ok && path.Approximate()
}

// Path returns the solver's path: a *onedim.Path, *graph.Path or *general.Path.
func (f *Fit) Path() any {
	if f.orEmpty().model == nil {
		return nil
	}
	return f.model.path()
}

// Graph returns the graph on [Fit.Values]. It is nil for a graph or regression
// path that was loaded without its data.
func (f *Fit) Graph() *graph.Graph {
	if f.orEmpty().model == nil {
		return nil
	}
	return f.model.graph()
}

// Curve returns the BIC or SURE along the path, or nil if neither chose lambda2.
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

// Predict returns a regression's fitted value for each row of data, which has
// the predictors' columns. A row with a missing predictor gets NaN.
func (f *Fit) Predict(data any) ([]float64, error) {
	if !f.isRegression() {
		return nil, errors.New("fusedlasso: only a regression predicts: see Fitted")
	}
	table, err := frame.From(data)
	if err != nil {
		return nil, err
	}
	predicted := slices.Repeat([]float64{f.intercept}, table.Nrow())
	for j, name := range f.names {
		column, err := finiteOrMissing(table, name)
		if err != nil {
			return nil, err
		}
		for row, x := range column {
			predicted[row] = math.FMA(x, f.coefficients[j], predicted[row])
		}
	}
	return predicted, nil
}
