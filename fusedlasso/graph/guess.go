package graph

import (
	"context"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/parallel"
)

// The guess only saves time: Solve corrects whatever it gets wrong.
const (
	guessRounds    = 5
	sweepsPerRound = 4
	overRelaxation = 1.7
	edgesPerBlock  = 1 << 14 // with their nodes, they fit a core's cache
)

// guess returns rough flows and values at lambda2, by over-relaxed coordinate
// ascent on the dual: each edge in turn evens out its two ends as far as its
// capacity allows.
func (p *problem) guess(ctx context.Context, lambda2 float64) (flows, values []float64, err error) {
	flows, values = make([]float64, len(p.edges)), slices.Clone(p.y)
	blocks := slices.Collect(slices.Chunk(p.edges, max(edgesPerBlock, 4*p.bandwidth())))
	relax := func(block int) {
		start := block * len(blocks[0])
		for range sweepsPerRound {
			p.sweep(start, start+len(blocks[block]), lambda2, flows, values)
		}
	}
	concurrent := alternatesAreDisjoint(blocks)
	for turn := range 2 * guessRounds {
		parity := turn % 2
		count := (len(blocks) + 1 - parity) / 2
		if concurrent {
			err = parallel.For(ctx, count, func(i int) { relax(2*i + parity) })
		}
		for i := 0; !concurrent && i < count && err == nil; i++ {
			relax(2*i + parity)
			err = ctx.Err()
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return flows, values, nil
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
			flow := clamp(flows[e]+step*(values[u]-values[v]), lambda2*p.weight(e))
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

// bandwidth returns the greatest distance in numbering between neighbours.
func (g *Graph) bandwidth() (widest int) {
	for _, ends := range g.edges {
		widest = max(widest, ends[1]-ends[0])
	}
	return widest
}

// alternatesAreDisjoint reports whether every second block has nodes of its
// own, as in a grid.
func alternatesAreDisjoint(blocks [][][2]int) bool {
	highest := [2]int{-1, -1}
	for i, block := range blocks {
		below := highest[i%2]
		for _, ends := range block {
			if ends[0] <= below {
				return false
			}
			highest[i%2] = max(highest[i%2], ends[1])
		}
	}
	return true
}
