package graph

import (
	"iter"
	"math"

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
	pairs, count := p.pairs()
	sigma := criterion.GraphNoise(p.y, p.w, pairs)
	if sigma == 0 {
		return noise{}
	}
	return noise{sigma, criterion.LeastLambda2(p.y, p.w, pairs) * float64(count) / p.totalWeight()}
}

// sampledPairs is about how many of a complete graph's edges stand for them
// all. It measures a deviation to within a fraction of a percent.
const sampledPairs = 1 << 17

// pairs returns the edges, or of a large complete graph a sample in which every
// node takes part, and their number.
func (g *Graph) pairs() (iter.Seq2[int, int], int) {
	if !g.isComplete() || g.EdgeCount() <= sampledPairs {
		return g.allEdges, g.EdgeCount()
	}
	turns := (sampledPairs + g.n - 1) / g.n
	return func(yield func(int, int) bool) {
		for k := range turns * g.n {
			_, place := math.Modf(float64(k) * math.Phi)
			if u := k % g.n; !yield(u, (u+1+int(place*float64(g.n-1)))%g.n) {
				return
			}
		}
	}, turns * g.n
}
