package glm

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/internal/reference"
)

func TestLeavingOneOutByHand(t *testing.T) {
	const n, p = 25, 6
	exposure := slices.Repeat([]float64{1, 2, 3, 4, 5}, n/5)
	in := draw(rand.New(rand.NewPCG(1, 2)), Poisson, n, p, 0.5, exposure)
	in.opt.Weights, in.opt.Ridge = slices.Repeat([]float64{3, 1, 1, 2, 1}, n/5), 0.5
	cv := must(CrossValidate(t.Context(), in.x, in.y, in.g, in.family, CVOptions{Options: in.opt, Folds: n, Lambda1s: []float64{1}, Lambda2s: []float64{8, 2}}))
	want, total := 0.0, floats.Sum(in.opt.Weights)
	for i, w := range in.opt.Weights {
		without := func(values []float64) []float64 { return slices.Delete(slices.Clone(values), i, i+1) }
		x, share := mat.NewDense(n-1, p, slices.Delete(slices.Clone(in.x.RawMatrix().Data), i*p, (i+1)*p)), 1-w/total
		opt := Options{Intercept: true, Ridge: 0.5 * share, Weights: without(in.opt.Weights), Exposure: without(exposure)}
		m := must(Fit(t.Context(), x, without(in.y), in.g, in.family, share, 2*share, opt))
		want += w / total * Poisson.Deviance(in.y[i], exposure[i], must(m.Predict(in.x))[i])
	}
	if got := cv.Deviance[0][0]; math.Abs(got-want) > 1e-8 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCrossValidationFindsTheBlockInWideData(t *testing.T) {
	for _, family := range []Family{Binomial, Poisson} {
		in, done := draw(rand.New(rand.NewPCG(3, 4)), family, 100, 120, 0.5, nil), 0.0
		cv := must(CrossValidate(t.Context(), in.x, in.y, in.g, family, CVOptions{Options: in.opt, Folds: 5, Progress: func(f float64) { done = f }}))
		truth, best := make([]float64, 120), cv.Min.Model
		floats.AddConst(1, truth[24:49])
		if r := stat.Correlation(best.Coefficients, truth, nil); r < 0.8 || cv.OneSE.Model.DF > best.DF || done != 1 {
			t.Errorf("%v: correlation %v with the truth, progress %v", cv, r, done)
		}
		in.lambda1, in.lambda2 = best.Lambda1, best.Lambda2
		if d := reference.Distance(must(in.fit(t.Context())).Coefficients, best.Coefficients); d > 1e-9 {
			t.Errorf("%v is %v from a fresh fit", best, d)
		}
	}
}

func TestCrossValidationFails(t *testing.T) {
	in := draw(rand.New(rand.NewPCG(3, 4)), Binomial, 30, 4, 0, nil)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := CrossValidate(ctx, in.x, in.y, in.g, Binomial, CVOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	if _, err := CrossValidate(t.Context(), in.x, in.y, in.g, Binomial, CVOptions{Folds: 31}); err == nil {
		t.Error("more folds than rows were accepted")
	}
	clear(in.y)
	for in.y[0] = 0; in.y[0] <= 1; in.y[0]++ { // no event, or one that a fold lacks
		var separation *SeparationError
		if _, err := CrossValidate(t.Context(), in.x, in.y, in.g, Binomial, CVOptions{Options: in.opt}); !errors.As(err, &separation) {
			t.Errorf("%v events: got %v", in.y[0], err)
		}
	}
}
