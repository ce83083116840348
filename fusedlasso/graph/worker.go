package graph

import (
	"context"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/flow"
)

// A worker solves parts by their level sets (Hochbaum, Journal of the ACM 48,
// 2001). Were a part one group, its value would be its mean after the flows over
// its borders. If it can carry the residuals from that value, it is one group. If
// not, the minimum cut separates the nodes that end above that value from those
// below, and each side is solved likewise, starting from the flow that it has.
//
// Only the part at hand has a network, which therefore fits in cache.
type worker struct {
	*divider
	net    flow.Network
	solver flow.Solver
	ends   [][2]int // of the part's edges, as places among its nodes
	// Scratch.
	pieceOf, spare []int32
}

// solveParts solves the parts, or hands pieces of them on, and returns the
// number of nodes that it solved itself.
func (w *worker) solveParts(ctx context.Context, parts []part) (solved int) {
	for len(parts) > 0 {
		p := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		if value, holds := w.holdsTogether(ctx, p); holds {
			for _, v := range p.nodes {
				w.values[v], w.leaders[v] = value, p.nodes[0]
			}
			solved += len(p.nodes)
		} else if pieces := w.separate(p); len(p.nodes) >= 2*largePart {
			w.start(ctx, pieces)
		} else {
			parts = append(parts, pieces...)
		}
	}
	return solved
}

// holdsTogether returns the value that the part has as one group, and reports
// whether that is right. If not, the network holds the cut.
func (w *worker) holdsTogether(ctx context.Context, p part) (value float64, holds bool) {
	mean, inflow := w.meanOf(p.nodes), 0.0
	placeOf := w.groupOf // which has served for this round
	for i, v := range p.nodes {
		placeOf[v], inflow = int32(i), inflow+w.values[v]
	}
	shift := mean.offset + inflow/mean.weight
	if len(p.nodes) == 1 {
		return mean.anchor + shift, true
	}
	w.ends = slices.Grow(w.ends[:0], len(p.edges))
	for _, e := range p.edges {
		w.ends = append(w.ends, [2]int{int(placeOf[w.edges[e][0]]), int(placeOf[w.edges[e][1]])})
	}
	must(w.net.Reset(len(p.nodes), w.ends))
	spread, lightest := 0.0, never
	for i, v := range p.nodes {
		weight, residual := w.nodeWeight(v), (w.y[v]-mean.anchor)-shift
		must(w.net.SetSupply(i, weight*residual+w.values[v]))
		spread, lightest = max(spread, math.Abs(residual)), min(lightest, weight)
	}
	for i, e := range p.edges {
		must(w.net.SetBounds(i, -w.capacity(e), w.capacity(e)))
		must(w.net.SetFlow(i, w.flows[e]))
	}
	shortfall, err := w.solver.Solve(ctx, &w.net, 0)
	for i, e := range p.edges {
		w.flows[e] = w.net.Flow(i)
	}
	return mean.anchor + shift, err != nil || shortfall <= sameValue*spread*lightest
}

// separate fills the edges across the cut, and returns the pieces that this
// leaves, in the part's own memory.
func (w *worker) separate(p part) []part {
	w.pieceOf = singletons(w.pieceOf, len(p.nodes))
	for i, ends := range w.ends {
		if above := w.net.OnSourceSide(ends[0]); above == w.net.OnSourceSide(ends[1]) {
			unite(w.pieceOf, int32(ends[0]), int32(ends[1]))
		} else {
			w.fill(p.edges[i], above)
		}
	}
	pieces := make([]part, number(w.pieceOf, w.pieceOf))
	counts := make([]struct{ nodes, edges int }, len(pieces))
	for _, piece := range w.pieceOf {
		counts[piece].nodes++
	}
	for _, ends := range w.ends {
		counts[w.pieceOf[ends[0]]].edges++
	}
	rest := p
	for i, count := range counts {
		pieces[i], rest = part{rest.nodes[:0], rest.edges[:0]}, part{rest.nodes[count.nodes:], rest.edges[count.edges:]}
	}
	w.spare = append(w.spare[:0], p.nodes...)
	for i, v := range w.spare {
		piece := &pieces[w.pieceOf[i]]
		piece.nodes = append(piece.nodes, v)
	}
	w.spare = append(w.spare[:0], p.edges...)
	for i, ends := range w.ends {
		if piece := &pieces[w.pieceOf[ends[0]]]; w.pieceOf[ends[0]] == w.pieceOf[ends[1]] {
			piece.edges = append(piece.edges, w.spare[i])
		}
	}
	return pieces
}
