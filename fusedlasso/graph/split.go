package graph

import (
	"cmp"
	"context"
	"slices"
)

// splitViolated splits the waking groups as far as they part now, and books
// the next event of each. Pieces that hit a neighbour at once stay awake.
func (t *tracker) splitViolated(ctx context.Context) error {
	t.pending, t.awake = t.awake, t.pending[:0]
	for _, slot := range t.pending {
		t.groups[slot].awake = false
	}
	for len(t.pending) > 0 {
		slot := t.pending[len(t.pending)-1]
		t.pending = t.pending[:len(t.pending)-1]
		g := &t.groups[slot]
		if len(g.nodes) == 0 {
			continue
		}
		if t.isDue(g.violation) && len(g.cut) == 0 {
			if err := t.findViolation(ctx, g); err != nil {
				return err
			}
		}
		if t.isDue(g.violation) {
			t.split(slot)
		} else {
			t.events.set(slot, min(g.hit, g.violation))
		}
	}
	return nil
}

// A piece is a connected part of one side of a cut.
type piece struct {
	nodes []int32
	slot  int32
}

// split replaces a group by the connected pieces of the two sides of its cut.
// The largest keeps the slot and the label.
func (t *tracker) split(slot int32) {
	whole := &t.groups[slot]
	left := int32(len(whole.nodes))
	pieces := t.piecesOf(slot)
	for i := range pieces {
		p := &pieces[i]
		if p.slot = slot; i > 0 {
			p.slot, t.freeSlots = t.freeSlots[len(t.freeSlots)-1], t.freeSlots[:len(t.freeSlots)-1]
		}
		g := &t.groups[p.slot]
		g.nodes, g.violation, g.cut = append(g.nodes[:0], p.nodes...), t.now, g.cut[:0]
		for _, v := range p.nodes {
			t.groupOf[v] = p.slot
		}
	}
	for _, p := range pieces {
		t.measure(p.slot)
	}
	for _, p := range pieces[1:] {
		g, size := &t.groups[p.slot], int32(len(p.nodes))
		g.label, left = t.path.newLabel(), left-size
		t.record(step{
			kind:   Split,
			labels: [2]int32{whole.label, g.label},
			nodes:  [2]int32{whole.nodes[0], g.nodes[0]},
			sizes:  [2]int32{left, size},
			lines:  [2]line{t.lineOf(&whole.course), t.lineOf(&g.course)},
		}, g.nodes)
	}
	for _, p := range pieces {
		t.hits = t.hits[:0]
		if t.findHits(&t.groups[p.slot]); len(t.hits) > 0 {
			t.wake(p.slot)
		}
		t.pending = append(t.pending, p.slot)
	}
}

// piecesOf fixes the edges across the group's cut, and returns the pieces that
// this leaves, largest first.
func (t *tracker) piecesOf(slot int32) []piece {
	g, inCut := &t.groups[slot], t.marks
	for _, v := range g.cut {
		inCut[v] = true
	}
	const taken = -1
	t.order, t.pieces = slices.Grow(t.order[:0], len(g.nodes)), t.pieces[:0]
	for _, v := range g.cut {
		for _, next := range t.neighbors.Of(v) {
			if t.groupOf[next.Node] == slot && !inCut[next.Node] {
				t.separate(next.Edge, v, g.cutRises)
			}
		}
	}
	for _, seed := range g.nodes {
		if t.groupOf[seed] == taken {
			continue
		}
		start := len(t.order)
		t.order, t.groupOf[seed] = append(t.order, seed), taken
		for i := start; i < len(t.order); i++ {
			for _, next := range t.neighbors.Of(t.order[i]) {
				if t.groupOf[next.Node] == slot && inCut[next.Node] == inCut[seed] {
					t.order, t.groupOf[next.Node] = append(t.order, next.Node), taken
				}
			}
		}
		t.pieces = append(t.pieces, piece{nodes: t.order[start:]})
	}
	for _, v := range g.cut {
		inCut[v] = false
	}
	slices.SortFunc(t.pieces, func(a, b piece) int { return cmp.Compare(len(b.nodes), len(a.nodes)) })
	return t.pieces
}

// separate fixes an edge at its bound, with its end v above or below the other.
func (t *tracker) separate(edge, v int32, above bool) {
	bound := signOf(above == (v == t.edges[edge][0])) * t.weight(edge)
	must(t.net.SetBounds(int(edge), bound, bound))
}

// measure finds the borders and the course of a group from its nodes.
func (t *tracker) measure(slot int32) {
	g := &t.groups[slot]
	g.borders = g.borders[:0]
	for _, v := range g.nodes {
		for _, next := range t.neighbors.Of(v) {
			if t.groupOf[next.Node] != slot {
				g.borders = append(g.borders, border{v, next.Node, next.Edge, t.outflow(v, next)})
			}
		}
	}
	g.course = t.meanOf(g.nodes)
	g.setSlope(totalPull(g.borders))
}
