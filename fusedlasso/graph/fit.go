package graph

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

// Fit returns the path of solutions for y on g, by the paper's Algorithm 2. The
// path takes memory in proportion to the nodes plus the events.
//
// On pictures, shallow trees and graphs with hubs an event costs little, however
// large its group. On long thin graphs other than plain chains, or where weights
// are more than a million apart, it may cost a pass over the group.
func Fit(ctx context.Context, y []float64, g *Graph, opt Options) (*Path, error) {
	p, err := newProblem(ctx, y, g, opt)
	if err != nil {
		return nil, err
	}
	if opt.L1Weights != nil {
		return nil, option.Errorf("graph: a path cannot have %v, since it applies lambda1 as one threshold to all nodes: use Solve", l1WeightsOption)
	}
	var measured noise
	var measuring sync.WaitGroup
	measuring.Go(func() { measured = p.noise() })
	path, err := p.follow(ctx, opt)
	if measuring.Wait(); err != nil {
		return nil, err
	}
	if !validate.IsFinite(path.lastKnot()) {
		return nil, option.Errorf("graph: lambda2 overflows along the path: scale y down, or set %v", option.Name("MaxLambda2"))
	}
	path.noise = noise{measured.sigma * p.unit, measured.leastLambda2 * p.unit}
	opt.report(1)
	return path, nil
}

// follow finds the events in the quickest way that suits the problem.
func (p *problem) follow(ctx context.Context, opt Options) (*Path, error) {
	if p.isComplete() {
		return followRanking(ctx, newClock(p, opt))
	}
	if s, ok := newScales(p); ok && !p.neverSplits() {
		if path, err := followForest(ctx, newClock(p, opt), s); !errors.Is(err, errTangled) {
			return path, err
		}
	}
	return followFlows(ctx, newClock(p, opt))
}

// neverSplits reports whether the paper's Theorem 2 rules out every split, as
// it does on a chain with equal edge weights.
func (g *Graph) neverSplits() bool {
	return len(g.edges) <= g.n && allEqual(g.weights) && slices.Max(g.capacities()) <= 2*weightAt(g.weights, 0)
}
