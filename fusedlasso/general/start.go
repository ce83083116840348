package general

import (
	"context"
	"math"
	"slices"
)

// polishRatio is how far lambda1 falls before the rounding that was carried down
// from its larger values is shed.
const polishRatio = 1e3

// newTracker returns a tracker with every variable in an inactive group of its own.
func (p *problem) newTracker() *tracker {
	n := p.links.nodes
	t := &tracker{
		terms: p.terms, links: newLinks(n, nil, nil), system: p.newSystem(), rate1: -1, count: n, ties: newTies(p.terms),
		groupOf: make([]*group, n), flows: make([]outflow, n), borders: make([]border, n),
	}
	groups, nodes := make([]group, n), make([]int32, n)
	for k := range groups {
		nodes[k] = int32(k)
		groups[k] = group{nodes: nodes[k : k+1 : k+1], length: t.lengths[k], l1: t.l1[k]}
		t.groupOf[k] = &groups[k]
	}
	t.groups = slices.Clone(t.groupOf)
	if s, ok := t.system.(*wideSystem); ok {
		t.watch.leeway = &leeway{system: s, share: firstShare}
	}
	return t
}

// enter fits the weightless variables alone, and goes to the least lambda1 at
// which that is the lasso solution.
func (t *tracker) enter(ctx context.Context) error {
	for _, f := range t.groups {
		if f.l1 == 0 {
			f.active = true
			t.system.add(f)
		}
	}
	err := t.solveLevels(ctx)
	for _, f := range t.groups {
		if f.level = f.slope; !f.active {
			t.maxLambda1 = max(t.maxLambda1, math.Abs(f.level))
		}
	}
	t.lambda1, t.now = t.maxLambda1, -t.maxLambda1
	return err
}

// lars follows the lasso path down to lambda1. With no edges the only events
// are activations and deactivations, and Algorithm 3 is LARS with drops.
func (t *tracker) lars(ctx context.Context, lambda1 float64, progress func()) error {
	if err := t.enter(ctx); err != nil {
		return err
	}
	t.afterEvent = progress
	for stop := t.lambda1 / polishRatio; stop > max(lambda1, epsilon*t.maxLambda1); stop /= polishRatio {
		if err := t.follow(ctx, -stop); err != nil {
			return err
		}
		if err := t.polish(ctx); err != nil {
			return err
		}
	}
	if err := t.follow(ctx, -lambda1); err != nil {
		return err
	}
	t.lambda1 = lambda1
	return t.polish(ctx)
}

// leastSquares goes straight to lambda1 = 0, where every group is active.
func (t *tracker) leastSquares(ctx context.Context) error {
	for _, f := range t.groups {
		f.active = true
	}
	t.system.fill(t.groups)
	return t.polish(ctx)
}

// solveLevels solves afresh for the levels of single variables, and leaves them
// in place of the slopes.
func (t *tracker) solveLevels(ctx context.Context) error {
	t.wakeAll()
	for _, f := range t.groups {
		f.drive, f.altered = -f.sign*t.lambda1*f.l1, true
	}
	t.unsolved = true
	if err := t.system.solve(ctx, true); err != nil {
		return err
	}
	for k, f := range t.groupOf {
		if !f.active {
			f.slope = -t.system.pull(f)[k] / f.l1
		}
	}
	return nil
}

// polish replaces the carried levels by fresh ones, unless those contradict a
// group's state.
func (t *tracker) polish(ctx context.Context) error {
	if err := t.solveLevels(ctx); err != nil {
		return err
	}
	fresh := !slices.ContainsFunc(t.groups, func(f *group) bool {
		return f.active && f.sign*f.slope < -f.levelNoise || !f.active && math.Abs(f.slope) > t.lambda1+f.levelNoise
	})
	for _, f := range t.groups {
		if fresh {
			f.level = f.slope
		}
		if !f.active {
			f.level = max(-t.lambda1, min(t.lambda1, f.level))
		} else if f.sign != 0 && f.sign*f.level <= f.levelNoise {
			f.level = 0
		}
	}
	return nil
}

// connect turns from the lasso path to the path in lambda2, starting at 0.
// Neighbours at equal levels get an arbitrary order, which the first events correct.
func (t *tracker) connect(l *links, cuts cutFinder) {
	t.links, t.cuts, t.ties = l, cuts, newTies(t.terms)
	t.now, t.rate1, t.rate2 = 0, 0, 1
	if t.lambda1 > 0 {
		t.signWeightless()
	}
	t.sign, t.listed = make([]int8, len(l.edges)), make([]bool, len(l.edges))
	for e, ends := range l.edges {
		u, v := t.groupOf[ends[0]], t.groupOf[ends[1]]
		t.sign[e] = -1
		if u.sign > v.sign || u.sign == v.sign && u.level >= v.level {
			t.sign[e] = 1
		}
		t.list(int32(e))
	}
	for k := range t.borders {
		t.moved = append(t.moved, int32(k))
	}
}
