package fusedlasso

import (
	"context"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/option"
)

// Options adjust a fit. All are optional, and one that does not apply to the
// model is an error.
type Options struct {
	// The penalties.

	// Lambda1 pulls values to zero, and Lambda2 pulls neighbours together.
	// If Lambda2 is 0, the fit is chosen from the data; but for a regression,
	// as if Lambda1 were 0.
	Lambda1, Lambda2 float64
	// Choose says how: "changes" (the default for a series), "bic", "sure" (the
	// default for a graph), "cv" or "cv1se" (in a regression these choose Lambda1
	// too, unless it is given), or "none" to fit at Lambda2 = 0.
	Choose string
	// Segments chooses the Lambda2 that leaves at most this many, in a 1-D fit.
	Segments int
	// L1Weights multiplies Lambda1 for each coefficient; 0 exempts one. For a
	// graph it is the name of a column. For a regression it is a
	// map[string]float64 or a table of predictors and weights; the rest have 1.
	L1Weights any

	// The rows.

	// Weights names a column of observation weights.
	Weights string
	// Family is "gaussian" (the default), "poisson" for counts, or "binomial" for
	// 0 and 1 or for successes. Fitted values are then rates or probabilities.
	Family string
	// Exposure names the column of which a count is a rate, such as people or
	// days, or for the binomial family the number of trials.
	Exposure string
	// Fill gives each row that has no value one from its neighbours.
	Fill bool

	// Series.

	// Position names a column of numbers, dates or times that orders the rows.
	// For steps only the order counts, and rows that tie keep theirs.
	Position string
	// MinSize is the fewest rows of a segment, when changes are chosen from the
	// data. By default one or two rows far from their neighbours are outliers.
	MinSize int
	// Degree is 0 for steps, 1 for joined lines and 2 for joined parabolas.
	Degree int
	// PValues tests each boundary, allowing for its having been chosen from the
	// same data. See [Fit.Segments].
	PValues bool

	// Graphs, on rows or on predictors.

	// Node names the column whose values the edges of a graph fit refer to, or is
	// "row" for row numbers. By default it is the column that holds most of them.
	Node string
	// OneBased says that an edge list numbers rows or predictors from 1.
	OneBased bool
	// From, To and EdgeWeights name the columns of an edge list. The defaults are
	// "from" and "to" or "source" and "target", or else the first two columns; and
	// "weight", or else a third column that has no name. EdgeWeights may be "none".
	From, To, EdgeWeights string
	// MaxLambda2 ends the path of a graph or regression early, to save time.
	MaxLambda2 float64
	// MaxSplitSize makes a graph path faster and approximate: groups of this
	// many nodes or more are never split.
	MaxSplitSize int

	// Regression.

	// Predictors names the columns of a regression, in order; "a..z" is all from
	// a to z. By default they are all other columns of numbers.
	Predictors []string
	// Covariates names columns that are in the model under no penalty. One of
	// text is a factor: each level but the first to appear gets a coefficient.
	Covariates []string
	// Edges joins predictors, by name or number, as the edges of [FitGraph] join
	// rows. By default each is joined to the next.
	Edges any
	// NoIntercept leaves out the unpenalised constant term.
	NoIntercept bool
	// Standardize penalises each coefficient times the spread of its column, so
	// that what fuses is the effect of one standard deviation.
	Standardize bool
	// Ridge adds Ridge/2 times the squared coefficients to the loss. Where
	// predictors outnumber rows or depend on each other, one is chosen by default.
	Ridge float64
	// Folds (default 10), Seed and the values Lambda1s to try (default: a grid)
	// adjust a regression's cross-validation.
	Folds    int
	Seed     uint64
	Lambda1s []float64

	// Files and control.

	// LoadPath names a file from [Fit.SavePath] to use instead of computing the
	// path. It is an error if that was fitted to other data.
	LoadPath string
	// Read settles how to read data given as a file's name. Its Decimal and
	// Encoding hold for a file of edges too.
	Read frame.ReadOptions
	// Context cancels the fit. By default a notebook's stop button does.
	Context context.Context
	// Progress is told now and then what fraction of a graph or regression is done.
	Progress func(fraction float64)
}

// An OptionError is a failure that other options would mend. Its field Options
// lists them.
type OptionError = option.Error

func (opt Options) context() context.Context {
	if opt.Context != nil {
		return opt.Context
	}
	return interrupt.Context()
}
