package fusedlasso

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/internal/display"
)

// FitRegression regresses a column on all other columns of numbers, or on
// Options.Predictors, pulling the coefficients of neighbouring predictors
// together. It has an intercept. By default lambda1 is 0 and BIC chooses
// lambda2; with Options{Choose: "cv"}, cross-validation chooses both. With
// Options.Family it is a logistic or Poisson regression, cross-validated by default.
//
// Predictors may outnumber the rows, as in a spectrum: a ridge is then chosen
// too. Rows that lack the response or any predictor are left out.
func FitRegression(data any, response string, options ...Options) (*Fit, error) {
	opt, err := settle(options, regressionKind)
	if err != nil {
		return nil, err
	}
	o, err := observe(data, response, opt, opt.Covariates...)
	if err != nil {
		return nil, err
	}
	d, err := o.design(opt)
	if err != nil {
		return nil, err
	}
	var f *Fit
	if samples := o.samples(d, opt); samples != nil {
		f, err = o.fitAsChosenOn(samples, d, opt)
	} else {
		f, err = o.fitDesign(d, opt)
	}
	if err != nil {
		return nil, d.explain(err)
	}
	f.noteUnlikeUnits(d)
	f.noteOutliers()
	return f, nil
}

func (o observations) fitDesign(d *design, opt Options) (*Fit, error) {
	r := regression{design: d, maxLambda2: opt.MaxLambda2, isStored: opt.LoadPath != ""}
	fit := func() (*Fit, error) {
		f := &Fit{data: o, names: d.names()}
		if o.family.isGaussian() {
			return r.fit(f, opt)
		}
		return o.countRegression(d).choose(f, opt)
	}
	if r.isStored {
		return fit()
	}
	return d.withRidge(fit, opt)
}

// A regression keeps its data, for the fitted values and for another lambda1.
// One that was loaded on its own has only a path.
type regression struct {
	*general.Path
	*design
	maxLambda2 float64
	isStored   bool
}

func (r regression) options(progress func(float64)) general.Options {
	return general.Options{
		Intercept: r.hasIntercept, Standardize: r.isStandardized, Ridge: r.ridge, MaxLambda2: r.maxLambda2,
		Weights: r.weights, L1Weights: r.l1Weights, Progress: progress,
	}
}

func (r regression) fit(f *Fit, opt Options) (_ *Fit, err error) {
	switch {
	case r.isStored:
		if r.Path, err = readPath(opt.LoadPath, general.ReadPath); err == nil {
			err = r.checkStored(opt.LoadPath)
		}
	case opt.crossValidates():
		return r.crossValidate(f, opt)
	default:
		r.Path, err = general.Fit(opt.context(), r.x, r.y, r.g, opt.Lambda1, r.options(opt.Progress))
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
		return f.moveTo(opt.context(), lambda1, opt.Lambda2)
	}
	choice, err := r.ChooseBIC()
	f.remarkEarlyEnd(Curve(choice), r.MaxLambda2())
	return f.moveToLeast(opt.context(), lambda1, Curve(choice), err)
}

func (r regression) crossValidate(f *Fit, opt Options) (_ *Fit, err error) {
	cv := general.CVOptions{Options: r.options(opt.Progress), Folds: opt.Folds, Seed: opt.Seed, Lambda1s: opt.lambda1s()}
	if f.cv, err = general.CrossValidate(opt.context(), r.x, r.y, r.g, cv); err != nil {
		return nil, err
	}
	choice := f.cv.Min
	if opt.Choose == byOneSE {
		choice = f.cv.OneSE
	}
	r.Path = choice.Path
	f.model, f.reason = r, opt.describeCV(f.cv.Folds, "MSE", choice.MSE)
	return f.moveTo(opt.context(), choice.Lambda1, choice.Lambda2)
}

// lambda1s returns the values for cross-validation to try, or nil for its own.
func (opt Options) lambda1s() []float64 {
	if opt.Lambda1 != 0 {
		return append([]float64{opt.Lambda1}, opt.Lambda1s...)
	}
	return opt.Lambda1s
}

func (opt Options) describeCV(folds int, measure string, value float64) string {
	rule := "least error"
	if opt.Choose == byOneSE {
		rule = "within one standard error"
	}
	return fmt.Sprintf("chosen by %d-fold cross-validation: %s, %s %s", folds, rule, measure, display.Number(value))
}

// explain adds the name of the column that a rank error gives by number.
func (d *design) explain(err error) error {
	rank, ok := errors.AsType[*general.RankError](err)
	if !ok || rank.Column < 0 || rank.Column >= len(d.terms) {
		return err
	}
	t := d.terms[rank.Column]
	switch {
	case rank.Column < d.predictors:
		return fmt.Errorf("predictor %q: %w", t.name(), err)
	case t.levels != nil:
		return fmt.Errorf("covariate %q: %w, or merge the rare levels of %q", t.name(), err, t.column)
	}
	return fmt.Errorf("covariate %q: %w", t.name(), err)
}

func (r regression) title() string                             { return "Fused Lasso regression" }
func (r regression) path(context.Context) (io.WriterTo, error) { return r.Path, nil }

func (r regression) solve(ctx context.Context, lambda1, lambda2 float64) (s solution, err error) {
	if lambda1 != r.Lambda1() {
		if r.isStored {
			return s, fmt.Errorf("the stored path is for lambda1 = %v: fit again for %v", r.Lambda1(), lambda1)
		}
		if r.Path, err = general.Fit(ctx, r.x, r.y, r.g, lambda1, r.options(nil)); err != nil {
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
