package graph

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// In a complete graph with one weight on all edges, the pull on a node depends
// only on how many lie below and above it. So the nodes are kept in order of
// value, each group is a range of them, and a minimum cut is a sort.

// A ranking lists the nodes of such a graph from the lowest to the highest.
type ranking struct {
	members    []member
	edgeWeight float64
	even       bool // the nodes have equal weights, so they never change places
}

type member struct {
	y, weight float64
	supply    float64 // scratch
	node      int32
}

func newRanking(p *problem) ranking {
	r := ranking{members: make([]member, p.n), edgeWeight: p.weight(0), even: allEqual(p.w)}
	for i, v := range orderOf(p.y) {
		r.members[i] = member{y: p.y[v], weight: p.nodeWeight(v), node: v}
	}
	return r
}

// courseOf returns the course of the members from start to end-1, as one group.
func (r *ranking) courseOf(start, end int) (c course) {
	members := r.members[start:end]
	for i := range members {
		if m := &members[i]; m.weight > c.anchorWeight {
			c.anchor, c.anchorWeight = m.y, m.weight
		}
	}
	for i := range members {
		c.weight += members[i].weight
		c.offset += members[i].weight * (members[i].y - c.anchor)
	}
	c.offset /= c.weight
	r.setSlope(&c, start, end)
	return c
}

// setSlope gives c the slope of a group that has the places from start to end-1.
func (r *ranking) setSlope(c *course, start, end int) {
	pull := float64(end-start) * float64(start+end-len(r.members)) * r.edgeWeight
	c.setSlope(pull, math.Abs(pull))
}

// weakestCut reorders a group so that the members from the returned place on
// are those that most want to rise from it at lambda2. It returns start or end
// if none do.
func (r *ranking) weakestCut(g *course, start, end int, lambda2 float64) int {
	members := r.members[start:end]
	for i := range members {
		m := &members[i]
		m.supply = m.weight * (((m.y-g.anchor)-g.offset)/lambda2 + g.drop)
	}
	if !r.even {
		slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.supply, b.supply) })
	}
	cut, gain := end, 0.0 // the gain is counted from the best cut so far, lest large terms swamp small
	for i := end - 1; i >= start; i-- {
		if gain += r.members[i].supply - float64(2*i+1-len(r.members))*r.edgeWeight; gain > 0 {
			cut, gain = i, 0
		}
	}
	return cut
}

// solveComplete divides the ranking by level sets, as a [worker] does.
func (p *problem) solveComplete(ctx context.Context, lambda2 float64) ([]float64, error) {
	type part struct {
		course
		start, end int
	}
	r, values := newRanking(p), make([]float64, p.n)
	parts := []part{{r.courseOf(0, p.n), 0, p.n}}
	for len(parts) > 0 {
		whole := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		if whole.end-whole.start > largePart && ctx.Err() != nil {
			break
		}
		if cut := r.weakestCut(&whole.course, whole.start, whole.end, lambda2); whole.start < cut && cut < whole.end {
			lower, upper := r.courseOf(whole.start, cut), r.courseOf(cut, whole.end)
			if upper.above(&lower)-lambda2*(upper.drop-lower.drop) > sameSlope*lambda2*(upper.reach+lower.reach) {
				parts = append(parts, part{lower, whole.start, cut}, part{upper, cut, whole.end})
				continue
			}
		}
		for _, m := range r.members[whole.start:whole.end] {
			values[m.node] = whole.anchor + (whole.offset - lambda2*whole.drop)
		}
	}
	return values, ctx.Err()
}
