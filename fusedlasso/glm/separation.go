package glm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/option"
)

// A row that a direction moves by less than onThePlane of the most that it moves
// any lies on the separating plane. Columns that contribute less than
// leadingShare of the most that any does are not named.
const onThePlane, leadingShare = 1e-7, 1e-3

// A SeparationError reports that the likelihood grows without end in a direction
// that no penalty resists, so that the coefficients would be infinite.
type SeparationError struct {
	// Columns together predict some rows perfectly. There are none if the
	// intercept does so alone, because all outcomes are the same.
	Columns []int
	// Covariates is set if those columns are all covariates, which no penalty can restrain.
	Covariates bool
}

// Error names the cause and the remedy.
func (e *SeparationError) Error() string {
	const cause = "the data are separable: %s some outcomes perfectly, so the coefficients would be infinite; %s"
	who, remedy := fmt.Sprintf("%d columns of X together predict", len(e.Columns)), fmt.Sprintf("set lambda1 or %v above 0", option.Name("Ridge"))
	switch len(e.Columns) {
	case 0:
		return "every count is 0, or every trial a success: the data are separable, and the intercept would be infinite"
	case 1:
		who = fmt.Sprintf("column %d of X predicts", e.Columns[0])
	}
	if e.Covariates {
		remedy = "drop the covariate, or merge its rare levels"
	}
	return fmt.Sprintf(cause, who, remedy)
}

// freeSets returns the sets of columns whose common value no penalty touches.
func (s *solver) freeSets() [][]int {
	return slices.DeleteFunc(s.groups(make([]float64, len(s.beta))), func(set []int) bool {
		return slices.ContainsFunc(set, func(j int) bool { return s.l1[j] > 0 || s.ridge[j] > 0 })
	})
}

// checkSeparation tries the unpenalised part of a Newton step, and of the fit, as
// a proof of separation: a direction that moves some rows towards their outcomes
// and none away. Where there is one, the steps soon settle on it.
func (s *solver) checkSeparation(free [][]int, step []float64, shift float64) error {
	if len(free) == 0 {
		return nil
	}
	return cmp.Or(s.separates(free, step, shift), s.separates(free, s.beta, s.intercept))
}

func (s *solver) separates(free [][]int, b []float64, shift float64) error {
	direction := make([]float64, len(b))
	for _, set := range free {
		for _, j := range set {
			direction[j] = b[set[0]]
		}
	}
	var towards, away float64
	for i, change := range s.times(direction) {
		if s.weights[i] == 0 {
			continue
		}
		change += shift
		if escape := s.family.escape(s.y[i], s.exposure[i]); escape*change > 0 {
			towards = max(towards, math.Abs(change))
		} else {
			away = max(away, math.Abs(change))
		}
	}
	if !(away < onThePlane*towards) {
		return nil
	}
	for j, column := range s.columns {
		direction[j] = math.Abs(direction[j]) * floats.Norm(column, 2)
	}
	e, most := &SeparationError{Covariates: true}, slices.Max(direction)
	for j, effect := range direction {
		if effect > leadingShare*most {
			e.Columns, e.Covariates = append(e.Columns, j), e.Covariates && s.isCovariate[j]
		}
	}
	return e
}
