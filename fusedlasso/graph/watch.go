package graph

import "math"

// Each event changes its group's slope, and so the time of every other event
// that the group has ahead. But it changes a large group's slope very little.
// So such a group lists, for each arc, the soonest that it could matter at any
// slope within some leeway, and looks only at the head of that list.

// A watchList holds arcs by the soonest time that they could fill or be hit.
type watchList struct {
	queue
	looks int32 // how many arcs were taken from it since it was made
}

// watchedArcs is the size from which a list is quicker than a look at every arc.
const watchedArcs = 96

// renewWatch makes a group's list anew if it no longer holds or no longer pays.
// Too little leeway wastes lists, and too much wastes looks, so it is adjusted
// until the two cost about the same.
func (t *forestTracker) renewWatch(g *forestGroup) {
	arcs, drift := t.nodes[g.root].arcs, math.Abs(g.drop-g.centre)
	centre, leeway := g.drop, g.leeway
	switch {
	case arcs < watchedArcs/2 || (arcs < watchedArcs && g.watch == nil):
		g.watch, g.centre, g.leeway = nil, g.drop, 0
		return
	case g.watch == nil:
		g.watch = &watchList{queue: queue{place: t.watchAt}}
		g.leeway = (g.reach + float64(arcs)*t.lightestEdge/g.weight) / math.Sqrt(float64(arcs))
	case g.watch.looks/2 > arcs:
		g.leeway = max(g.leeway/4, 64*sameSlope*g.reach)
	case drift <= g.leeway:
		return
	case g.watch.looks < arcs:
		// The slope may swing back, so the old range stays within the new.
		g.leeway = drift + g.leeway/2
		centre = g.centre + math.Copysign(g.leeway-leeway, g.drop-g.centre)
	}
	g.centre, g.watch.entries, g.watch.looks = centre, g.watch.entries[:0], 0
	t.watchNodes(g, t.subtree(g.root))
}

// watchNodes lists the arcs of some of a group's nodes, with the neighbours too.
func (t *forestTracker) watchNodes(g *forestGroup, nodes []int32) {
	for _, v := range nodes {
		for a, end := t.first[v], t.first[v+1]; a < end; a++ {
			arc := &t.arcs[a]
			if arc.role == toChild {
				continue
			}
			soonest := t.soonest(g, arc)
			g.watch.set(a, soonest)
			if other := &t.groups[t.groupOf[arc.head]]; other != g && other.watch != nil {
				other.watch.set(arc.twin, soonest)
			}
		}
	}
}

// watchTouched lists the arcs above the subtrees that have changed.
func (t *forestTracker) watchTouched(g *forestGroup) {
	t.effort += len(t.touched)
	for _, v := range t.touched {
		if up := t.nodes[v].up; g.watch != nil && up != none && &t.groups[t.groupOf[v]] == g {
			g.watch.set(up, t.soonest(g, &t.arcs[up]))
		}
	}
	t.touched = t.touched[:0]
}
