package graph

import (
	"context"
	"errors"
)

// A forestTracker follows the path as the network simplex method would. When an
// edge of a group's tree fills, another edge takes its place; if none can, the
// group splits there. An event costs the depth of the tree, not its size.
type forestTracker struct {
	clock
	forest
	groups    []forestGroup
	groupOf   []int32
	freeSlots []int32
	events    queue   // by group: a time no later than its next event
	awake     []int32 // the groups to examine now
	hits      []int32 // the arcs between groups that meet now
	filled    []int32 // the arcs of trees that fill now
	effort    int     // the nodes touched at this λ2
	watchAt   []int32 // by arc: its place in a watch list

	// Scratch.
	examined, passed []int32
}

type forestGroup struct {
	course
	// The watch list holds while drop stays within leeway of centre.
	centre, leeway float64
	watch          *watchList // nil for a small group
	root, label    int32      // the root is none if this slot is free
	next           int32      // the arc of its next event, or none if that is in doubt
	awake          bool
}

// errTangled says that ties have kept the trees from settling at some λ2.
var errTangled = errors.New("graph: the trees do not settle")

func followForest(ctx context.Context, c clock, s scales) (*Path, error) {
	flows, leaders, err := c.startingFlows(ctx)
	if err != nil {
		return nil, err
	}
	t := &forestTracker{
		clock: c, forest: newForest(c.problem, s, flows), events: newQueue(c.n),
		groups: make([]forestGroup, c.n), groupOf: make([]int32, c.n), watchAt: make([]int32, 2*len(c.edges)),
	}
	t.start(leaders)
	for more := true; more; more = t.moveTo(t.events.first().time) {
		if err := t.settle(ctx); err != nil {
			return nil, err
		}
	}
	return t.path, nil
}

// effortPerArc bounds the work at one λ2. Ties among very many nodes can take
// the trees far longer to settle than a maximum flow would need.
const effortPerArc = 32

// settle carries out every event at the present λ2, fuses first.
func (t *forestTracker) settle(ctx context.Context) error {
	for t.effort = 0; ; t.effort++ {
		for t.isDue(t.events.first().time) {
			t.wake(t.events.pop().item)
		}
		if len(t.awake) == 0 || ctx.Err() != nil {
			return ctx.Err()
		}
		t.examined, t.awake = t.awake, t.examined[:0]
		t.hits, t.filled = t.hits[:0], t.filled[:0]
		for _, slot := range t.examined {
			t.groups[slot].awake = false
			t.examine(slot)
		}
		due, act := t.hits, (*forestTracker).fuse
		if len(due) == 0 {
			due, act = t.filled, (*forestTracker).relieve
		}
		for _, a := range due {
			if act(t, a); t.effort > effortPerArc*len(t.arcs) {
				return errTangled
			}
		}
	}
}

func (t *forestTracker) wake(slot int32) {
	if g := &t.groups[slot]; !g.awake {
		g.awake = true
		t.awake = append(t.awake, slot)
	}
}

// remeasure gives a group the course of its tree, and returns it as a line.
func (t *forestTracker) remeasure(slot int32) line {
	g := &t.groups[slot]
	if g.course = t.courseOf(&t.nodes[g.root].tally); g.watch == nil {
		g.centre = g.drop
	}
	g.next = none
	t.wake(slot)
	return line{mean: (t.origin + g.anchor + g.offset) * t.unit, drop: g.drop, weight: g.weight}
}

// fuse joins the groups at the ends of an arc. The one with fewer arcs moves.
func (t *forestTracker) fuse(a int32) {
	from, slot := t.groupOf[t.arcs[a].tail], t.groupOf[t.arcs[a].head]
	if from == slot {
		return
	}
	if t.nodes[t.groups[from].root].arcs > t.nodes[t.groups[slot].root].arcs {
		a, from, slot = t.arcs[a].twin, slot, from
	}
	g, mover := &t.groups[slot], &t.groups[from]
	s := step{
		kind: Fuse, labels: [2]int32{g.label, mover.label}, nodes: [2]int32{t.arcs[a].head, t.arcs[a].tail},
		sizes: [2]int32{t.nodes[g.root].size, t.nodes[mover.root].size},
	}
	moved := t.subtree(mover.root)
	for _, v := range moved {
		t.groupOf[v] = slot
	}
	t.link(mover.root, a, none)
	mover.root, mover.watch, mover.leeway = none, nil, 0
	t.events.set(from, never)
	t.freeSlots = append(t.freeSlots, from)
	s.lines[0] = t.remeasure(slot)
	t.record(s, nil)
	if g.watch != nil {
		t.watchNodes(g, moved)
	}
	t.watchTouched(g)
}

// relieve takes an arc out of its tree, if it still fills now.
func (t *forestTracker) relieve(a int32) {
	v, parent := t.arcs[a].tail, t.arcs[a].head
	slot := t.groupOf[v]
	g := &t.groups[slot]
	if t.arcs[a].role != toParent {
		return
	}
	excess, rate := t.outflow(g, v)
	if !t.isDue(t.fillingTime(g, &t.arcs[a], excess, rate)) {
		return
	}
	sign := signOf(rate > 0)
	if t.nodes[v].arcs > t.nodes[g.root].arcs/2 { // search and move the smaller side
		t.makeRoot(v, g.root)
		g.root, v, parent, sign = v, parent, v, -sign
	}
	bypass := t.bypass(v, sign, t.groupOf)
	t.cut(v, sign)
	if bypass == none {
		t.split(slot, v, parent)
	} else {
		t.link(v, bypass, parent)
	}
	t.watchTouched(g)
}

// split makes a group of the tree that has been cut from its parent.
func (t *forestTracker) split(slot, root, parent int32) {
	to := t.freeSlots[len(t.freeSlots)-1]
	t.freeSlots = t.freeSlots[:len(t.freeSlots)-1]
	g, mover := &t.groups[slot], &t.groups[to]
	mover.root, mover.label = root, t.path.newLabel()
	t.transfer(&t.nodes[root].tally, parent, none)
	moved := t.subtree(root)
	for _, v := range moved {
		t.groupOf[v] = to
		for a := t.first[v]; g.watch != nil && a < t.first[v+1]; a++ {
			g.watch.set(a, never)
		}
	}
	t.record(step{
		kind: Split, labels: [2]int32{g.label, mover.label}, nodes: [2]int32{parent, root},
		sizes: [2]int32{t.nodes[g.root].size, t.nodes[root].size}, lines: [2]line{t.remeasure(slot), t.remeasure(to)},
	}, moved)
}
