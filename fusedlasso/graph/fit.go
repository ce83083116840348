package graph

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/flow"
	"github.com/fusepath/fusepath/internal/validate"
)

// Fit returns the path of solutions for y on g, by the paper's Algorithm 2.
//
// An event costs about one pass over the groups that it changes. The path
// takes memory in proportion to the nodes plus the events.
func Fit(ctx context.Context, y []float64, g *Graph, opt Options) (*Path, error) {
	p, err := newProblem(y, g, opt)
	if err != nil {
		return nil, err
	}
	t, err := newTracer(p, opt)
	if err != nil {
		return nil, err
	}
	for more := true; more; more = t.advance() {
		if err := t.settle(ctx); err != nil {
			return nil, err
		}
	}
	if !validate.IsFinite(t.path.lastKnot()) {
		return nil, errors.New("graph: lambda2 overflows along the path: scale y down, or set MaxLambda2")
	}
	measured := p.noise()
	t.path.noise = noise{measured.sigma * p.unit, measured.leastLambda2 * p.unit}
	opt.report(1)
	return t.path, nil
}

// All tolerances are relative, and a small multiple of the rounding error.
const (
	sameTime  = 0x1p-42 // events this close are simultaneous
	sameSlope = 0x1p-46 // of reach: slopes this close are parallel
)

// tracer is the state of Algorithm 2.
//
// Its network holds the paper's t = τ/λ2, whose bounds ±c do not move with λ2.
// Edges between groups are fixed at a bound, so each group is a part of it.
type tracer struct {
	*problem
	opt        Options
	neighbours adjacency
	net        *flow.Network
	solver     flow.Solver
	path       *Path

	now, end     float64 // values of λ2
	maxSplitSize int
	groups       []group
	groupOf      []int32
	freeSlots    []int32
	agenda       agenda
	awake        []int32 // the groups that may have an event now
	rounds       int

	// Scratch.
	hits               []border
	unscanned, pending []int32
	side, order        []int32
	pieces             []piece
	marks              []bool
}

func newTracer(p *problem, opt Options) (*tracer, error) {
	net, err := flow.New(p.n, p.edges)
	if err != nil {
		return nil, err
	}
	t := &tracer{
		problem: p, opt: opt, neighbours: newAdjacency(p.Graph), net: net, path: newPath(p, opt),
		groups: make([]group, p.n), groupOf: make([]int32, p.n), marks: make([]bool, p.n),
		maxSplitSize: opt.MaxSplitSize,
	}
	t.end = t.path.maxLambda2 / p.unit
	if t.isPlainChain() {
		t.maxSplitSize = 1
	} else if opt.MaxSplitSize == 0 {
		t.maxSplitSize = math.MaxInt
	}
	t.startAlone()
	return t, nil
}

// isPlainChain reports whether the paper's Theorem 2 rules out every split.
func (t *tracer) isPlainChain() bool {
	for v := range int32(t.n) {
		if len(t.neighbours.of(v)) > 2 {
			return false
		}
	}
	return t.weights == nil || slices.Min(t.weights) == slices.Max(t.weights)
}

// startAlone makes each node a group, at λ2 = 0, and fuses equal neighbours.
func (t *tracer) startAlone() {
	for e, ends := range t.edges {
		t.separate(int32(e), int32(ends[0]), t.y[ends[0]] > t.y[ends[1]])
	}
	nodes, borders := make([]int32, t.n), make([]border, len(t.neighbours.all))
	for v := range int32(t.n) {
		nodes[v], t.groupOf[v] = v, v
	}
	for _, v := range nodes {
		g, from, to := &t.groups[v], t.neighbours.first[v], t.neighbours.first[v+1]
		*g = group{nodes: nodes[v : v+1 : v+1], borders: borders[from:from:to], label: v}
		t.measure(v)
		t.path.start[v] = t.lineOf(g)
		t.wake(v)
	}
	for _, ends := range t.edges {
		if t.y[ends[0]] == t.y[ends[1]] {
			t.fuse(int32(ends[0]), int32(ends[1]))
		}
	}
}

// settle carries out every event at the present λ2.
//
// Ties make many. A round fuses all groups that collide and then splits the
// results as far as they will go, which strictly improves the dual of the
// problem that the slopes solve, so the rounds end. Should rounding ever say
// otherwise, λ2 is nudged on.
func (t *tracer) settle(ctx context.Context) error {
	patience, nudge := 64+t.n, sameTime
	for round := 1; len(t.awake) > 0; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if round%patience == 0 {
			if nudge *= 2; nudge > 1e-9 {
				return fmt.Errorf("graph: rounding leaves the groups at lambda2 = %v undecided: the weights span too wide a range", t.now*t.unit)
			}
			t.now += t.now * nudge
		}
		t.fuseHits()
		if err := t.splitViolated(ctx); err != nil {
			return err
		}
	}
	return nil
}

// advance moves λ2 to the next hitting or violation time, and wakes the groups
// concerned. It reports false if no event is left.
func (t *tracer) advance() bool {
	for len(t.agenda) > 0 && (len(t.awake) == 0 || t.isDue(t.agenda[0].time)) {
		next := t.agenda.pop()
		g := &t.groups[next.group]
		if len(g.nodes) == 0 || next.time != min(g.hit, g.violation) {
			continue
		}
		if len(t.awake) == 0 {
			if next.time > t.end*(1+sameTime) {
				return false
			}
			t.now = max(t.now, min(next.time, t.end))
		}
		t.wake(next.group)
	}
	if t.rounds++; t.rounds%256 == 0 {
		// Late events are the dearest, since their groups are large.
		t.opt.report(math.Pow(float64(len(t.freeSlots))/float64(t.n), 8))
	}
	return len(t.awake) > 0
}

func (t *tracer) isDue(time float64) bool { return time <= t.now*(1+sameTime) }

func (t *tracer) wake(slot int32) {
	if g := &t.groups[slot]; !g.awake {
		g.awake = true
		t.awake = append(t.awake, slot)
	}
}

func (t *tracer) lineOf(g *group) line {
	return line{mean: (g.anchor + g.offset) * t.unit, drop: g.drop, weight: g.weight}
}
