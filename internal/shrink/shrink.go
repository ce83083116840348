// Package shrink applies lambda1 to a signal approximator's solution.
package shrink

import "math"

// Soft returns sign(value)·max(|value| - lambda1, 0), and never a negative zero.
// By the paper's Theorem 1 it turns a solution at (0, lambda2) into the one at
// (lambda1, lambda2).
func Soft(value, lambda1 float64) float64 {
	// The sign is a coin toss for a branch predictor, so it gets no branch.
	if size := math.Abs(value) - lambda1; size > 0 {
		return math.Copysign(size, value)
	}
	return 0
}
