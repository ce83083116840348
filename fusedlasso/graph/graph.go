package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Limits of the 32-bit indices used throughout.
const (
	maxNodes = math.MaxInt32 / 4
	maxEdges = math.MaxInt32 / 2
)

// maxListed is the most edges that a complete graph writes out: 1 GiB of them.
const maxListed = 1 << 26

// Graph says which coefficients the fusion penalty ties together. It is
// undirected, immutable and safe for concurrent use.
type Graph struct {
	n        int
	edges    [][2]int32 // lower node first
	unlisted bool       // every pair is joined, and edges is empty
	weights  []float64  // nil if all are 1
	err      error      // from a constructor that has no error result
}

// Complete returns the graph that joins every pair of n nodes, which fuses
// values that have no order of their own, such as the levels of a factor. Its
// edges are not stored.
//
// With equal observation weights [Fit] and [Solve] take time n log n. With
// unequal ones Solve is nearly as fast, but nodes can overtake each other along
// the path, which may then have n² events: Fit suits a few thousand nodes.
//
// Most pairs may lie in different groups, so the differences across the edges
// overstate the noise, and a [Choice] errs towards few groups.
func Complete(n int) *Graph {
	if n < 0 || n > maxNodes {
		return &Graph{err: fmt.Errorf("graph: cannot make a complete graph of %d nodes: it must have from 0 to %d", n, maxNodes)}
	}
	return &Graph{n: n, unlisted: true}
}

// Chain returns the graph that joins each of n nodes to the next.
func Chain(n int) *Graph { return newGrid(n) }

// Grid returns the graph of an image: nodes in row-major order, each joined to
// its four neighbours.
func Grid(rows, cols int) *Graph { return newGrid(rows, cols) }

// Grid3D returns the graph of a stack of images: node (layer*rows+row)*cols+col
// is joined to its six neighbours.
func Grid3D(layers, rows, cols int) *Graph { return newGrid(layers, rows, cols) }

// newGrid returns the grid with the given sides, the last varying fastest.
func newGrid(sides ...int) *Graph {
	n := 1
	for _, side := range sides {
		if side < 0 || (side > 0 && n > maxNodes/2/side) {
			return &Graph{err: fmt.Errorf("graph: cannot make a grid of size %v: sides must not be negative, nor their product above %d", sides, maxNodes/2)}
		}
		n *= side
	}
	g := &Graph{n: n, edges: make([][2]int32, 0, n*len(sides))}
	position := make([]int, len(sides))
	for v := range n {
		stride, carry := 1, true
		for axis := len(sides) - 1; axis >= 0; axis-- {
			last := position[axis] == sides[axis]-1
			if !last {
				g.edges = append(g.edges, [2]int32{int32(v), int32(v + stride)})
			}
			if carry {
				position[axis]++
				if carry = last; carry {
					position[axis] = 0
				}
			}
			stride *= sides[axis]
		}
	}
	return g
}

// Err returns the reason why g cannot be used: it is nil, or it was asked of
// [Chain], [Grid], [Grid3D] or [Complete] with an impossible size. The solvers
// check it.
func (g *Graph) Err() error {
	if g == nil {
		return errors.New("graph: the graph is nil")
	}
	return g.err
}

// Len returns the number of nodes.
func (g *Graph) Len() int {
	if g == nil {
		return 0
	}
	return g.n
}

// EdgeCount returns the number of edges, without listing them.
func (g *Graph) EdgeCount() int {
	switch {
	case g == nil:
		return 0
	case g.unlisted:
		return int(min(g.pairCount(), math.MaxInt))
	}
	return len(g.edges)
}

// Edges returns the edges in order of first appearance, lower node first. A
// [Complete] graph of more than 11,585 nodes has too many and returns nil, so
// code that takes any graph should compare the length with [Graph.EdgeCount].
func (g *Graph) Edges() [][2]int {
	if g.listedCount() == 0 {
		return nil
	}
	edges := make([][2]int, 0, g.listedCount())
	for u, v := range g.allEdges {
		edges = append(edges, [2]int{u, v})
	}
	return edges
}

// Weights returns the weight of each of [Graph.Edges].
func (g *Graph) Weights() []float64 {
	weights := make([]float64, g.listedCount())
	for e := range weights {
		weights[e] = weightAt(g.weights, e)
	}
	return weights
}

// String gives the size of the graph.
func (g *Graph) String() string {
	if err := g.Err(); err != nil {
		return err.Error()
	}
	return fmt.Sprintf("graph of %d nodes and %d edges", g.n, g.EdgeCount())
}

func (g *Graph) pairCount() int64 { return int64(g.n) * int64(g.n-1) / 2 }

func (g *Graph) listedCount() int {
	if g == nil || (g.unlisted && g.pairCount() > maxListed) {
		return 0
	}
	return g.EdgeCount()
}

func (g *Graph) allEdges(yield func(u, v int) bool) {
	for _, ends := range g.edges {
		if !yield(int(ends[0]), int(ends[1])) {
			return
		}
	}
	for u := 0; g.unlisted && u < g.n; u++ {
		for v := u + 1; v < g.n; v++ {
			if !yield(u, v) {
				return
			}
		}
	}
}

// isComplete reports whether edges of one weight join every pair, listed or not.
func (g *Graph) isComplete() bool {
	return g.unlisted || (int64(len(g.edges)) == g.pairCount() && allEqual(g.weights))
}

func (g *Graph) weight(e int32) float64 { return weightAt(g.weights, int(e)) }

func (g *Graph) totalWeight() float64 {
	if g.unlisted {
		return float64(g.pairCount())
	}
	if g.weights == nil {
		return float64(len(g.edges))
	}
	return floats.Sum(g.weights)
}

// capacities returns the summed weight of each node's edges.
func (g *Graph) capacities() []float64 {
	if g.unlisted {
		return slices.Repeat([]float64{float64(g.n - 1)}, g.n)
	}
	sums := make([]float64, g.n)
	for e, ends := range g.edges {
		sums[ends[0]] += weightAt(g.weights, e)
		sums[ends[1]] += weightAt(g.weights, e)
	}
	return sums
}

func allEqual(weights []float64) bool {
	return !slices.ContainsFunc(weights, func(w float64) bool { return w != weights[0] })
}

// weightAt reads optional weights, of which nil means all 1.
func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}
