package graph

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/fusepath/fusepath/fusedlasso/flow"
	"github.com/fusepath/fusepath/internal/shrink"
	"github.com/fusepath/fusepath/internal/validate"
)

// Solve returns the exact solution at one pair of penalties, without a path.
// It uses all cores, on whose number the result does not depend, and about 210
// bytes a pixel of an image.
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
	return beta, nil
}

const (
	// sureGap is the gap in the guess, as a share of what one edge's flow moves
	// a node, above which the edge is taken to lie between groups.
	sureGap = 0.08
	// maxRepairs bounds the rounds of local repair before the guess is dropped.
	maxRepairs = 12
)

// solve returns the solution at lambda2, both in the problem's unit.
//
// A rough solution shows which edges surely lie between groups. Fixing their
// flows breaks the graph into parts, which are solved exactly and in parallel.
// The result is optimal if every fixed flow runs downhill. Those that do not
// are freed, and the groups that they join are solved again.
func (p *problem) solve(ctx context.Context, lambda2 float64, opt Options) ([]float64, error) {
	if lambda2 == 0 || slices.Min(p.y) == slices.Max(p.y) {
		return slices.Clone(p.y), ctx.Err()
	}
	if p.isComplete() {
		return p.solveComplete(ctx, min(max(lambda2, 1e-200), 1e150))
	}
	net, values, err := p.guessedNetwork(ctx, lambda2)
	if err != nil {
		return nil, err
	}
	d := newDivider(p, net, values, opt)
	var seeds []int
	for round := 0; ; round++ {
		if err := d.solveParts(ctx, seeds); err != nil {
			return nil, err
		}
		if round > maxRepairs {
			break
		}
		if seeds = d.freeUphill(lambda2, round == maxRepairs); len(seeds) == 0 {
			break
		}
	}
	opt.report(1)
	return values, nil
}

// guessedNetwork returns rough values, and a network that carries their flows
// and in which the sure edges are fixed.
func (p *problem) guessedNetwork(ctx context.Context, lambda2 float64) (net *flow.Network, values []float64, err error) {
	var building errgroup.Group
	building.Go(func() (err error) {
		net, err = flow.New(p.n, p.Edges())
		return err
	})
	blocks := p.blocks()
	flows, values, err := p.guess(ctx, blocks, lambda2)
	if err := cmp.Or(building.Wait(), err); err != nil {
		return nil, nil, err
	}
	return net, values, blocks.visit(ctx, func(start, end int) {
		for e := start; e < end; e++ {
			u, v := p.edges[e][0], p.edges[e][1]
			bound := math.Copysign(lambda2*p.weight(int32(e)), flows[e])
			if flows[e] == bound && (values[u]-values[v])*(p.nodeWeight(u)+p.nodeWeight(v))/bound > 2*sureGap {
				must(net.SetBounds(e, bound, bound))
			} else {
				must(net.SetBounds(e, -math.Abs(bound), math.Abs(bound)))
				must(net.SetFlow(e, flows[e]))
			}
		}
	})
}

// freeUphill frees the edges whose flow runs from a lower group to a higher
// one, or else all edges, and returns a node of each.
func (d *divider) freeUphill(lambda2 float64, all bool) (seeds []int) {
	for e, ends := range d.edges {
		gap := d.values[ends[0]] - d.values[ends[1]]
		if all || (math.Abs(gap) > d.rounding && gap*math.Copysign(1, d.net.Flow(e)) < 0) {
			capacity := lambda2 * d.weight(int32(e))
			must(d.net.SetBounds(e, -capacity, capacity))
			seeds = append(seeds, int(ends[0]))
		}
	}
	return seeds
}
