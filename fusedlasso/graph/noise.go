package graph

import (
	"iter"

	"github.com/fusepath/fusepath/internal/criterion"
)

// noise is what a choice needs to know of the data.
type noise struct {
	sigma float64
	// Rounding ties neighbours that no fit has fused, which flatters the scores
	// below this λ2.
	leastLambda2 float64
}

// noise measures the data across the edges, in the problem's unit.
func (p *problem) noise() noise {
	if p.isComplete() && p.n > sampledNodes {
		sample := &problem{Graph: Complete(sampledNodes), y: spread(p.y, sampledNodes), w: spread(p.w, sampledNodes)}
		measured := sample.noise()
		return noise{measured.sigma, measured.leastLambda2 * sampledNodes / (float64(p.n) * p.weight(0))}
	}
	pairs, count := p.pairs()
	sigma := criterion.GraphNoise(p.y, p.w, pairs)
	if sigma == 0 {
		return noise{}
	}
	return noise{sigma, criterion.LeastLambda2(p.y, p.w, pairs) * float64(count) / p.totalWeight()}
}

// At most about this many of a complete graph's nodes and edges stand for them
// all. They measure a deviation to within a percent.
const sampledNodes, sampledPairs = 1 << 15, 1 << 17

// pairs returns the edges, or of a large complete graph a sample in which every
// node takes part, and their number.
func (g *Graph) pairs() (iter.Seq2[int, int], int) {
	if !g.isComplete() || g.EdgeCount() <= sampledPairs {
		return g.allEdges, g.EdgeCount()
	}
	turns := (sampledPairs + g.n - 1) / g.n
	return func(yield func(int, int) bool) {
		for k := range turns * g.n {
			if u := k % g.n; !yield(u, (u+1+scattered(k, g.n-1))%g.n) {
				return
			}
		}
	}, turns * g.n
}
