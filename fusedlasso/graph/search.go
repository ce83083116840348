package graph

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/criterion"
)

// The search tries λ2 = start·2^(k/rungsPerOctave) for whole numbers k.
const (
	rungsPerOctave = 4
	maxRung        = 12 * rungsPerOctave
	typicalSolves  = 6
	// BIC jumps with each group, so its walk goes on over this many worse scores.
	bicPatience = 3
)

// ChooseSURE picks λ2 as [Path.ChooseSURE] does, but without a path, for graphs
// too large for one. It walks downhill from a λ2 near the noise level, and ends
// within 19 % of a local minimum, typically after five or six calls of [Solve].
func ChooseSURE(ctx context.Context, y []float64, g *Graph, opt Options) (Choice, error) {
	return search(ctx, y, g, opt, criterion.SURE, 0)
}

// ChooseBIC picks λ2 as [Path.ChooseBIC] does, in the manner of [ChooseSURE].
// Its curve is rougher, so it looks further, and calls [Solve] about ten times.
func ChooseBIC(ctx context.Context, y []float64, g *Graph, opt Options) (Choice, error) {
	return search(ctx, y, g, opt, criterion.BIC, bicPatience)
}

func search(ctx context.Context, y []float64, g *Graph, opt Options, rule criterion.Criterion, patience int) (Choice, error) {
	p, err := newProblem(ctx, y, g, opt)
	if err != nil {
		return Choice{}, err
	}
	measured := p.noise()
	sigma := measured.sigma
	choice := Choice{Criterion: string(rule), Sigma: sigma * p.unit}
	if measured.leastLambda2 == 0 {
		choice.add(0, rule.Score(0, p.countGroups(p.y), p.n, sigma))
	}
	if sigma == 0 {
		return choice, ctx.Err()
	}
	start, scores := max(p.noiseLambda2(sigma), measured.leastLambda2), map[int]float64{}
	lambda2At := func(rung int) float64 { return start * math.Exp2(float64(rung)/rungsPerOctave) }
	score := func(rung int) float64 {
		if _, known := scores[rung]; !known && err == nil {
			var beta []float64
			if beta, err = p.solve(ctx, lambda2At(rung), Options{}); err == nil {
				scores[rung] = rule.Score(squaredResiduals(p.y, p.w, beta, sigma), p.countGroups(beta), p.n, 1)
				opt.report(1 - math.Exp(-2*float64(len(scores))/typicalSolves))
			}
		}
		return scores[rung]
	}
	allowed := func(rung int) bool { return rung*rung <= maxRung*maxRung && lambda2At(rung) >= measured.leastLambda2 }
	best := 0
	for _, stride := range []int{2, -2, 1, -1} {
		for rung, misses := best+stride, 0; err == nil && misses <= patience && allowed(rung); rung += stride {
			if misses++; score(rung) < score(best) {
				best, misses = rung, 0
			}
		}
		patience /= 2
	}
	score(best)
	if err != nil {
		return Choice{}, err
	}
	for _, rung := range slices.Sorted(maps.Keys(scores)) {
		choice.add(lambda2At(rung)*p.unit, scores[rung])
	}
	choice.takeBest()
	opt.report(1)
	return choice, nil
}

// noiseLambda2 returns the λ2 at which a typical node's edges can carry three
// standard deviations of its noise.
func (p *problem) noiseLambda2(sigma float64) float64 {
	deviation := 0.0
	for v := range int32(p.n) {
		deviation += sigma * math.Sqrt(p.nodeWeight(v))
	}
	return 3 * deviation / (2 * p.totalWeight())
}

// countGroups counts the connected sets of equal values in a solution.
func (p *problem) countGroups(beta []float64) int {
	resolution := p.resolution()
	if p.unlisted {
		return len(slices.CompactFunc(slices.Sorted(slices.Values(beta)), func(a, b float64) bool { return math.Abs(a-b) <= resolution }))
	}
	leaders := singletons(nil, p.n)
	for _, ends := range p.edges {
		if math.Abs(beta[ends[0]]-beta[ends[1]]) <= resolution {
			unite(leaders, ends[0], ends[1])
		}
	}
	return int(number(leaders, leaders))
}
