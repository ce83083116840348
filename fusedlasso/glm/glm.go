package glm

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/internal/vector"
)

// Options adjusts a fit. The zero value is the loss as it is written, with no intercept.
type Options struct {
	// Intercept adds a constant term, which no penalty touches.
	Intercept bool
	// Standardize penalises each coefficient times the weighted spread of its
	// column. Coefficients are still reported in the units of X.
	Standardize bool
	// Ridge adds Ridge/2 * |b|^2 to the loss, which makes the solution finite and unique.
	Ridge float64

	// Weights multiplies each row's log-likelihood by a positive number; nil means all 1.
	Weights []float64
	// Exposure holds each row's number of trials (binomial), or its time, area or
	// population (Poisson, where its logarithm is the offset); nil means all 1.
	Exposure []float64
	// L1Weights multiplies lambda1 for each column; nil means all 1. A column with
	// the weight 0 and no edge is a covariate: it is under no penalty, not even Ridge.
	L1Weights []float64
}

// A Model is a fit at one pair of penalties.
type Model struct {
	Family           Family
	Lambda1, Lambda2 float64
	Intercept        float64
	Coefficients     []float64 // in the units of X
	// Deviance is the weighted sum over the rows. NullDeviance is that with every
	// coefficient at 0, and the intercept refitted if there is one.
	Deviance, NullDeviance float64
	DF                     int // the groups that are not at 0, plus 1 for an intercept
}

// Fit returns the minimiser at the given penalties. The nodes of g are the
// columns of x, and y holds counts.
//
// The error is a [*RowError] for a bad count, exposure or weight, a
// [*SeparationError] if the coefficients would be infinite, and a
// *general.RankError if the data do not determine the groups' values.
func Fit(ctx context.Context, x mat.Matrix, y []float64, g *graph.Graph, family Family, lambda1, lambda2 float64, opt Options) (*Model, error) {
	d, err := newDesign(x, y, g, family, opt)
	if err != nil {
		return nil, err
	}
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return nil, err
	}
	s := newSolver(d, d.weights, 1)
	if err := s.solve(validate.OrBackground(ctx), lambda1, lambda2); err != nil {
		return nil, err
	}
	return s.model(lambda1, lambda2)
}

// model returns the solution in the units of X, if it is unique.
func (s *solver) model(lambda1, lambda2 float64) (*Model, error) {
	if s.rankError != nil {
		return nil, s.rankError
	}
	m := &Model{Family: s.family, Lambda1: lambda1, Lambda2: lambda2, Intercept: s.intercept, Coefficients: make([]float64, len(s.beta))}
	for j, b := range s.beta {
		m.Coefficients[j] = b / s.scales[j]
		m.Intercept -= m.Coefficients[j] * s.means[j]
	}
	null := s.nullIntercept()
	for i, w := range s.weights {
		m.Deviance += w * s.family.devianceAt(s.y[i], s.exposure[i], s.eta[i])
		m.NullDeviance += w * s.family.devianceAt(s.y[i], s.exposure[i], null)
	}
	for _, group := range s.groups(s.beta) {
		if s.beta[group[0]] != 0 {
			m.DF++
		}
	}
	if s.Intercept {
		m.DF++
	}
	return m, nil
}

// Predict returns for each row of x a probability (binomial), or the expected
// count at an exposure of 1 (Poisson).
func (m *Model) Predict(x mat.Matrix) ([]float64, error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	columns, err := columnsOf(x)
	if err != nil {
		return nil, err
	}
	if len(columns) != len(m.Coefficients) {
		return nil, fmt.Errorf("the matrix X has %d columns, but the model has %d", len(columns), len(m.Coefficients))
	}
	rates := make([]float64, len(columns[0]))
	vector.AddCombination(rates, m.Coefficients, columns, 0)
	for i, eta := range rates {
		rates[i] = m.Family.rate(m.Intercept + eta)
	}
	return rates, nil
}

// String describes the model in one line.
func (m *Model) String() string {
	if m == nil {
		return "no model"
	}
	return fmt.Sprintf("%s fit at lambda1 = %.4g, lambda2 = %.4g: df %d, deviance %.4g (null %.4g)", m.Family, m.Lambda1, m.Lambda2, m.DF, m.Deviance, m.NullDeviance)
}
