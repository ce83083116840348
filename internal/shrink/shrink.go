// Package shrink applies lambda1 to a signal approximator's solution.
package shrink

// Soft returns sign(value)·max(|value| - lambda1, 0), and never a negative zero.
// By the paper's Theorem 1 it turns a solution at (0, lambda2) into the one at
// (lambda1, lambda2).
func Soft(value, lambda1 float64) float64 {
	switch {
	case value > lambda1:
		return value - lambda1
	case value < -lambda1:
		return value + lambda1
	}
	return 0
}
