package graph

import "math"

// Each event changes its group's slope, and so the time of every other event
// that the group has ahead. But it changes a large group's slope very little.
// So such a group lists, for each arc, the soonest that it could matter at any
// slope within some leeway, and looks only at the head of that list.

// A watchList holds arcs by the soonest time that they could fill or be hit.
type watchList struct {
	queue
	looks     int32   // the work that it has cost of late
	low, high float64 // the range of the group's drop meanwhile
}

// watchedArcs is the size from which a list is quicker than a look at every arc.
const watchedArcs = 96

// renewWatch makes a group's list anew if it no longer holds or no longer pays.
// Too little leeway wastes lists, and too much wastes looks. So the leeway grows
// when it is overrun soon, and shrinks when a list's worth of looks has used little of it.
func (t *forestTracker) renewWatch(g *forestGroup) {
	arcs, drift, w := t.nodes[g.root].arcs, g.drop-g.centre, g.watch
	switch {
	case arcs < watchedArcs/2 || (arcs < watchedArcs && w == nil):
		g.watch, g.centre, g.leeway = nil, g.drop, 0
		return
	case w == nil:
		g.watch = &watchList{queue: queue{place: t.watchAt}}
		g.centre, g.leeway = g.drop, (g.reach+float64(arcs)*t.lightestEdge/g.weight)/math.Sqrt(float64(arcs))
	case math.Abs(drift) > g.leeway && w.looks < arcs/2:
		// The slope may swing back, so the old range stays within the new.
		growth := math.Abs(drift) - g.leeway/2
		g.centre, g.leeway = g.centre+math.Copysign(growth, drift), g.leeway+growth
	case math.Abs(drift) > g.leeway:
		g.centre = g.drop
	default:
		if w.low, w.high = min(w.low, g.drop), max(w.high, g.drop); w.looks < arcs {
			return
		}
		used := max(0.6*(w.high-w.low), g.leeway/4, 64*sameSlope*g.reach)
		if used > g.leeway/2 {
			w.low, w.high, w.looks = g.drop, g.drop, arcs/2
			return
		}
		g.centre, g.leeway = (w.low+w.high)/2, used
	}
	*g.watch = watchList{queue{g.watch.entries[:0], t.watchAt}, 0, g.drop, g.drop}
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
			g.watch.hasten(a, soonest)
			if other := &t.groups[t.groupOf[arc.head]]; other != g && other.watch != nil {
				other.watch.hasten(arc.twin, soonest)
			}
		}
	}
}

// watchTouched lists the arcs above the subtrees that have changed.
func (t *forestTracker) watchTouched(g *forestGroup) {
	t.effort += len(t.touched)
	for _, v := range t.touched {
		if up := t.nodes[v].up; g.watch != nil && up != none && &t.groups[t.groupOf[v]] == g {
			g.watch.hasten(up, t.soonest(g, &t.arcs[up]))
		}
	}
	t.touched = t.touched[:0]
}
