package graph

import (
	"context"
	"math"
	"slices"
)

// A plateau is a connected set of equal values. It is one group at λ2 = 0, and
// may part at once. The slopes with which its nodes set out solve a problem of
// our own kind, so a divider finds them, and the flows that go with them.

// startingFlows returns each edge's flow over λ2, just above 0, and a union-find
// forest of the groups there.
func (p *problem) startingFlows(ctx context.Context) (flows []float64, leaders []int32, err error) {
	flows, slopes, level := make([]float64, len(p.edges)), make([]float64, p.n), &Graph{n: p.n}
	var ties []int32
	for e, ends := range p.edges {
		u, v, weight := ends[0], ends[1], p.weight(int32(e))
		if p.y[u] == p.y[v] {
			ties, level.edges, level.weights = append(ties, int32(e)), append(level.edges, ends), append(level.weights, weight)
			continue
		}
		flows[e] = signOf(p.y[u] > p.y[v]) * weight
		slopes[u], slopes[v] = slopes[u]-flows[e], slopes[v]+flows[e]
	}
	if ties == nil {
		return flows, singletons(nil, p.n), nil
	}
	for v := range slopes {
		slopes[v] /= weightAt(p.w, v)
	}
	inner := scaledProblem(slopes, level, p.w)
	d, err := divide(ctx, inner, 1/inner.unit, Options{})
	if err != nil {
		return nil, nil, err
	}
	for i, e := range ties {
		// A sliver of room would count as a way round a full edge.
		if flows[e] = d.flows[i] * inner.unit; math.Abs(flows[e]) > p.weight(e)*(1-maxNudge) {
			flows[e] = math.Copysign(p.weight(e), flows[e])
		}
	}
	return flows, d.leaders, nil
}

// start plants a tree in each group, and records how the plateaus form and part.
func (t *forestTracker) start(leaders []int32) {
	for v := range int32(t.n) {
		w := t.nodeWeight(v)
		t.path.start[v] = line{t.y[v] * t.unit, t.nodes[v].pull.float() / w, w}
		t.groupOf[v] = leader(leaders, v)
	}
	for v, slot := range t.groupOf {
		if t.groups[v].root = none; int(slot) != v {
			t.freeSlots = append(t.freeSlots, int32(v))
			continue
		}
		t.plant(slot, t.groupOf)
		t.groups[slot] = forestGroup{root: slot, label: slot}
		t.remeasure(slot)
	}
	firstOf, sizes := slices.Repeat([]int32{none}, t.n), make([]int32, t.n) // of each node's plateau
	for first := range int32(t.n) {
		if firstOf[first] == none {
			sizes[first] = t.fusePlateau(first, firstOf)
		}
	}
	for slot, first := range firstOf {
		if g := &t.groups[slot]; g.root != none && g.root != first {
			size := t.nodes[slot].size
			g.label, sizes[first] = t.path.newLabel(), sizes[first]-size
			t.record(step{
				kind: Split, labels: [2]int32{first, g.label}, nodes: [2]int32{first, g.root},
				sizes: [2]int32{sizes[first], size}, lines: [2]line{t.remeasure(first), t.remeasure(g.root)},
			}, t.subtree(g.root))
		}
	}
}

// fusePlateau records the fuses of the plateau whose first node is given, and
// returns its size.
func (t *forestTracker) fusePlateau(first int32, firstOf []int32) int32 {
	t.listed, firstOf[first] = append(t.listed[:0], first), first
	for i := 0; i < len(t.listed); i++ {
		for _, a := range t.arcs[t.first[t.listed[i]]:t.first[t.listed[i]+1]] {
			if t.y[a.head] == t.y[first] && firstOf[a.head] == none {
				t.record(step{
					kind: Fuse, labels: [2]int32{first, a.head}, nodes: [2]int32{t.listed[i], a.head},
					sizes: [2]int32{int32(len(t.listed)), 1}, lines: [2]line{t.remeasure(first)},
				}, nil)
				t.listed, firstOf[a.head] = append(t.listed, a.head), first
			}
		}
	}
	return int32(len(t.listed))
}
