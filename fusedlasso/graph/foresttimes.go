package graph

import "math"

// timeOf returns when an arc of g fills or is hit, at the present slopes.
func (t *forestTracker) timeOf(g *forestGroup, a *arc) float64 {
	if a.role == toParent {
		excess, rate := t.outflow(g, a.tail)
		return t.fillingTime(g, a, excess, rate)
	}
	if other := &t.groups[t.groupOf[a.head]]; other != g {
		return t.hittingTime(&g.course, &other.course, float64(a.full))
	}
	return never
}

// outflow returns the flow from v to its parent, which is excess + λ2·rate.
func (t *forestTracker) outflow(g *forestGroup, v int32) (excess, rate float64) {
	below := &t.nodes[v].tally
	weight := below.weight.float()
	if excess = below.excessOver(g.anchor) - weight*g.offset; math.Abs(excess) <= t.grain*weight {
		excess = 0
	}
	return excess, weight*g.drop - below.pull.float()
}

// fillingTime returns when the arc to a parent, with that outflow, is full.
func (t *forestTracker) fillingTime(g *forestGroup, up *arc, excess, rate float64) float64 {
	overflow := math.Abs(rate) - t.weightOf(up)
	if overflow <= 0 || int(t.nodes[g.root].size) >= t.maxSplitSize {
		return never
	}
	// The margin is wider than a hit's, so that what splits does not fuse again at once.
	below := &t.nodes[up.tail].tally
	if overflow <= 4*sameSlope*(below.weight.float()*g.reach+math.Abs(rate)+float64(below.size)*t.lightestEdge) {
		return never
	}
	return max(-math.Copysign(1, rate)*excess/overflow, t.now)
}

// soonest returns the earliest time at which an arc of a large group could fill
// or be hit, while the groups' slopes stay within their leeway.
func (t *forestTracker) soonest(g *forestGroup, a *arc) float64 {
	if a.role != toParent {
		if other := &t.groups[t.groupOf[a.head]]; other != g {
			return t.soonestHit(g, other, a)
		}
		return never
	}
	if int(t.nodes[g.root].size) >= t.maxSplitSize {
		return never
	}
	excess, rate := t.outflow(g, a.tail)
	capacity, weight := t.weightOf(a), t.nodes[a.tail].weight.float()
	flow, centre, spare := excess+t.now*rate, rate+weight*(g.centre-g.drop), capacity-weight*g.leeway
	return min(t.after(t.now*capacity-flow, centre-spare), t.after(t.now*capacity+flow, -centre-spare))
}

func (t *forestTracker) soonestHit(g, other *forestGroup, a *arc) float64 {
	sign := float64(a.full)
	gap := sign*(g.above(&other.course)-t.now*(g.drop-other.drop)) - sameTime*t.now*(g.reach+other.reach)
	return t.after(gap, sign*(g.centre-other.centre)+g.leeway+other.leeway+sameSlope*(g.reach+other.reach))
}

// after returns the time at which a gap closes at the given speed, or never if
// the path ends before.
func (t *forestTracker) after(gap, speed float64) float64 {
	switch {
	case speed <= 0 || gap > speed*(t.end*(1+2*sameTime)-t.now):
		return never
	case gap <= 0:
		return t.now
	}
	return t.now + gap/speed
}
