package glm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/vector"
)

// The default lambda2s reach far down, since those that suit a spectrum do.
const lambda2sPerDecade, lambda2Decades = 4, 6

// grids returns the penalties to try, in increasing order. The defaults are
// scaled by the slopes of the loss when only the unpenalised terms are fitted.
func (d *design) grids(ctx context.Context, g *graph.Graph, opt CVOptions) (lambda1s, lambda2s []float64, err error) {
	null := newSolver(d, d.weights, 1)
	if err := null.solve(ctx, math.MaxFloat64, math.MaxFloat64); err != nil {
		return nil, nil, err
	}
	slopes := make([]float64, len(d.columns))
	vector.Dots(slopes, d.columns, 0, null.approximate().residuals)

	if lambda1s = slices.Clone(opt.Lambda1s); len(lambda1s) == 0 {
		largest := 0.0
		for j, a := range d.L1Weights {
			if a > 0 {
				largest = max(largest, math.Abs(slopes[j])/a)
			}
		}
		lambda1s = []float64{0, 0.01, 0.03, 0.1, 0.3, 1}
		floats.Scale(largest, lambda1s)
	}
	if lambda2s = slices.Clone(opt.Lambda2s); len(lambda2s) == 0 {
		largest, err := d.fusingLambda2(ctx, g, slopes)
		if err != nil {
			return nil, nil, err
		}
		lambda2s = []float64{0}
		for i := range lambda2sPerDecade*lambda2Decades + 1 {
			lambda2s = append(lambda2s, largest*math.Pow(10, -float64(i)/lambda2sPerDecade))
		}
	}
	slices.Sort(lambda1s)
	slices.Sort(lambda2s)
	return slices.Compact(lambda1s), slices.Compact(lambda2s), nil
}

// fusingLambda2 returns, within a factor of 2, the least lambda2 at which the
// slopes part no linked columns.
func (d *design) fusingLambda2(ctx context.Context, g *graph.Graph, slopes []float64) (float64, error) {
	if len(d.edges) == 0 {
		return 0, nil
	}
	for j := range slopes {
		if d.isCovariate[j] {
			slopes[j] = 0 // it is rounding, in units of its own
		}
	}
	lambda2 := floats.Norm(slopes, 1) / slices.Min(d.edgeWeights)
	for range maxHalvings {
		values, err := graph.Solve(ctx, slopes, g, 0, lambda2/2, graph.Options{})
		if err != nil || slices.ContainsFunc(d.edges, func(ends [2]int) bool { return values[ends[0]] != values[ends[1]] }) {
			return lambda2, err
		}
		lambda2 /= 2
	}
	return lambda2, nil
}
