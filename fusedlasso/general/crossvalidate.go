package general

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/validate"
)

const defaultFolds, defaultLambda2s = 10, 80

// interpolating is the share of a path's last residual sum of squares below which
// a fit is taken to pass through the data.
const interpolating = 1e-8

// CVOptions adjusts a cross-validation. The zero value chooses its own grids.
type CVOptions struct {
	Options // of every fit

	// Folds is the number of parts into which the rows are dealt at random;
	// 0 means 10, or one for each row if there are fewer.
	Folds int
	// Seed fixes the deal. The result does not depend on the number of cores.
	Seed uint64

	// Lambda1s are the values to try. Without them, they are 0 and 0.003, 0.01,
	// 0.03, 0.1 and 0.3 times the least lambda1 that zeroes the lasso.
	Lambda1s []float64
	// Lambda2s are the values to try. Without them, they are 0 and 80 more, evenly
	// spaced in their logarithm over the knots of the paths of all the rows.
	Lambda2s []float64
}

func (o CVOptions) checkGrids(rows int) error {
	if rows < 2 {
		return fmt.Errorf("the matrix X has %d row: cross-validation needs at least 2", rows)
	}
	if o.Folds != 0 && (o.Folds < 2 || o.Folds > rows) {
		return fmt.Errorf("there are %d folds: there must be from 2 to %d, the number of rows", o.Folds, rows)
	}
	for i, lambda1 := range o.Lambda1s {
		if err := validate.Lambda(fmt.Sprintf("Lambda1s[%d]", i), lambda1); err != nil {
			return err
		}
	}
	for i, lambda2 := range o.Lambda2s {
		if err := validate.Lambda(fmt.Sprintf("Lambda2s[%d]", i), lambda2); err != nil {
			return err
		}
		if o.MaxLambda2 > 0 && lambda2 > o.MaxLambda2 {
			return fmt.Errorf("Lambda2s[%d] is %v, beyond MaxLambda2 = %v", i, lambda2, o.MaxLambda2)
		}
	}
	return nil
}

// CrossValidate estimates the error of prediction over a grid of both penalties
// by K-fold cross-validation, fitting the folds in parallel.
//
// Each fold is centred and scaled by its own training rows. The loss is a sum
// over rows, so its penalties, Ridge included, are multiplied by the share of
// the weight that it trains on: the chosen values suit a fit to all the rows.
func CrossValidate(ctx context.Context, x mat.Matrix, y []float64, g *graph.Graph, opt CVOptions) (*CV, error) {
	data, l, err := checkInput(x, y, g, opt.Options)
	if err != nil {
		return nil, wrap(err)
	}
	if err := opt.checkGrids(len(y)); err != nil {
		return nil, wrap(err)
	}
	v := &validation{data: data, links: l, opt: opt, report: rising(opt.Progress)}
	v.opt.Progress, v.opt.Folds = nil, cmp.Or(opt.Folds, min(defaultFolds, len(y)))
	cv, err := v.run(ctx)
	return cv, wrap(err)
}

// validation is one run of CrossValidate.
type validation struct {
	data  observations
	links *links
	opt   CVOptions

	mutex  sync.Mutex
	fitted int
	report func(fraction float64)
}

func (v *validation) run(ctx context.Context) (*CV, error) {
	paths, err := v.fitAllRows(ctx)
	if err != nil {
		return nil, err
	}
	if len(v.opt.Lambda2s) == 0 {
		v.opt.Lambda2s = lambda2Grid(paths)
	}
	order := rand.New(rand.NewPCG(v.opt.Seed, 0)).Perm(len(v.data.y))
	scores := make([]foldScore, v.opt.Folds)
	err = inParallel(ctx, len(scores), func(ctx context.Context, fold int) (err error) {
		train, test := v.deal(order, fold)
		if scores[fold], err = v.score(ctx, train, test); err != nil {
			return fmt.Errorf("on the %d rows that a fold trains on: %w", len(train.y), err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return newCV(paths, slices.Clone(v.opt.Lambda2s), scores), nil
}

// inParallel runs jobs on all cores, and stops them at the first error.
func inParallel(ctx context.Context, jobs int, run func(ctx context.Context, job int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for job := range jobs {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return run(ctx, job)
		})
	}
	return group.Wait()
}

// fitAllRows settles the grid of lambda1, and returns a path for each value.
func (v *validation) fitAllRows(ctx context.Context) ([]*Path, error) {
	prepared, err := newProblem(ctx, v.data, v.links, v.opt.Options)
	if err != nil {
		return nil, err
	}
	if len(v.opt.Lambda1s) == 0 {
		grid := []float64{0, 0.003, 0.01, 0.03, 0.1, 0.3}
		t := prepared.newTracker()
		if err := t.enter(ctx); err != nil {
			return nil, err
		}
		floats.Scale(t.maxLambda1, grid)
		v.opt.Lambda1s = slices.Compact(grid)
	}
	paths := make([]*Path, len(v.opt.Lambda1s))
	return paths, inParallel(ctx, len(paths), func(ctx context.Context, i int) (err error) {
		if paths[i], err = prepared.fit(ctx, v.opt.Lambda1s[i]); err == nil {
			v.countFit()
		}
		return err
	})
}

func (v *validation) countFit() {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.fitted++
	v.report(float64(v.fitted) / float64((v.opt.Folds+1)*len(v.opt.Lambda1s)))
}

// lambda2Grid spans the knots, leaving out the first twentieth, which only
// fuse coefficients that were nearly equal by chance. With more columns than rows
// it also leaves out those at which the fit still interpolates: they span many
// orders of magnitude, and predict much as 0 does.
func lambda2Grid(paths []*Path) []float64 {
	var knots []float64
	for _, path := range paths {
		corners := path.corners()[1:]
		if path.Len() > path.rows && len(corners) > 0 {
			least := interpolating * path.rss(corners[len(corners)-1])
			corners = slices.DeleteFunc(corners, func(lambda2 float64) bool { return path.rss(lambda2) < least })
		}
		knots = append(knots, corners...)
	}
	if len(knots) == 0 {
		return []float64{0}
	}
	slices.Sort(knots)
	last := knots[len(knots)-1]
	grid := make([]float64, 1+defaultLambda2s)
	floats.LogSpan(grid[1:], max(min(knots[len(knots)/20], last/100), last*1e-12, math.SmallestNonzeroFloat64), last)
	grid[defaultLambda2s] = last // exactly, since the paths may end there
	return grid
}
