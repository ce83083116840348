package graph

import (
	"cmp"
	"context"

	"github.com/fusepath/fusepath/fusedlasso/flow"
	"github.com/fusepath/fusepath/internal/adjacency"
)

// A tracker follows the path by Algorithm 2, with a maximum flow for each change
// to a group. It is slower than a [forestTracker], but suits any weights and ties.
//
// Its network holds the paper's t = τ/λ2, whose bounds ±c do not move with λ2.
// Edges between groups are fixed at a bound, so each group is a part of it.
type tracker struct {
	clock
	neighbors adjacency.Lists
	net       *flow.Network
	solver    flow.Solver

	groups    []group
	groupOf   []int32
	freeSlots []int32
	events    queue   // by group: its next hitting or violation time
	awake     []int32 // the groups that may have an event now

	// Scratch.
	hits               []border
	unscanned, pending []int32
	side, order        []int32
	pieces             []piece
	marks              []bool
}

func followFlows(ctx context.Context, c clock) (*Path, error) {
	net, err := flow.New(c.n, c.Edges())
	if err != nil {
		return nil, err
	}
	t := &tracker{
		clock: c, neighbors: adjacency.New(c.n, c.edges), net: net, events: newQueue(c.n),
		groups: make([]group, c.n), groupOf: make([]int32, c.n), marks: make([]bool, c.n),
	}
	if c.neverSplits() {
		t.maxSplitSize = 1
	}
	t.startAlone()
	for more := true; more; more = t.advance() {
		if err := t.settle(ctx); err != nil {
			return nil, err
		}
	}
	return t.path, nil
}

// startAlone makes each node a group, at λ2 = 0, and fuses equal neighbours.
func (t *tracker) startAlone() {
	for e, ends := range t.edges {
		t.separate(int32(e), ends[0], t.y[ends[0]] > t.y[ends[1]])
	}
	nodes, borders := make([]int32, t.n), make([]border, 2*len(t.edges))
	for v := range int32(t.n) {
		nodes[v], t.groupOf[v] = v, v
	}
	for _, v := range nodes {
		g, degree := &t.groups[v], len(t.neighbors.Of(v))
		*g = group{nodes: nodes[v : v+1 : v+1], borders: borders[:0:degree], label: v}
		borders = borders[degree:]
		t.measure(v)
		t.path.start[v] = t.lineOf(&g.course)
		t.wake(v)
	}
	for _, ends := range t.edges {
		if t.y[ends[0]] == t.y[ends[1]] {
			t.fuse(ends[0], ends[1])
		}
	}
}

// settle carries out every event at the present λ2.
//
// Ties make many. A round fuses all groups that collide and then splits the
// results as far as they will go, which strictly improves the dual of the
// problem that the slopes solve, so the rounds end.
func (t *tracker) settle(ctx context.Context) error {
	for round := 1; len(t.awake) > 0; round++ {
		if err := cmp.Or(ctx.Err(), t.persist(round)); err != nil {
			return err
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
func (t *tracker) advance() bool {
	if !t.moveTo(t.events.first().time) {
		return false
	}
	for t.isDue(t.events.first().time) {
		t.wake(t.events.pop().item)
	}
	return true
}

func (t *tracker) wake(slot int32) {
	if g := &t.groups[slot]; !g.awake {
		g.awake = true
		t.awake = append(t.awake, slot)
	}
}
