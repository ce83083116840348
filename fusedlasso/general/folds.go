package general

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// deal holds out every row whose place in order belongs to the fold.
func (v *validation) deal(order []int, fold int) (train, test observations) {
	for i, place := range order {
		part := &train
		if place%v.opt.Folds == fold {
			part = &test
		}
		part.rows, part.y = append(part.rows, v.data.rows[i]), append(part.y, v.data.y[i])
		part.weights = append(part.weights, v.data.weights[i])
	}
	return train, test
}

// foldScore holds a fold's mean squared errors, by lambda1 and then lambda2.
type foldScore struct {
	weight float64 // of its rows
	errors [][]float64
}

func (v *validation) score(ctx context.Context, train, test observations) (foldScore, error) {
	share := floats.Sum(train.weights) / floats.Sum(v.data.weights)
	opt := v.opt.Options
	opt.Ridge *= share
	prepared, err := newProblem(ctx, train, v.links, opt)
	if err != nil {
		return foldScore{}, err
	}
	lambda2s, places := floats.ScaleTo(make([]float64, len(v.opt.Lambda2s)), share, v.opt.Lambda2s), make([]int, len(v.opt.Lambda2s))
	floats.Argsort(lambda2s, places)
	score, units := foldScore{weight: floats.Sum(test.weights)}, prepared.design.units()
	for _, lambda1 := range v.opt.Lambda1s {
		errors := make([]float64, len(lambda2s))
		err := prepared.sample(ctx, share*lambda1, lambda2s, func(j int, penalised []float64) {
			for i, predicted := range units.predictRows(test.rows, units.unscale(penalised)) {
				errors[places[j]] += test.weights[i] / score.weight * (predicted - test.y[i]) * (predicted - test.y[i])
			}
		})
		if err != nil {
			return foldScore{}, err
		}
		score.errors = append(score.errors, errors)
		v.countFit()
	}
	return score, nil
}
