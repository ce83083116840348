package inference

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

const (
	defaultConfidence = 0.95
	// Options.Local is used once rows times boundaries pass localWork, which is
	// about a second of selections.
	localWork = 100_000
)

// Options adjusts [Test]. The zero value estimates the noise, takes it to be
// independent and of one variance, and gives 95 % intervals.
type Options struct {
	// Weights are inverse variances, up to a factor; nil means all 1.
	Weights []float64
	// Sigma is the noise's standard deviation at weight 1; 0 has it estimated.
	Sigma float64
	// Correlation is that of the noise in neighbouring rows, which is then taken
	// to be autoregressive of order 1. It is treated as known.
	Correlation float64
	// Confidence is the intervals' coverage; 0 means 0.95.
	Confidence float64

	// Local makes long series affordable. It is the selection with its tuning
	// fixed at what the whole series gave, such as [AtLambda2] at the chosen
	// lambda2. Where rows times boundaries pass 100,000, it is repeated on a
	// stretch around each boundary in place of the selection on all the rows.
	// The stretch is widened until Local finds there what the selection found.
	// The results are then close to those without it, but not the same.
	Local Selection
}

// A Boundary is one boundary of a fit, with the evidence for a change there.
type Boundary struct {
	Row int // the first row after it

	// Step is the weighted mean of the rows Row to End-1, less that of the rows
	// Start to Row-1. Those are the two segments beside the boundary, extended
	// over any further boundaries that are too faint to count. So the stairs of a
	// staircase each test the whole step, and not a few rows of it.
	Start, End int
	Step       float64

	// PValue is two-sided, for a true step of 0. Low and High bound the true step,
	// with equal tails. Both allow for the selection, so a boundary that was only
	// just selected has a large p-value and a wide interval.
	PValue, Low, High float64
}

// A Result holds the tests of all the boundaries, from left to right.
type Result struct {
	Boundaries []Boundary
	Sigma      float64 // as given or estimated; if it is 0, every step is certain
}

// Test runs the selection on y and tests each boundary that it finds. That takes
// about 60 more selections for each boundary; see [Options.Local] for long
// series. It uses all cores, on whose number the result does not depend.
func Test(ctx context.Context, y []float64, selection Selection, opt Options) (Result, error) {
	if err := check(y, selection, opt); err != nil {
		return Result{}, err
	}
	ctx = validate.OrBackground(ctx)
	boundaries, err := selection.run(ctx, y, opt.Weights)
	if err != nil {
		return Result{}, err
	}
	if opt.Confidence = cmp.Or(opt.Confidence, defaultConfidence); len(y)*len(boundaries) <= localWork {
		opt.Local = nil
	}
	s := newStudy(y, boundaries, selection, opt)
	result := Result{make([]Boundary, len(boundaries)), s.Sigma}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range boundaries {
		group.Go(func() (err error) {
			result.Boundaries[i], err = s.test(ctx, i)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return Result{}, err
	}
	return result, nil
}

func check(y []float64, selection Selection, opt Options) error {
	switch {
	case selection == nil:
		return errors.New("the selection is nil")
	case opt.Sigma < 0 || !validate.IsFinite(opt.Sigma):
		return option.Errorf("%v is %v: it must be finite and not negative", option.Name("Sigma"), opt.Sigma)
	case !(math.Abs(opt.Correlation) < 1):
		return option.Errorf("%v is %v: it must lie between -1 and 1", option.Name("Correlation"), opt.Correlation)
	case !(opt.Confidence >= 0 && opt.Confidence < 1):
		return option.Errorf("%v is %v: it must lie between 0 and 1, such as 0.95", option.Name("Confidence"), opt.Confidence)
	}
	return cmp.Or(validate.Response(y), validate.Weights(opt.Weights, len(y)))
}

// run calls the selection and checks its answer.
func (s Selection) run(ctx context.Context, y, weights []float64) ([]int, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	boundaries, err := s(ctx, y, weights)
	if err != nil {
		return nil, err
	}
	last := 0
	for _, row := range boundaries {
		if row <= last || row >= len(y) {
			return nil, fmt.Errorf("the selection gave a boundary at row %d: boundaries must rise, from 1 to at most %d", row, len(y)-1)
		}
		last = row
	}
	return boundaries, nil
}
