package graph

import (
	"cmp"
	"math"
	"slices"
)

// Pooling joins groups between which a flow runs uphill, as in isotonic
// regression. It needs only their means, so it is far cheaper than a flow.

// A pooled is one group, or several that have been pooled.
type pooled struct {
	level, weight float64
	open          bool // it has yet to be solved
}

// A slope is an edge between groups, with its flow running from one to the other.
type slope struct {
	from, to int32   // groups
	gap      float32 // how far downhill it ran before, as a share of what it moves a node
}

// The first slopes to be pooled are those of the least gaps, which are likeliest
// to lie within a group. The limit on the gap starts at leastGap, and grows by
// gapGrowth when none within it runs uphill.
const (
	leastGap  = 1e-5
	gapGrowth = 8
	// poolingPasses at one limit bound the time; what they miss, the next round finds.
	poolingPasses = 16
)

// pool numbers the groups in groupOf, having pooled those that need it, and
// reports whether any is open. In round 0 all are; round maxRepairs pools all.
func (d *divider) pool(round int) (groups []pooled, open bool) {
	if round == maxRepairs {
		for _, ends := range d.edges {
			unite(d.leaders, ends[0], ends[1])
		}
		return slices.Repeat([]pooled{{open: true}}, int(number(d.groupOf, d.leaders))), true
	}
	groups = make([]pooled, number(d.groupOf, d.leaders))
	slopes := d.slopes()
	if round > 0 && !slices.ContainsFunc(slopes, func(s slope) bool { return s.gap < 0 }) {
		return groups, false
	}
	for v, g := range d.groupOf {
		groups[g].weight += d.nodeWeight(int32(v))
		groups[g].level = d.values[v]
	}
	if round == 0 {
		d.levelAfresh(groups)
	}
	p := pools{groups: groups, leaders: singletons(nil, len(groups))}
	for limit := float32(leastGap); len(slopes) > 0; limit *= gapGrowth {
		slopes = p.admit(slopes, limit)
		for pass := 0; pass < poolingPasses && p.joinUphill(); {
			pass++
		}
	}
	for v, g := range d.groupOf {
		d.groupOf[v] = leader(p.leaders, g)
	}
	return groups, true
}

// pools is a union-find forest of groups, with the slopes that may join them.
type pools struct {
	groups         []pooled
	leaders        []int32
	slopes, uphill []slope
}

// admit takes the slopes with gaps up to limit, and returns the others. Which
// those are is a coin toss, so each is written to both lists and there is no branch.
func (p *pools) admit(slopes []slope, limit float32) []slope {
	taken, left := len(p.slopes), 0
	all := slices.Grow(p.slopes, len(slopes))[:taken+len(slopes)]
	for _, s := range slopes {
		all[taken], slopes[left] = s, s
		isWithin := 0
		if s.gap <= limit {
			isWithin = 1
		}
		taken, left = taken+isWithin, left+1-isWithin
	}
	p.slopes = all[:taken]
	return slopes[:left]
}

// joinUphill makes one pass over the slopes, and reports whether any ran uphill.
func (p *pools) joinUphill() bool {
	kept := p.slopes[:0]
	p.uphill = p.uphill[:0]
	for _, s := range p.slopes {
		if s.from, s.to = leader(p.leaders, s.from), leader(p.leaders, s.to); s.from == s.to {
			continue
		}
		kept = append(kept, s)
		if from, to := &p.groups[s.from], &p.groups[s.to]; from.level < to.level && (from.open || to.open || s.gap < 0) {
			p.uphill = append(p.uphill, s)
		}
	}
	p.slopes = kept
	slices.SortFunc(p.uphill, func(a, b slope) int { return cmp.Compare(a.gap, b.gap) })
	for _, s := range p.uphill {
		if a, b := leader(p.leaders, s.from), leader(p.leaders, s.to); p.groups[a].level < p.groups[b].level {
			g, other := &p.groups[a], &p.groups[b]
			g.weight, g.open, p.leaders[b] = g.weight+other.weight, true, a
			g.level += (other.level - g.level) * (other.weight / g.weight)
		}
	}
	return len(p.uphill) > 0
}

// slopes lists the edges between groups. Only those that run uphill by more than
// rounding have a gap below 0.
func (d *divider) slopes() []slope {
	slopes, resolution := d.between[:0], d.resolution()
	for e, ends := range d.edges {
		u, v := ends[0], ends[1]
		if d.groupOf[u] == d.groupOf[v] {
			continue
		}
		if d.flows[e] <= 0 {
			u, v = v, u
		}
		gap, reach := d.values[u]-d.values[v], d.capacity(int32(e))/max(d.nodeWeight(u), d.nodeWeight(v))
		s := slope{d.groupOf[u], d.groupOf[v], float32(clamp(gap/reach, 1))}
		if gap < 0 {
			// One huge value must not blunt the test everywhere else.
			if s.gap = min(s.gap, -math.SmallestNonzeroFloat32); -gap <= min(resolution, sameValue*(math.Abs(d.values[u])+reach)) {
				s.gap = 0
			}
		}
		slopes = append(slopes, s)
	}
	d.between = slopes
	return slopes
}

// levelAfresh replaces the groups' guessed levels by those that their borders imply.
func (d *divider) levelAfresh(groups []pooled) {
	excess := make([]float64, len(groups))
	for v, g := range d.groupOf {
		excess[g] += d.nodeWeight(int32(v)) * (d.y[v] - groups[g].level)
	}
	for e, ends := range d.edges {
		if a, b := d.groupOf[ends[0]], d.groupOf[ends[1]]; a != b {
			flow := signOf(d.flows[e] > 0) * d.capacity(int32(e))
			excess[a], excess[b] = excess[a]-flow, excess[b]+flow
		}
	}
	for g := range groups {
		groups[g].level, groups[g].open = groups[g].level+excess[g]/groups[g].weight, true
	}
}
