package onedim

import "context"

// Solve returns the exact solution at one pair of penalties.
func Solve(ctx context.Context, y []float64, lambda1, lambda2 float64, opt Options) ([]float64, error) {
	path, err := Fit(ctx, y, opt)
	if err != nil {
		return nil, err
	}
	return path.At(lambda1, lambda2)
}
