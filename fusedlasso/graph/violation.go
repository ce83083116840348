package graph

import (
	"context"

	"github.com/fusepath/fusepath/internal/adjacency"
)

// The flows that hold a group together must meet supplies that are linear in
// 1/λ2 within constant bounds. So if they exist now and at a later λ2, they
// exist throughout, and one maximum flow vouches for the whole interval.

// findViolation checks the group up to its hitting time. If the flow there
// falls short, the minimum cut names nodes that must have left by then, and
// the check is repeated at the time they leave, until nothing leaves earlier.
func (t *tracker) findViolation(ctx context.Context, g *group) error {
	g.cut = g.cut[:0]
	if len(g.nodes) == 1 || len(g.nodes) >= t.maxSplitSize || t.now >= t.end {
		g.violation = never
		return nil
	}
	g.violation = max(min(g.hit, t.end), t.now*(1+minLookAhead))
	for !t.isDue(g.violation) {
		for _, v := range g.nodes {
			deviation := (t.y[v] - g.anchor) - g.offset
			must(t.net.SetSupply(int(v), t.nodeWeight(v)*(deviation/g.violation+g.drop)))
		}
		shortfall, err := t.solver.Solve(ctx, t.net, int(g.nodes[0]))
		if err != nil || shortfall == 0 {
			return err
		}
		side, rises := t.lighterSide(g)
		time := t.judgeCut(g, side, rises)
		if time >= g.violation*(1-sameTime) {
			return nil
		}
		g.violation, g.cut, g.cutRises = time, append(g.cut[:0], side...), rises
	}
	return nil
}

// lighterSide returns the side of the minimum cut with less weight, whose
// course differs most from the group's, and whether it is the upper one.
func (t *tracker) lighterSide(g *group) (side []int32, rises bool) {
	upperWeight := 0.0
	for _, v := range g.nodes {
		if t.net.OnSourceSide(int(v)) {
			upperWeight += t.nodeWeight(v)
		}
	}
	rises, t.side = upperWeight < g.weight/2, t.side[:0]
	for _, v := range g.nodes {
		if t.net.OnSourceSide(int(v)) == rises {
			t.side = append(t.side, v)
		}
	}
	return t.side, rises
}

// judgeCut returns the λ2 at which a side of the cut, were it on its own,
// would cross the course of its group. The flow only proposes the cut: this
// judges it from the data, so that no error builds up along the path.
func (t *tracker) judgeCut(g *group, side []int32, rises bool) float64 {
	sign, slot := signOf(rises), t.groupOf[side[0]]
	var pull, capacity float64
	for _, v := range side {
		for _, next := range t.neighbors.Of(v) {
			if t.groupOf[next.Node] != slot {
				pull += t.outflow(v, next)
			} else if t.net.OnSourceSide(int(next.Node)) != rises {
				pull += sign * t.weight(next.Edge)
			} else {
				continue
			}
			capacity += t.weight(next.Edge)
		}
	}
	alone := t.meanOf(side)
	alone.setSlope(pull, capacity)
	return leavingTime(&g.course, &alone, sign)
}

// outflow returns the flow from v to a neighbour.
func (t *tracker) outflow(v int32, next adjacency.Neighbor) float64 {
	return signOf(v < next.Node) * t.net.Flow(int(next.Edge))
}

func signOf(positive bool) float64 {
	if positive {
		return 1
	}
	return -1
}
