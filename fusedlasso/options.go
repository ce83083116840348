package fusedlasso

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/validate"
)

// Options adjust a fit. All are optional, and one that does not apply to the
// model is an error.
type Options struct {
	// Lambda1 pulls values to zero, and Lambda2 pulls neighbours together.
	// If Lambda2 is 0, it is chosen from the data; for a 1-D or graph fit, as if
	// Lambda1 were 0.
	Lambda1, Lambda2 float64
	// Choose says how: "bic" (the default, but for graphs), "sure" (1-D and
	// graphs), "cv" or "cv1se" (regression; these choose Lambda1 too, unless it is
	// given), or "none" to fit at Lambda2 = 0.
	Choose string
	// Segments chooses the Lambda2 that leaves at most this many, in a 1-D fit.
	Segments int

	// Weights names a column of observation weights, for 1-D and graph fits.
	Weights string
	// Position names a column that orders the rows of a 1-D fit: numbers, or dates
	// and times that start with the year, such as 2024-01-31. Only the order
	// counts, and rows that tie keep theirs.
	Position string

	// Node names the column whose values the edges of a graph fit refer to.
	// By default it is the first that holds them all; failing that, numbers in
	// the edge list are row numbers.
	Node string
	// OneBased says that an edge list numbers rows or predictors from 1.
	OneBased bool
	// From, To and EdgeWeights name the columns of an edge list. The defaults are
	// "from" and "to" or "source" and "target", or else the first two columns; and
	// "weight", or else a third column that has no name.
	From, To, EdgeWeights string
	// MaxLambda2 ends the path of a graph or regression early, to save time.
	MaxLambda2 float64
	// MaxSplitSize makes a graph path faster and approximate: groups of this
	// many nodes or more are never split.
	MaxSplitSize int

	// Predictors names the columns of a regression, in order; "a..z" is all from
	// a to z. By default they are all other columns of numbers.
	Predictors []string
	// Edges joins predictors, by name or number, as the edges of [FitGraph] join
	// rows. By default each is joined to the next.
	Edges any
	// NoIntercept leaves out the unpenalised constant term.
	NoIntercept bool
	// Standardize penalises each coefficient times the spread of its column, so
	// that what fuses is the effect of one standard deviation.
	Standardize bool
	// Ridge adds Ridge/2 times the squared coefficients to the loss. It is needed
	// when predictors outnumber rows or depend on each other.
	Ridge float64
	// Folds (default 10), Seed and the values Lambda1s to try (default: a grid)
	// adjust cross-validation.
	Folds    int
	Seed     uint64
	Lambda1s []float64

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

// The values of Options.Choose.
const (
	byBIC   = "bic"
	bySURE  = "sure"
	byCV    = "cv"
	byOneSE = "cv1se"
	asGiven = "none"
)

// A kind is a model with the options that it takes.
type kind struct {
	name     string
	criteria []string // the first is the default
	options  []string
}

var (
	sharedOptions = []string{"Lambda1", "Lambda2", "Choose", "LoadPath", "Read", "Context", "Progress"}
	edgeOptions   = []string{"OneBased", "From", "To", "EdgeWeights", "MaxLambda2"}
	cvOptions     = []string{"Folds", "Seed", "Lambda1s"}

	chainKind      = kind{"a 1-D fit", []string{byBIC, bySURE}, []string{"Segments", "Weights", "Position"}}
	graphKind      = kind{"a graph fit", []string{bySURE, byBIC}, slices.Concat(edgeOptions, []string{"Weights", "Node", "MaxSplitSize"})}
	regressionKind = kind{"a regression", []string{byBIC, byCV, byOneSE},
		slices.Concat(edgeOptions, cvOptions, []string{"Predictors", "Edges", "NoIntercept", "Standardize", "Ridge"})}
)

// settle checks the caller's options for a kind of model, and fills in Choose.
func settle(options []Options, k kind) (Options, error) {
	if len(options) > 1 {
		return Options{}, errors.New("give one Options value, not several")
	}
	opt := append(slices.Clone(options), Options{})[0]
	for _, name := range opt.given() {
		if !slices.Contains(sharedOptions, name) && !slices.Contains(k.options, name) {
			return opt, fmt.Errorf("%s does not apply to %s", "Options."+name, k.name)
		}
	}
	if err := validate.Lambdas(opt.Lambda1, opt.Lambda2); err != nil {
		return opt, err
	}
	if opt.MaxLambda2 > 0 && opt.Lambda2 > opt.MaxLambda2 {
		return opt, fmt.Errorf("Options.Lambda2 is %v, beyond Options.MaxLambda2, which is %v", opt.Lambda2, opt.MaxLambda2)
	}
	err := opt.settleChoice(k)
	return opt, err
}

func (opt *Options) settleChoice(k kind) error {
	opt.Choose = strings.ToLower(opt.Choose)
	switch {
	case opt.Segments != 0 && (opt.Lambda2 != 0 || opt.Choose != ""):
		return errors.New("Options.Segments chooses lambda2: leave out Options.Lambda2 and Options.Choose")
	case opt.Choose == "" && (opt.Lambda2 != 0 || opt.Segments != 0), opt.Choose == asGiven:
		opt.Choose = asGiven
	case opt.Choose == "":
		opt.Choose = k.criteria[0]
	case !slices.Contains(k.criteria, opt.Choose):
		return fmt.Errorf("Options.Choose is %q: for %s it is one of %s or none", opt.Choose, k.name, strings.Join(k.criteria, ", "))
	case opt.Lambda2 != 0:
		return errors.New("give Options.Lambda2 or Options.Choose, not both")
	}
	for _, name := range opt.given() {
		if slices.Contains(cvOptions, name) && !opt.crossValidates() {
			return fmt.Errorf("to cross-validate with Options.%s, set Options.Choose to cv or cv1se", name)
		}
	}
	return nil
}

// given returns the names of the options that are set.
func (opt Options) given() []string {
	var names []string
	for field, value := range reflect.ValueOf(opt).Fields() {
		if !value.IsZero() {
			names = append(names, field.Name)
		}
	}
	return names
}

func (opt Options) crossValidates() bool { return opt.Choose == byCV || opt.Choose == byOneSE }

func (opt Options) context() context.Context {
	if opt.Context != nil {
		return opt.Context
	}
	return interrupt.Context()
}
