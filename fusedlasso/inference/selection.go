package inference

import (
	"context"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/changepoint"
)

// A Selection finds the boundaries of a series: in rising order, the first row
// of every segment but the first. Weights may be nil.
//
// It must give the same answer for the same data, leave its arguments as they
// are, and be safe for concurrent use. Whatever it estimates from y, such as the
// noise or a penalty, is allowed for.
type Selection func(ctx context.Context, y, weights []float64) ([]int, error)

// AtLambda2 selects the boundaries of the Fused Lasso at lambda1 = 0 and a
// lambda2 that was fixed before the data were seen.
func AtLambda2(lambda2 float64) Selection {
	return func(ctx context.Context, y, weights []float64) ([]int, error) {
		levels, err := onedim.Solve(ctx, y, 0, lambda2, onedim.Options{Weights: weights})
		if err != nil {
			return nil, err
		}
		ends := changepoint.EndsOfEqual(levels)
		return ends[:len(ends)-1], nil
	}
}

// Segments selects the boundaries at the lambda2 of [onedim.Path.Lambda2For].
func Segments(count int) Selection {
	return OnPath(0, func(path *onedim.Path) (float64, error) { return path.Lambda2For(count) })
}

// BIC selects the boundaries at the lambda2 of [onedim.Path.ChooseBIC].
func BIC() Selection { return byCriterion((*onedim.Path).ChooseBIC) }

// SURE selects the boundaries at the lambda2 of [onedim.Path.ChooseSURE].
func SURE() Selection { return byCriterion((*onedim.Path).ChooseSURE) }

func byCriterion(choose func(*onedim.Path) (onedim.Choice, error)) Selection {
	return OnPath(0, func(path *onedim.Path) (float64, error) {
		choice, err := choose(path)
		return choice.Lambda2, err
	})
}

// OnPath selects the boundaries of the Fused Lasso at lambda1 and at the lambda2
// that choose picks from the path.
func OnPath(lambda1 float64, choose func(*onedim.Path) (lambda2 float64, err error)) Selection {
	return func(ctx context.Context, y, weights []float64) ([]int, error) {
		path, err := onedim.Fit(ctx, y, onedim.Options{Weights: weights})
		if err != nil {
			return nil, err
		}
		lambda2, err := choose(path)
		if err != nil {
			return nil, err
		}
		segments, err := path.Segments(lambda1, lambda2)
		if err != nil {
			return nil, err
		}
		boundaries := make([]int, len(segments)-1)
		for i := range boundaries {
			boundaries[i] = segments[i].End
		}
		return boundaries, nil
	}
}
