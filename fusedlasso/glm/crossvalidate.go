package glm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/validate"
)

const (
	defaultFolds = 10
	// The default lambda2s are given up after patience in a row whose deviance is
	// above the least before them by a standard error, and by clearRise of it. The
	// standard error alone is near 0 while the model is empty.
	patience, clearRise = 3, 0.03
)

// CVOptions adjusts a cross-validation. The zero value chooses its own grids.
type CVOptions struct {
	Options // of every fit

	// Folds is the number of parts into which the rows are dealt, each with its
	// share of the outcomes; 0 means 10, or one for each row if there are fewer.
	Folds int
	// Seed fixes the deal. The result does not depend on the number of cores.
	Seed uint64
	// Lambda1s are the values to try. Without them, they are 0 and 0.01, 0.03,
	// 0.1, 0.3 and 1 times the least lambda1 that zeroes the lasso.
	Lambda1s []float64
	// Lambda2s are the values to try. Without them, they fall from one that fuses
	// all, four to a decade and at last to 0, until the deviance has clearly risen.
	Lambda2s []float64
	// Progress, if set, is told the rising fraction of the work that is done.
	Progress func(fraction float64)
}

// CV is the result of a cross-validation.
type CV struct {
	Folds              int
	Lambda1s, Lambda2s []float64 // in increasing order

	// Deviance[i][j] is the weighted mean deviance of a held-out row at Lambda1s[i]
	// and Lambda2s[j], and StdErr[i][j] its standard error across the folds. Both
	// are NaN where the pair was not tried, or has no finite and unique solution.
	Deviance, StdErr [][]float64

	// Min has the least deviance. OneSE has the fewest degrees of freedom among
	// the fits within one standard error of that.
	Min, OneSE CVChoice
}

// CVChoice is a pair of penalties chosen by cross-validation.
type CVChoice struct {
	Model            *Model // of all the rows; it holds the penalties
	Deviance, StdErr float64
}

// String gives the two choices in a line each.
func (cv *CV) String() string {
	if cv == nil {
		return "empty cross-validation"
	}
	return fmt.Sprintf("%d-fold cross-validation\nminimum: %v\none SE:  %v", cv.Folds, cv.Min.Model, cv.OneSE.Model)
}

// CrossValidate estimates the deviance of predictions over a grid of both
// penalties, fitting the folds in parallel. A fold's penalties are multiplied by
// its share of the rows' weight, so that the chosen values suit a fit to all.
// If no pair has a solution, the error is that of [Fit].
func CrossValidate(ctx context.Context, x mat.Matrix, y []float64, g *graph.Graph, family Family, opt CVOptions) (*CV, error) {
	d, err := newDesign(x, y, g, family, opt.Options)
	if err != nil {
		return nil, err
	}
	if opt.Folds = cmp.Or(opt.Folds, min(defaultFolds, len(y))); opt.Folds < 2 || opt.Folds > len(y) {
		return nil, option.Errorf("%v is %d: it must be at least 2, and at most the %d rows", option.Name("Folds"), opt.Folds, len(y))
	}
	for _, lambda := range slices.Concat(opt.Lambda1s, opt.Lambda2s) {
		if err := validate.Lambda("a penalty to try", lambda); err != nil {
			return nil, err
		}
	}
	ctx = validate.OrBackground(ctx)
	v := &validation{design: d, opt: opt, CV: CV{Folds: opt.Folds}, folds: d.deal(opt.Folds, opt.Seed)}
	if v.Lambda1s, v.Lambda2s, err = d.grids(ctx, g, opt); err != nil {
		return nil, err
	}
	for i := range v.Lambda1s {
		v.tryLambda1(ctx, i)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(v.choices) == 0 {
		return nil, v.failure
	}
	return v.conclude(), nil
}

// validation is one run of CrossValidate.
type validation struct {
	CV
	design  *design
	opt     CVOptions
	folds   [][]float64 // the weights of the rows that each trains on
	choices []CVChoice
	failure error // the first
}

// deal sorts the rows by their rates, ties at random, and holds them out in turn.
func (d *design) deal(count int, seed uint64) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	order := random.Perm(len(d.y))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.y[a]/d.exposure[a], d.y[b]/d.exposure[b]) })
	folds := make([][]float64, count)
	for f := range folds {
		folds[f] = slices.Clone(d.weights)
	}
	for hand := range slices.Chunk(order, count) {
		for i, f := range random.Perm(count)[:len(hand)] {
			folds[f][hand[i]] = 0
		}
	}
	return folds
}

