package fusedlasso

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/glm"
	"github.com/fusepath/fusepath/internal/display"
)

// A countRegression is logistic or Poisson. Its design has rates, weighted by their exposures.
type countRegression struct {
	*design
	family                        family
	counts, exposures, rowWeights []float64
}

func (o *observations) countRegression(d *design) countRegression {
	r := countRegression{d, o.family, o.used(o.counts), o.used(o.exposures), slices.Clone(d.weights)}
	for i, exposure := range r.exposures {
		r.rowWeights[i] /= exposure
	}
	return r
}

func (r countRegression) options() glm.Options {
	return glm.Options{
		Intercept: r.hasIntercept, Standardize: r.isStandardized, Ridge: r.ridge,
		Weights: r.rowWeights, Exposure: r.exposures, L1Weights: r.l1Weights,
	}
}

func (r countRegression) choose(f *Fit, opt Options) (*Fit, error) {
	if f.model = r; opt.Choose == asGiven {
		return f.moveTo(opt.context(), opt.Lambda1, opt.Lambda2)
	}
	cv, err := glm.CrossValidate(opt.context(), r.x, r.counts, r.g, r.family.Family, glm.CVOptions{
		Options: r.options(), Folds: opt.Folds, Seed: opt.Seed, Lambda1s: opt.lambda1s(), Progress: opt.Progress,
	})
	if err != nil {
		return nil, r.explain(err)
	}
	choice := cv.Min
	if opt.Choose == byOneSE {
		choice = cv.OneSE
	}
	f.lambda1, f.lambda2, f.reason = choice.Model.Lambda1, choice.Model.Lambda2, opt.describeCV(cv.Folds, "deviance", choice.Deviance)
	f.curve = &Curve{Criterion: heldOutDeviance, Lambda2: f.lambda2}
	for j, score := range cv.Deviance[slices.Index(cv.Lambda1s, f.lambda1)] {
		if isPresent(score) {
			f.curve.Lambda2s, f.curve.Scores = append(f.curve.Lambda2s, cv.Lambda2s[j]), append(f.curve.Scores, score)
		}
	}
	f.solution, err = r.solutionOf(choice.Model)
	return f, err
}

func (r countRegression) solve(ctx context.Context, lambda1, lambda2 float64) (solution, error) {
	fit, err := glm.Fit(ctx, r.x, r.counts, r.g, r.family.Family, lambda1, lambda2, r.options())
	if err != nil {
		return solution{}, r.explain(err)
	}
	return r.solutionOf(fit)
}

func (r countRegression) solutionOf(fit *glm.Model) (s solution, err error) {
	s = solution{model: r, coefficients: fit.Coefficients, intercept: fit.Intercept, df: fit.DF}
	if s.fitted, err = fit.Predict(r.x); err == nil {
		s.rss = squaredError(r.y, s.fitted, r.weights)
	}
	return s, err
}

// explain names the columns that separate the outcomes.
func (r countRegression) explain(err error) error {
	if separation, ok := errors.AsType[*glm.SeparationError](err); ok && len(separation.Columns) > 0 {
		return fmt.Errorf("%s: %w", display.List(pick(r.names(), separation.Columns)), err)
	}
	return err
}

func (r countRegression) title() string {
	if r.family.isBounded() {
		return "Fused Lasso logistic regression"
	}
	return "Fused Lasso Poisson regression"
}

func (r countRegression) path(context.Context) (io.WriterTo, error) {
	return nil, errors.New("a logistic or Poisson regression is solved at one pair of penalties, and has no path")
}
