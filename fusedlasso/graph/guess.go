package graph

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/parallel"
)

// The guess only saves time: Solve corrects whatever it gets wrong. These were
// quickest on simulated pictures, photographs, and random graphs with and without hubs.
const (
	guessRounds    = 10
	sweepsPerRound = 4
	overRelaxation = 1.7
	// An edge that the guess leaves less full than this is taken to lie in a group.
	nearlyFull = 0.97
	// A lattice has settled when a visit moves its values by this share of an
	// edge's capacity.
	settled = 7.5e-5
	// A few edges that have yet to fill can join many groups. So a lattice goes on
	// until it has made this many steps for each node across a typical group,
	stepsPerWidth = 4.5
	// unless hardly any edge is full, which makes the maximum flow easy.
	fewBorders   = 1e-3
	leastLattice = 1000 // nodes
	maxVisits    = 256
)

// guess finds rough flows, values and groups.
func (d *divider) guess(ctx context.Context) error {
	if distances := d.distances(); distances != nil && d.n >= leastLattice {
		return d.guessOnLattice(ctx, distances)
	}
	// This is over-relaxed coordinate ascent on the dual: each edge in turn evens
	// out its two ends as far as its capacity allows.
	blocks := d.blocks()
	copy(d.values, d.y)
	for range guessRounds {
		err := blocks.visit(ctx, func(start, end int) {
			for range sweepsPerRound {
				d.sweep(start, end, d.lambda2, d.flows, d.values)
			}
		})
		if err != nil {
			return err
		}
	}
	d.guessGroups()
	return nil
}

// guessGroups joins the ends of the edges that are not full, and counts the others.
func (d *divider) guessGroups() {
	d.leaders, d.borders = singletons(d.leaders, d.n), 0
	for e, ends := range d.edges {
		if math.Abs(d.flows[e]) < nearlyFull*d.capacity(int32(e)) {
			unite(d.leaders, ends[0], ends[1])
		} else {
			d.borders++
		}
	}
}

// typicalWidth returns the root of the size of a node's group, averaged over the nodes.
func (d *divider) typicalWidth() (width float64) {
	sizes := d.members[:number(d.groupOf, d.leaders)]
	clear(sizes)
	for _, g := range d.groupOf {
		sizes[g]++
	}
	for _, size := range sizes {
		width += float64(size) * math.Sqrt(float64(size))
	}
	return width / float64(d.n)
}

// guessOnLattice is the guess for edges on a few diagonals.
func (d *divider) guessOnLattice(ctx context.Context, distances []int32) error {
	l, most := newLattice(d.problem, distances, d.lambda2), min(int(stepsPerWidth*math.Sqrt(float64(d.n))/stepsPerVisit), maxVisits)
	for visits, wanted := 1, 0; ; visits++ {
		change, err := l.advance(ctx)
		if err != nil {
			return err
		}
		if visits < most && (visits < wanted || (wanted == 0 && change > settled)) {
			continue
		}
		for v := range d.values {
			d.values[v] = l.valueAt(v)
		}
		err = parallel.Spans(ctx, len(d.edges), edgesPerBlock, func(start, end int) {
			for e := start; e < end; e++ {
				d.flows[e] = clamp(l.flowOn(d.edges[e]), d.capacity(int32(e)))
			}
		})
		d.guessGroups()
		wanted = min(int(stepsPerWidth*d.typicalWidth()/stepsPerVisit), 2*visits, most)
		if err != nil || 4*wanted <= 5*visits || float64(d.borders) < fewBorders*float64(len(d.edges)) {
			return err
		}
	}
}

// sweep relaxes the edges from start to end. Neighbours in the list tend to
// share a node, so it strides over them, lest each wait for the one before.
func (p *problem) sweep(start, end int, lambda2 float64, flows, values []float64) {
	const stride = 4
	for offset := range stride {
		for e := start + offset; e < end; e += stride {
			u, v := p.edges[e][0], p.edges[e][1]
			easeU, easeV, step := 1.0, 1.0, overRelaxation/2
			if p.w != nil {
				easeU, easeV = 1/p.w[u], 1/p.w[v]
				step = overRelaxation / (easeU + easeV)
			}
			flow := clamp(flows[e]+step*(values[u]-values[v]), lambda2*p.weight(int32(e)))
			values[u] -= (flow - flows[e]) * easeU
			values[v] += (flow - flows[e]) * easeV
			flows[e] = flow
		}
	}
}

// clamp confines x to [-bound, bound]. Comparing bit patterns needs no branch,
// and none of the care that min takes over NaN.
func clamp(x, bound float64) float64 {
	const sign = 1 << 63
	bits := math.Float64bits(x)
	return math.Float64frombits(min(bits&^sign, math.Float64bits(bound)) | bits&sign)
}
