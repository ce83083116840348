package general

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// CV is the result of a cross-validation.
type CV struct {
	Folds              int
	Lambda1s, Lambda2s []float64

	// MSE[i][j] is the mean squared error on held-out rows at Lambda1s[i] and
	// Lambda2s[j]. StdErr[i][j] is its standard error across the folds.
	MSE, StdErr [][]float64

	// Min has the least error. OneSE is the simplest fit whose error is within one
	// standard error of that: it has the fewest degrees of freedom, and among
	// such fits the least error.
	Min, OneSE CVChoice
}

// CVChoice is a pair of penalties chosen by cross-validation.
type CVChoice struct {
	Lambda1, Lambda2 float64
	MSE, StdErr      float64
	DF               int   // of the fit to all the rows
	Path             *Path // of all the rows, at Lambda1
}

func newCV(paths []*Path, lambda2s []float64, scores []foldScore) *CV {
	cv := &CV{Folds: len(scores), Lambda2s: lambda2s}
	var choices []CVChoice
	for i, path := range paths {
		mse, stdErr := make([]float64, len(lambda2s)), make([]float64, len(lambda2s))
		for j, lambda2 := range lambda2s {
			mse[j], stdErr[j] = pool(scores, i, j)
			choices = append(choices, CVChoice{path.lambda1, lambda2, mse[j], stdErr[j], path.df(lambda2), path})
		}
		cv.Lambda1s, cv.MSE, cv.StdErr = append(cv.Lambda1s, path.lambda1), append(cv.MSE, mse), append(cv.StdErr, stdErr)
	}
	cv.Min = slices.MinFunc(choices, func(a, b CVChoice) int { return cmp.Compare(a.MSE, b.MSE) })
	choices = slices.DeleteFunc(choices, func(c CVChoice) bool { return c.MSE > cv.Min.MSE+cv.Min.StdErr })
	cv.OneSE = slices.MinFunc(choices, func(a, b CVChoice) int {
		return cmp.Or(cmp.Compare(a.DF, b.DF), cmp.Compare(a.MSE, b.MSE))
	})
	return cv
}

// pool returns the mean of the folds' errors at one point of the grid, weighted
// by their rows' weight, and its standard error.
func pool(scores []foldScore, i, j int) (mean, stdErr float64) {
	weight, spread := 0.0, 0.0
	for _, s := range scores {
		weight += s.weight
		mean += s.weight * s.errors[i][j]
	}
	mean /= weight
	for _, s := range scores {
		spread = math.Hypot(spread, math.Sqrt(s.weight)*(s.errors[i][j]-mean))
	}
	return mean, spread / math.Sqrt(weight*float64(len(scores)-1))
}

// String gives the two choices in a line each.
func (cv *CV) String() string {
	if cv == nil || cv.Folds == 0 {
		return "empty cross-validation"
	}
	return fmt.Sprintf("%d-fold cross-validation over %d x %d penalties\nminimum: %v\none SE:  %v",
		cv.Folds, len(cv.Lambda1s), len(cv.Lambda2s), cv.Min, cv.OneSE)
}

// String describes the choice in one line.
func (c CVChoice) String() string {
	return fmt.Sprintf("lambda1 = %.4g, lambda2 = %.4g, df %d, MSE %.4g (SE %.2g)", c.Lambda1, c.Lambda2, c.DF, c.MSE, c.StdErr)
}
