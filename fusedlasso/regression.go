package fusedlasso

import (
	"errors"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/interrupt"
)

// FitRegression regresses a column on all other columns of numbers, or on
// Options.Predictors, pulling the coefficients of neighbouring predictors
// together. It has an intercept. By default lambda1 is 0 and BIC chooses
// lambda2; with Options{Choose: "cv"}, cross-validation chooses both.
//
// Rows that lack the response or any predictor are left out.
func FitRegression(data any, response string, options ...Options) (*Fit, error) {
	opt, err := settle(options, regressionKind)
	if err != nil {
		return nil, err
	}
	o, err := observe(data, response, opt)
	if err != nil {
		return nil, err
	}
	r := regression{options: general.Options{
		Intercept: !opt.NoIntercept, Standardize: opt.Standardize, Ridge: opt.Ridge, MaxLambda2: opt.MaxLambda2,
	}}
	if r.names, r.x, err = o.design(opt.Predictors); err != nil {
		return nil, err
	}
	if r.g, err = o.graphOnPredictors(r.names, opt); err != nil {
		return nil, err
	}
	r.y, r.isStored = o.used(o.observed), opt.LoadPath != ""
	f, err := r.fit(&Fit{data: o, names: r.names}, opt)
	return f, r.explain(err)
}

// A regression keeps its data, for the fitted values and for another lambda1.
// One that was loaded on its own has only a path.
type regression struct {
	*general.Path
	names    []string
	x        *mat.Dense
	y        []float64
	g        *graph.Graph
	options  general.Options
	isStored bool
}

func (r regression) fit(f *Fit, opt Options) (_ *Fit, err error) {
	options := r.options
	options.Progress = opt.Progress
	switch {
	case r.isStored:
		if r.Path, err = readPath(opt.LoadPath, general.ReadPath); err == nil {
			err = r.checkStored(opt.LoadPath)
		}
	case opt.crossValidates():
		return r.crossValidate(f, options, opt)
	default:
		r.Path, err = general.Fit(opt.context(), r.x, r.y, r.g, opt.Lambda1, options)
	}
	if err != nil {
		return nil, err
	}
	return r.choose(f, opt)
}

func (r regression) choose(f *Fit, opt Options) (*Fit, error) {
	f.model = r
	lambda1 := opt.Lambda1
	if lambda1 == 0 {
		lambda1 = r.Lambda1()
	}
	switch {
	case opt.crossValidates():
		return nil, errors.New("cross-validation fits paths of its own, and cannot use a stored one")
	case opt.Choose == asGiven:
		return f.moveTo(lambda1, opt.Lambda2)
	}
	choice, err := r.ChooseBIC()
	f.data.noteEarlyEnd(Curve(choice), r.MaxLambda2())
	return f.moveToLeast(lambda1, Curve(choice), err)
}

func (r regression) crossValidate(f *Fit, options general.Options, opt Options) (_ *Fit, err error) {
	cv := general.CVOptions{Options: options, Folds: opt.Folds, Seed: opt.Seed, Lambda1s: opt.Lambda1s}
	if opt.Lambda1 != 0 {
		cv.Lambda1s = append([]float64{opt.Lambda1}, opt.Lambda1s...)
	}
	if f.cv, err = general.CrossValidate(opt.context(), r.x, r.y, r.g, cv); err != nil {
		return nil, err
	}
	choice, rule := f.cv.Min, "least error"
	if opt.Choose == byOneSE {
		choice, rule = f.cv.OneSE, "within one standard error"
	}
	r.Path = choice.Path
	f.model, f.reason = r, fmt.Sprintf("chosen by %d-fold cross-validation: %s, MSE %s", f.cv.Folds, rule, display.Number(choice.MSE))
	return f.moveTo(choice.Lambda1, choice.Lambda2)
}

// explain adds the name of the column that a rank error gives by number.
func (r regression) explain(err error) error {
	if rank, ok := errors.AsType[*general.RankError](err); ok && rank.Column >= 0 && rank.Column < len(r.names) {
		return fmt.Errorf("predictor %q: %w", r.names[rank.Column], err)
	}
	return err
}

func (r regression) kind() kind          { return regressionKind }
func (r regression) title() string       { return "Fused Lasso regression" }
func (r regression) path() io.WriterTo   { return r.Path }
func (r regression) graph() *graph.Graph { return r.g }

func (r regression) solve(lambda1, lambda2 float64) (s solution, err error) {
	if lambda1 != r.Lambda1() {
		if r.isStored {
			return s, fmt.Errorf("the stored path is for lambda1 = %v: fit again for %v", r.Lambda1(), lambda1)
		}
		if r.Path, err = general.Fit(interrupt.Context(), r.x, r.y, r.g, lambda1, r.options); err != nil {
			return s, r.explain(err)
		}
	}
	if s.coefficients, err = r.At(lambda2); err != nil {
		return s, err
	}
	var errs [4]error
	s.intercept, errs[0] = r.Intercept(lambda2)
	s.df, errs[1] = r.DF(lambda2)
	s.rss, errs[2] = r.RSS(lambda2)
	if r.x != nil {
		s.fitted, errs[3] = r.Predict(r.x, lambda2)
	}
	s.model = r
	return s, errors.Join(errs[:]...)
}

func (r regression) groups(s solution, _ float64) []int {
	g, penalised := r.g, append([]float64(nil), s.coefficients...)
	if g == nil {
		g = graph.Chain(len(penalised))
	}
	if r.options.Standardize {
		for j := range penalised {
			penalised[j] *= r.spread(j)
		}
	}
	const tie = 1e-11 // as unscaling and scaling again may round
	return components(g, func(u, v int) bool { return math.Abs(penalised[u]-penalised[v]) <= tie*math.Abs(penalised[u]) })
}

// spread is proportional to what Standardize multiplies coefficient j by.
func (r regression) spread(j int) float64 {
	column := mat.Col(nil, j, r.x)
	if r.options.Intercept {
		floats.AddConst(-stat.Mean(column, nil), column)
	}
	return floats.Norm(column, 2)
}

func (r regression) events() []event {
	var events []event
	for _, e := range r.Events() {
		events = append(events, event{e.Lambda2, e.Kind.String(), e.Columns, e.Sizes})
	}
	return events
}
