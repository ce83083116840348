package general

import (
	"context"
	"math"
)

// newTracker returns a tracker with every variable in an inactive set of its own.
func newTracker(g *gram) *tracker {
	t := &tracker{
		gram: g, links: newLinks(g.p, nil, nil), system: newSystem(g), rate1: -1,
		setOf: make([]*set, g.p), flows: make([]outflow, g.p),
		unsolved: true, ties: newTies(g),
	}
	for k := range t.setOf {
		t.setOf[k] = &set{nodes: []int{k}, length: g.lengths[k], l1: g.l1[k]}
	}
	t.sets = append(t.sets, t.setOf...)
	return t
}

// enter fits the weightless variables alone, and goes to the least lambda1 at
// which that is the lasso solution.
func (t *tracker) enter(ctx context.Context) error {
	t.system.factor = newFactor(t.gram.p)
	for _, f := range t.sets {
		if f.l1 == 0 {
			f.active = true
			t.system.add(f)
		}
	}
	levels, err := t.solveLevels(ctx)
	if err != nil {
		return err
	}
	for k, f := range t.setOf {
		if f.level = levels[k]; !f.active {
			t.maxLambda1 = max(t.maxLambda1, math.Abs(f.level))
		}
	}
	t.lambda1, t.now = t.maxLambda1, -t.maxLambda1
	return nil
}

// lars follows the lasso path down to lambda1. With no edges the only events
// are activations and deactivations, and Algorithm 3 is LARS with drops.
func (t *tracker) lars(ctx context.Context, lambda1 float64) error {
	if err := t.enter(ctx); err != nil {
		return err
	}
	if err := t.follow(ctx, -lambda1); err != nil {
		return err
	}
	t.lambda1 = lambda1
	return t.polish(ctx)
}

// leastSquares goes straight to lambda1 = 0, where every set is active.
func (t *tracker) leastSquares(ctx context.Context) error {
	t.system.factor = t.gram.factor.clone()
	t.system.sets = append(t.system.sets, t.sets...)
	t.system.rows = append(t.system.rows, t.gram.rows...)
	for _, f := range t.sets {
		f.active = true
	}
	t.lambda1 = 0
	return t.polish(ctx)
}

// solveLevels solves afresh for the levels of single variables.
func (t *tracker) solveLevels(ctx context.Context) ([]float64, error) {
	g, s := t.gram, t.system
	rhs := newVector(len(s.sets), true)
	for i, f := range s.sets {
		k := f.nodes[0]
		rhs.hi[i], rhs.lo[i] = twoSum(g.xty.hi[k], -f.sign*t.lambda1*f.l1)
		if g.precise {
			rhs.lo[i] += g.xty.lo[k]
		}
	}
	if err := s.solve(ctx, rhs); err != nil {
		return nil, err
	}
	correlations, levels := newVector(g.p, g.precise), make([]float64, g.p)
	correlations.addScaled(1, g.xty)
	correlations.addScaled(-1, s.pull)
	for k, f := range t.setOf {
		if !f.active {
			levels[k] = correlations.at(k) / f.l1
		}
	}
	for i, f := range s.sets {
		levels[f.nodes[0]] = s.solution[i]
	}
	return levels, nil
}

// polish sheds the rounding carried down from large values of lambda1. It keeps
// the carried levels if fresh ones contradict a set's state.
func (t *tracker) polish(ctx context.Context) error {
	levels, err := t.solveLevels(ctx)
	if err != nil {
		return err
	}
	if t.admits(levels) {
		for k, f := range t.setOf {
			f.level = levels[k]
		}
	}
	for _, f := range t.setOf {
		if !f.active {
			f.level = max(-t.lambda1, min(t.lambda1, f.level))
		} else if f.sign != 0 && f.sign*f.level <= f.levelNoise {
			f.level = 0
		}
	}
	return nil
}

// admits reports whether the levels of single variables suit their states.
func (t *tracker) admits(levels []float64) bool {
	for k, f := range t.setOf {
		level := levels[k]
		if f.active && f.sign*level < -f.levelNoise || !f.active && math.Abs(level) > t.lambda1+f.levelNoise {
			return false
		}
	}
	return true
}

// connect turns from the lasso path to the path in lambda2, starting at 0.
// Neighbours at equal levels get an arbitrary order, which the first events correct.
func (t *tracker) connect(l *links, cuts cutFinder) {
	t.links, t.cuts = l, cuts
	t.now, t.rate1, t.rate2 = 0, 0, 1
	t.unsolved, t.ties = true, newTies(t.gram)
	if t.lambda1 > 0 {
		t.signWeightless()
	}
	t.sign = make([]int8, len(l.edges))
	for e, ends := range l.edges {
		u, v := t.setOf[ends[0]], t.setOf[ends[1]]
		t.sign[e] = -1
		if u.sign > v.sign || u.sign == v.sign && u.level >= v.level {
			t.sign[e] = 1
		}
	}
}
