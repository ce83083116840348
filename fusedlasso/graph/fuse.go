package graph

import "math"

// fuseHits fuses the waking groups with those they hit now, until none
// collide, and leaves each with its next hitting time.
func (t *tracker) fuseHits() {
	t.unscanned = append(t.unscanned[:0], t.awake...)
	for len(t.unscanned) > 0 {
		t.hits = t.hits[:0]
		for _, slot := range t.unscanned {
			if g := &t.groups[slot]; g.stale {
				t.pruneBorders(slot)
			}
		}
		for _, slot := range t.unscanned {
			t.findHits(&t.groups[slot])
		}
		t.unscanned = t.unscanned[:0]
		for _, b := range t.hits {
			t.fuse(b.inner, b.outer)
		}
	}
}

// findHits sets the hitting time of g, and adds to t.hits the borders at which
// it hits a neighbour now. A neighbour that moves along with g counts as hit.
func (t *tracker) findHits(g *group) {
	g.hit = never
	for i := range g.borders {
		b := &g.borders[i]
		if time := t.hittingTime(&g.course, &t.groups[t.groupOf[b.outer]].course, math.Copysign(1, b.pull)); t.isDue(time) {
			t.hits = append(t.hits, *b)
		} else if time < g.hit {
			g.hit = time
		}
	}
}

// fuse joins the groups of nodes u and v, the smaller into the larger.
func (t *tracker) fuse(u, v int32) {
	if t.groupOf[u] == t.groupOf[v] {
		return
	}
	if len(t.groups[t.groupOf[u]].nodes) < len(t.groups[t.groupOf[v]].nodes) {
		u, v = v, u
	}
	slot, freed := t.groupOf[u], t.groupOf[v]
	large, small := &t.groups[slot], &t.groups[freed]
	large.absorb(small.course)
	large.lastStep = t.record(step{
		kind:   Fuse,
		labels: [2]int32{large.label, small.label},
		nodes:  [2]int32{u, v},
		sizes:  [2]int32{int32(len(large.nodes)), int32(len(small.nodes))},
		lines:  [2]line{t.lineOf(&large.course)},
	}, nil)
	for _, node := range small.nodes {
		t.groupOf[node] = slot
	}
	large.nodes, large.borders = append(large.nodes, small.nodes...), append(large.borders, small.borders...)
	large.violation, large.cut = t.now, large.cut[:0]
	small.nodes, small.borders, small.stale = small.nodes[:0], small.borders[:0], false
	t.events.set(freed, never)
	t.freeSlots = append(t.freeSlots, freed)
	if !large.stale {
		large.stale = true
		t.unscanned = append(t.unscanned, slot)
		t.wake(slot)
	}
}

// pruneBorders frees the edges that a fuse has put inside a group, and finds
// the group's slope from those that remain.
func (t *tracker) pruneBorders(slot int32) {
	g := &t.groups[slot]
	kept := g.borders[:0]
	for _, b := range g.borders {
		if t.groupOf[b.outer] != slot {
			kept = append(kept, b)
		} else if b.pull > 0 {
			must(t.net.SetBounds(int(b.edge), -b.pull, b.pull))
		}
	}
	g.borders, g.stale = kept, false
	g.setSlope(totalPull(kept))
	t.path.steps[g.lastStep].lines[0] = t.lineOf(&g.course)
}

func totalPull(borders []border) (pull, capacity float64) {
	for i := range borders {
		pull += borders[i].pull
		capacity += math.Abs(borders[i].pull)
	}
	return pull, capacity
}
