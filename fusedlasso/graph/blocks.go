package graph

import (
	"context"
	"slices"

	"github.com/fusepath/fusepath/internal/parallel"
)

// edgesPerBlock edges, with their nodes, fit a core's cache.
const edgesPerBlock = 1 << 14

// edgeBlocks cuts the list of edges into runs, for work that writes to both
// ends of each edge.
type edgeBlocks struct {
	edges, size int
	concurrent  bool
}

func (g *Graph) blocks() edgeBlocks {
	size := max(edgesPerBlock, 4*g.bandwidth())
	return edgeBlocks{len(g.edges), size, alternatesAreDisjoint(slices.Collect(slices.Chunk(g.edges, size)))}
}

// visit runs task on the even blocks and then on the odd ones, on all cores if
// the blocks of one turn share no node.
func (b edgeBlocks) visit(ctx context.Context, task func(start, end int)) error {
	for parity := range 2 {
		count := ((b.edges+b.size-1)/b.size + 1 - parity) / 2
		perTask := max(count, 1)
		if b.concurrent {
			perTask = 1
		}
		err := parallel.Spans(ctx, count, perTask, func(first, last int) {
			for i := first; i < last && ctx.Err() == nil; i++ {
				start := (2*i + parity) * b.size
				task(start, min(start+b.size, b.edges))
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// bandwidth returns the greatest distance in numbering between neighbours.
func (g *Graph) bandwidth() (widest int) {
	for _, ends := range g.edges {
		widest = max(widest, int(ends[1]-ends[0]))
	}
	return widest
}

// alternatesAreDisjoint reports whether every second block has nodes of its
// own, as in a grid.
func alternatesAreDisjoint(blocks [][][2]int32) bool {
	highest := [2]int32{-1, -1}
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
