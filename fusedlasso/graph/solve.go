package graph

import (
	"context"
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/shrink"
	"github.com/fusepath/fusepath/internal/validate"
)

// Solve returns the exact solution at one pair of penalties, without a path.
// It uses all cores, on whose number the result does not depend. Chains, trees,
// grids and complete graphs each take a faster route, however they were made.
func Solve(ctx context.Context, y []float64, g *Graph, lambda1, lambda2 float64, opt Options) ([]float64, error) {
	p, err := newProblem(ctx, y, g, opt)
	if err != nil {
		return nil, err
	}
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return nil, fmt.Errorf("graph: %w", err)
	}
	var beta []float64
	if opt.L1Weights != nil && lambda1 > 0 {
		beta, err = p.solveL1Weighted(ctx, lambda1/p.unit, lambda2/p.unit, opt)
		lambda1 = 0
	} else {
		beta, err = p.solve(ctx, lambda2/p.unit, opt)
	}
	if err != nil {
		return nil, err
	}
	for v, b := range beta {
		beta[v] = shrink.Soft(b*p.unit, lambda1)
	}
	opt.report(1)
	return beta, nil
}

// In the problem's unit, and with any weights that it allows, a λ2 below the
// first moves nothing by a rounding error, and the second fuses all.
const (
	idleLambda2   = 1e-200
	fusingLambda2 = 1e150
)

// solve returns the solution at lambda2, both in the problem's unit.
func (p *problem) solve(ctx context.Context, lambda2 float64, opt Options) ([]float64, error) {
	if lambda2 < idleLambda2 || p.EdgeCount() == 0 || allEqual(p.y) {
		return slices.Clone(p.y), ctx.Err()
	}
	lambda2 = min(lambda2, fusingLambda2)
	if p.isComplete() {
		return p.solveComplete(ctx, lambda2)
	}
	if p.isOrderedChain() {
		return onedim.Solve(ctx, p.y, 0, lambda2*p.weight(0), onedim.Options{Weights: p.w})
	}
	if nodes := p.asTrees(lambda2); nodes != nil {
		return solveTrees(ctx, nodes)
	}
	d, err := divide(ctx, p, lambda2, opt)
	return d.values, err
}

// isOrderedChain reports whether g is [Chain], but for one weight on all edges.
func (g *Graph) isOrderedChain() bool {
	return len(g.edges) == g.n-1 && allEqual(g.weights) &&
		!slices.ContainsFunc(g.edges, func(ends [2]int32) bool { return ends[1] != ends[0]+1 })
}
