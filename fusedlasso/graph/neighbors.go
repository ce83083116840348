package graph

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/kdtree"

	"github.com/fusepath/fusepath/internal/validate"
)

// NearestNeighbors returns the graph that joins each point to the k nearest
// others by Euclidean distance, with edges of weight 1. Two points that choose
// each other share one edge. Ties are broken the same way on every run.
func NearestNeighbors(points [][]float64, k int) (*Graph, error) {
	sites, err := newSites(points)
	if err != nil {
		return nil, fmt.Errorf("graph: %w", err)
	}
	if k < 1 || k >= len(points) {
		return nil, fmt.Errorf("graph: k is %d: it must be at least 1, and less than the %d points", k, len(points))
	}
	tree := kdtree.New(slices.Clone(sites), false)
	var edges [][2]int
	for _, s := range sites {
		nearest := kdtree.NewNKeeper(k + 1)
		tree.NearestSet(nearest, s)
		// Among more than k equal points, s itself may be missing.
		others := slices.DeleteFunc(nearest.Heap, func(found kdtree.ComparableDist) bool {
			return found.Comparable.(*site).node == s.node
		})
		for _, found := range others[:k] {
			other := found.Comparable.(*site).node
			edges = append(edges, [2]int{min(s.node, other), max(s.node, other)})
		}
	}
	slices.SortFunc(edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return New(len(points), slices.Compact(edges))
}

// newSites checks the points, and scales them so that no distance overflows.
func newSites(points [][]float64) (sites, error) {
	if len(points) == 0 || len(points[0]) == 0 {
		return nil, errors.New("there are no coordinates")
	}
	largest := 0.0
	for i, point := range points {
		if len(point) != len(points[0]) {
			return nil, fmt.Errorf("point %d has %d coordinates, but point 0 has %d", i, len(point), len(points[0]))
		}
		for j, x := range point {
			if !validate.IsFinite(x) {
				return nil, fmt.Errorf("points[%d][%d] is %v: coordinates must be finite", i, j, x)
			}
			largest = max(largest, math.Abs(x))
		}
	}
	_, exponent := math.Frexp(largest)
	all := make(sites, len(points))
	for i, point := range points {
		all[i] = &site{node: i, point: make(kdtree.Point, len(point))}
		for j, x := range point {
			all[i].point[j] = math.Ldexp(x, -exponent)
		}
	}
	return all, nil
}

// A site is a point that knows its node, for the k-d tree.
type site struct {
	point kdtree.Point
	node  int
}

func (s *site) Dims() int { return len(s.point) }

func (s *site) Compare(other kdtree.Comparable, d kdtree.Dim) float64 {
	return s.point[d] - other.(*site).point[d]
}

// Distance is a hair short, so that a search skips subtrees that could only
// tie. Otherwise n equal points would take time n².
func (s *site) Distance(other kdtree.Comparable) float64 {
	return math.Nextafter(s.point.Distance(other.(*site).point), -1)
}

type sites []*site

func (s sites) Len() int                              { return len(s) }
func (s sites) Index(i int) kdtree.Comparable         { return s[i] }
func (s sites) Slice(start, end int) kdtree.Interface { return s[start:end] }

// Pivot sorts, where the library would draw at random.
func (s sites) Pivot(d kdtree.Dim) int {
	slices.SortFunc(s, func(a, b *site) int { return cmp.Or(cmp.Compare(a.point[d], b.point[d]), a.node-b.node) })
	return len(s) / 2
}
