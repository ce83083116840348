package graph

import (
	"context"
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

const l1WeightsOption = option.Name("L1Weights")

func checkL1Weights(l1Weights []float64, n int) error {
	if l1Weights != nil && len(l1Weights) != n {
		return option.Errorf("%v has %d values for %d nodes", l1WeightsOption, len(l1Weights), n)
	}
	for v, a := range l1Weights {
		if a < 0 || !validate.IsFinite(a) {
			return fmt.Errorf("the L1 weight of node %d is %v: L1 weights must be finite and not negative", v, a)
		}
	}
	return nil
}

// solveL1Weighted returns the solution with an L1 weight a for each node, in the
// problem's unit.
//
// Which nodes end above a level depends only on the slope of the loss at that
// level. Above 0 the L1 term adds a constant to it, as lowering y by λ1·a would.
// So the positive values are those of the plain problem for y - λ1·a, and the
// negative ones those for y + λ1·a.
func (p *problem) solveL1Weighted(ctx context.Context, lambda1, lambda2 float64, opt Options) ([]float64, error) {
	beta := make([]float64, p.n)
	for half, sign := range []float64{1, -1} {
		lowered := p.lowered(sign, lambda1, lambda2, opt.L1Weights)
		if slices.Max(lowered.y) <= 0 {
			continue
		}
		values, err := lowered.solve(ctx, lambda2, Options{Progress: func(done float64) { opt.report((float64(half) + done) / 2) }})
		if err != nil {
			return nil, err
		}
		rounding := sameValue * slices.Max(lowered.y)
		for v, value := range values {
			if value > rounding {
				beta[v] = sign * value
			}
		}
	}
	return beta, ctx.Err()
}

// lowered returns the problem for sign·y - λ1·a. A node that is sure to end
// below 0 goes no lower than it must, so that a huge L1 weight costs no accuracy.
func (p *problem) lowered(sign, lambda1, lambda2 float64, l1Weights []float64) *problem {
	lowered, lift := *p, 0.0
	lowered.y = make([]float64, p.n)
	for v := range int32(p.n) {
		if lowered.y[v] = sign * p.y[v]; l1Weights[v] > 0 {
			lowered.y[v] -= lambda1 * l1Weights[v]
		}
		lift += p.nodeWeight(v) * max(lowered.y[v], 0)
	}
	for v, capacity := range p.capacities() {
		lowered.y[v] = max(lowered.y[v], -2*min(lift, lambda2*capacity)/weightAt(p.w, v))
	}
	return &lowered
}
