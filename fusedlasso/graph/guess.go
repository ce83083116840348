package graph

import (
	"context"
	"math"
	"slices"
)

// The guess only saves time: Solve corrects whatever it gets wrong. These were
// quickest on random graphs with and without hubs.
const (
	guessRounds    = 10
	sweepsPerRound = 4
	overRelaxation = 1.7
)

// guess finds rough flows and values. It is over-relaxed coordinate ascent on the dual: each edge in
// turn evens out its two ends as far as its capacity allows.
func (d *divider) guess(ctx context.Context) error {
	if distances := d.distances(); distances != nil && d.w == nil {
		return d.guessOnLattice(ctx, distances)
	}
	blocks := d.blocks()
	d.flows, d.values = make([]float64, len(d.edges)), slices.Clone(d.y)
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
	return nil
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
