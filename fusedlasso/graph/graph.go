package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/validate"
)

// Limits of the 32-bit indices used throughout.
const (
	maxNodes = math.MaxInt32 / 4
	maxEdges = math.MaxInt32 / 2
)

// Graph says which coefficients the fusion penalty ties together. It is
// undirected, immutable and safe for concurrent use.
type Graph struct {
	n       int
	edges   [][2]int
	weights []float64 // nil if all are 1
	err     error     // from a constructor that has no error result
}

// New returns the graph on nodes 0 to n-1 with the given edges, each of
// weight 1. Loops and repeats are treated as in [NewWeighted].
func New(n int, edges [][2]int) (*Graph, error) { return NewWeighted(n, edges, nil) }

// NewWeighted is [New] with a weight c for each edge; nil means all 1.
//
// Every edge listed adds c|b_u - b_v| to the penalty. So a loop or a zero
// weight adds nothing and is dropped, and an edge listed twice, in either
// direction, becomes one edge with the sum of the weights.
func NewWeighted(n int, edges [][2]int, weights []float64) (*Graph, error) {
	if n < 0 || n > maxNodes || len(edges) > maxEdges {
		return nil, fmt.Errorf("graph: cannot hold %d nodes and %d edges: the limits are %d and %d", n, len(edges), maxNodes, maxEdges)
	}
	if weights != nil && len(weights) != len(edges) {
		return nil, fmt.Errorf("graph: there are %d edge weights for %d edges", len(weights), len(edges))
	}
	g := &Graph{n: n}
	index := make(map[[2]int]int, len(edges))
	for e, ends := range edges {
		weight := 1.0
		if weights != nil {
			weight = weights[e]
		}
		u, v := min(ends[0], ends[1]), max(ends[0], ends[1])
		if u < 0 || v >= n {
			return nil, fmt.Errorf("graph: edge %d (%d, %d) is out of range: the nodes are 0 to %d", e, ends[0], ends[1], n-1)
		}
		if weight < 0 || !validate.IsFinite(weight) {
			return nil, fmt.Errorf("graph: edge %d (%d, %d) has weight %v: edge weights must be finite and not negative", e, ends[0], ends[1], weight)
		}
		if u == v || weight == 0 {
			continue
		}
		if earlier, repeated := index[[2]int{u, v}]; repeated {
			g.weights[earlier] += weight
			continue
		}
		index[[2]int{u, v}] = len(g.edges)
		g.edges, g.weights = append(g.edges, [2]int{u, v}), append(g.weights, weight)
	}
	if !slices.ContainsFunc(g.weights, func(c float64) bool { return c != 1 }) {
		g.weights = nil
	}
	return g, nil
}

// Chain returns the graph that joins each of n nodes to the next.
func Chain(n int) *Graph { return lattice(n) }

// Grid returns the graph of an image: nodes in row-major order, each joined to
// its four neighbours.
func Grid(rows, cols int) *Graph { return lattice(rows, cols) }

// Grid3D returns the graph of a stack of images: node (layer*rows+row)*cols+col
// is joined to its six neighbours.
func Grid3D(layers, rows, cols int) *Graph { return lattice(layers, rows, cols) }

// lattice returns the grid with the given sides, the last varying fastest.
func lattice(sides ...int) *Graph {
	n := 1
	for _, side := range sides {
		if side < 0 || (side > 0 && n > maxNodes/2/side) {
			return &Graph{err: fmt.Errorf("graph: cannot make a grid of size %v: sides must not be negative, nor their product above %d", sides, maxNodes/2)}
		}
		n *= side
	}
	g := &Graph{n: n, edges: make([][2]int, 0, n*len(sides))}
	position := make([]int, len(sides))
	for v := range n {
		stride, carry := 1, true
		for axis := len(sides) - 1; axis >= 0; axis-- {
			last := position[axis] == sides[axis]-1
			if !last {
				g.edges = append(g.edges, [2]int{v, v + stride})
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
// [Chain], [Grid] or [Grid3D] with an impossible size. The solvers check it.
func (g *Graph) Err() error {
	if g == nil {
		return errors.New("graph: the graph is nil")
	}
	return g.err
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return g.n }

// Edges returns the edges in order of first appearance, lower node first.
func (g *Graph) Edges() [][2]int { return slices.Clone(g.edges) }

// Weights returns the weight of each of [Graph.Edges].
func (g *Graph) Weights() []float64 {
	weights := make([]float64, len(g.edges))
	for e := range weights {
		weights[e] = g.weight(e)
	}
	return weights
}

// String gives the size of the graph.
func (g *Graph) String() string {
	if err := g.Err(); err != nil {
		return err.Error()
	}
	return fmt.Sprintf("graph of %d nodes and %d edges", g.n, len(g.edges))
}

func (g *Graph) weight(e int) float64 { return weightAt(g.weights, e) }

func (g *Graph) totalWeight() (total float64) {
	for e := range g.edges {
		total += g.weight(e)
	}
	return total
}

// weightAt reads optional weights, of which nil means all 1.
func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}
