package glm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// A fit is done when a step moves no linear predictor by settled, relative to
	// 1 + its size, and the subgradient is below balanced, relative to the terms
	// that it is summed from. After two such steps roughlyBalanced will do.
	settled, balanced, roughlyBalanced = 1e-8, 1e-12, 1e-8
	// Far more than any fit in the tests needs.
	maxIterations, maxHalvings = 500, 60
	// roundingOfLoss is the relative rise in the objective that a step may cause.
	roundingOfLoss = 1e-13
)

// A solver holds a fit to some of a design's rows, from which the next one starts.
type solver struct {
	*design
	penalty
	weights []float64 // 0 for a row that is held out
	share   float64   // of the penalties, as of the rows

	intercept float64
	beta, eta []float64
	rankError error // why the last solution is not unique, if it is not
}

func newSolver(d *design, weights []float64, share float64) *solver {
	s := &solver{design: d, weights: weights, share: share, beta: make([]float64, len(d.columns))}
	s.intercept = s.nullIntercept()
	s.eta = slices.Repeat([]float64{s.intercept}, len(d.y))
	return s
}

// nullIntercept returns the best intercept when all coefficients are 0.
func (s *solver) nullIntercept() float64 {
	if !s.Intercept {
		return 0
	}
	events, exposure := vector.Dot(s.weights, s.y), vector.Dot(s.weights, s.exposure)
	if s.family == Binomial {
		exposure -= events
	}
	return math.Log(events / exposure)
}

// solve moves the fit to the minimum at the given penalties.
func (s *solver) solve(ctx context.Context, lambda1, lambda2 float64) error {
	if math.IsInf(s.intercept, 0) {
		return &SeparationError{}
	}
	s.penalty = s.design.penalty(s.share*lambda1, s.share*lambda2, s.share*s.Ridge)
	free, wasStill := s.freeSets(), false
	for range maxIterations {
		if err := ctx.Err(); err != nil {
			return err
		}
		q := s.approximate()
		beta, imbalance, err := q.split(ctx)
		if err != nil {
			return err
		}
		if s.rankError, err = q.descend(ctx, beta); err != nil {
			return err
		}
		step := floats.SubTo(make([]float64, len(beta)), beta, s.beta)
		change, shift := q.predictors(step)
		if err := s.checkSeparation(free, step, shift); err != nil {
			return err
		}
		still := s.isSlight(change)
		if !s.advance(beta, change, shift, still) {
			break
		}
		if still && (imbalance <= balanced || wasStill && imbalance <= roughlyBalanced) {
			return nil
		}
		wasStill = still
	}
	return option.Errorf("the fit did not converge, as the predictors are nearly dependent or nearly separate the outcomes: raise the penalties or %v", option.Name("Ridge"))
}

func (s *solver) isSlight(change []float64) bool {
	for i, c := range change {
		if s.weights[i] > 0 && !(math.Abs(c) <= settled*(1+math.Abs(s.eta[i]))) {
			return false
		}
	}
	return true
}

// advance moves towards beta, by the largest of 1, 1/2, ... of the way that does
// not raise the objective, and reports whether there is one. A slight step is
// taken whole, since rounding hides its gain.
func (s *solver) advance(beta, change []float64, shift float64, isSlight bool) bool {
	before, size := s.objective(s.beta, s.eta)
	eta := make([]float64, len(change))
	for halving := range maxHalvings {
		share := math.Ldexp(1, -halving)
		floats.AddScaledTo(eta, s.eta, share, change)
		if after, _ := s.objective(beta, eta); isSlight || after <= before+roundingOfLoss*size {
			s.beta, s.eta, s.intercept = beta, eta, s.intercept+share*shift
			return true
		}
		floats.Add(beta, s.beta)
		floats.Scale(0.5, beta)
	}
	return false
}

// objective returns its value, and the size of the terms that it is summed from.
func (s *solver) objective(beta, eta []float64) (value, size float64) {
	value = s.cost(beta)
	size = value
	for i, w := range s.weights {
		if w > 0 {
			loss := w * s.family.loss(s.y[i], s.exposure[i], eta[i])
			value, size = value+loss, size+math.Abs(loss)
		}
	}
	return value, size
}