// tryLambda1 goes down the lambda2s, each fit starting from the one before.
func (v *validation) tryLambda1(ctx context.Context, i int) {
	d, count := v.design, len(v.Lambda2s)
	deviances, stdErrs := slices.Repeat([]float64{math.NaN()}, count), slices.Repeat([]float64{math.NaN()}, count)
	v.Deviance, v.StdErr = append(v.Deviance, deviances), append(v.StdErr, stdErrs)
	var solvers []*solver
	bar, worse := math.Inf(1), 0
	for j := count - 1; j >= 0 && (worse < patience || len(v.opt.Lambda2s) > 0) && ctx.Err() == nil; j-- {
		if solvers == nil {
			for _, weights := range slices.Concat([][]float64{d.weights}, v.folds) {
				solvers = append(solvers, newSolver(d, weights, floats.Sum(weights)/floats.Sum(d.weights)))
			}
		}
		choice, err := try(ctx, solvers, v.Lambda1s[i], v.Lambda2s[j])
		if worse++; err != nil {
			v.failure, solvers = cmp.Or(v.failure, err), nil
			continue
		}
		v.choices, deviances[j], stdErrs[j] = append(v.choices, choice), choice.Deviance, choice.StdErr
		if choice.Deviance <= bar {
			bar, worse = min(bar, choice.Deviance+max(choice.StdErr, clearRise*choice.Deviance)), 0
		}
		v.report(float64((i+1)*count-j-1) / float64(len(v.Lambda1s)*count))
	}
}

func (v *validation) report(fraction float64) {
	if v.opt.Progress != nil {
		v.opt.Progress(fraction)
	}
}

// try fits all the rows, with the first solver, and every fold.
func try(ctx context.Context, solvers []*solver, lambda1, lambda2 float64) (choice CVChoice, err error) {
	errs := make([]error, len(solvers))
	err = parallel.For(ctx, len(solvers), func(f int) { errs[f] = solvers[f].solve(ctx, lambda1, lambda2) })
	if err := cmp.Or(err, errs[0]); err != nil {
		return choice, err
	}
	if choice.Model, err = solvers[0].model(lambda1, lambda2); err != nil {
		return choice, err
	}
	if err := cmp.Or(errs...); err != nil {
		return choice, fmt.Errorf("on the rows that a fold trains on, %w", err)
	}
	means, sizes := make([]float64, len(solvers)-1), make([]float64, len(solvers)-1)
	for f, s := range solvers[1:] {
		for i, w := range s.design.weights {
			if s.weights[i] == 0 {
				means[f], sizes[f] = means[f]+w*s.family.devianceAt(s.y[i], s.exposure[i], s.eta[i]), sizes[f]+w
			}
		}
		means[f] /= sizes[f]
	}
	mean, variance := stat.PopMeanVariance(means, sizes)
	if choice.Deviance, choice.StdErr = mean, math.Sqrt(max(variance, 0)/float64(len(means)-1)); !validate.IsFinite(mean) {
		return choice, errors.New("the fit to a fold all but rules out a held-out row: raise the penalties")
	}
	return choice, nil
}

func (v *validation) conclude() *CV {
	cv := v.CV
	// Of equal deviances the first wins, so put the largest lambda1 first.
	slices.SortStableFunc(v.choices, func(a, b CVChoice) int { return cmp.Compare(b.Model.Lambda1, a.Model.Lambda1) })
	byDeviance := func(a, b CVChoice) int { return cmp.Compare(a.Deviance, b.Deviance) }
	cv.Min = slices.MinFunc(v.choices, byDeviance)
	near := slices.DeleteFunc(v.choices, func(c CVChoice) bool { return c.Deviance > cv.Min.Deviance+cv.Min.StdErr })
	cv.OneSE = slices.MinFunc(near, func(a, b CVChoice) int { return cmp.Or(cmp.Compare(a.Model.DF, b.Model.DF), byDeviance(a, b)) })
	v.report(1)
	return &cv
}
