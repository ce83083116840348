// Package netlayout places the nodes of a graph on a plane, so that distances
// on the page follow distances along the edges. gonum's graph/layout is
// quadratic or worse, and its Isomap needs a connected graph.
package netlayout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Place returns coordinates in units of about one edge. The same graph always gets the same ones.
func Place(n int, edges [][2]int) (x, y []float64) {
	l := newLayout(n, edges)
	var components [][]int32
	for node := range n {
		if l.hops[node] < 0 {
			components = append(components, l.search(int32(node), nil))
		}
	}
	for _, nodes := range components {
		l.project(nodes)
		if len(nodes)*n <= maxPairs {
			l.relax(nodes)
		}
	}
	l.pack(components)
	return l.x, l.y
}

// maxPairs bounds the work of relaxing, which takes every pair of nodes in a component.
const maxPairs = 500 * 500

type layout struct {
	first, neighbours []int32 // node i's are neighbours[first[i]:first[i+1]]
	hops              []int32 // from the last search; -1 if never reached
	x, y              []float64
}

func newLayout(n int, edges [][2]int) *layout {
	l := &layout{
		first: make([]int32, n+2), neighbours: make([]int32, 2*len(edges)),
		hops: slices.Repeat([]int32{-1}, n), x: make([]float64, n), y: make([]float64, n),
	}
	for _, e := range edges {
		l.first[e[0]+2]++
		l.first[e[1]+2]++
	}
	for i := 2; i < len(l.first); i++ {
		l.first[i] += l.first[i-1]
	}
	for _, e := range edges {
		for side, node := range e {
			l.neighbours[l.first[node+1]] = int32(e[1-side])
			l.first[node+1]++
		}
	}
	return l
}

// search sets hops to the distances from source in its component, and returns that component.
func (l *layout) search(source int32, component []int32) []int32 {
	for _, node := range component {
		l.hops[node] = -1
	}
	l.hops[source] = 0
	queue := append(make([]int32, 0, len(component)), source)
	for i := 0; i < len(queue); i++ {
		for _, next := range l.neighbours[l.first[queue[i]]:l.first[queue[i]+1]] {
			if l.hops[next] < 0 {
				l.hops[next] = l.hops[queue[i]] + 1
				queue = append(queue, next)
			}
		}
	}
	return queue
}

// project places a component by multidimensional scaling of its distances from
// a few far-apart nodes (Brandes and Pich's pivot MDS).
func (l *layout) project(nodes []int32) {
	for i, node := range nodes {
		// A nudge along a spiral parts nodes at equal distances from every pivot.
		sin, cos := math.Sincos(2.4 * float64(i))
		nudge := 0.2 * math.Sqrt(float64(i)/float64(len(nodes)))
		l.x[node], l.y[node] = nudge*cos, nudge*sin
	}
	if len(nodes) <= 3 {
		for i, node := range nodes {
			l.x[node] += float64(i)
		}
		return
	}
	squares := l.pivotSquares(nodes)
	_, pivots := squares.Dims()
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, squares, nil)
	var eigen mat.EigenSym
	if !eigen.Factorize(&covariance, true) {
		return
	}
	var axes, placed mat.Dense
	eigen.VectorsTo(&axes)
	placed.Mul(squares, axes.Slice(0, pivots, pivots-2, pivots))
	// Along an axis of spread s, the projections have a spread of 2 s² √pivots.
	variances := eigen.Values(nil)[pivots-2:]
	for axis, coordinate := range [][]float64{l.y, l.x} {
		scale := 1 / math.Sqrt(2*math.Sqrt(float64(pivots)*max(variances[axis], 1)))
		for i, node := range nodes {
			coordinate[node] += scale * placed.At(i, axis)
		}
	}
}

// pivotSquares returns each node's squared distances from the pivots, less their mean.
func (l *layout) pivotSquares(nodes []int32) *mat.Dense {
	pivots := min(len(nodes), max(4e6/len(nodes), 5), 24)
	squares := mat.NewDense(len(nodes), pivots, nil)
	nearest := slices.Repeat([]int32{math.MaxInt32}, len(nodes))
	pivot := len(nodes) - 1
	for k := range pivots {
		l.search(nodes[pivot], nodes)
		for i, node := range nodes {
			squares.Set(i, k, float64(l.hops[node])*float64(l.hops[node]))
			nearest[i] = min(nearest[i], l.hops[node])
		}
		pivot = slices.Index(nearest, slices.Max(nearest))
	}
	for i := range nodes {
		row := squares.RawRowView(i)
		floats.AddConst(-stat.Mean(row, nil), row)
	}
	return squares
}

// relax moves each node in turn to where all others would have it (stress majorisation).
func (l *layout) relax(nodes []int32) {
	const rounds = 60
	hops := make([][]float64, len(nodes))
	for i, node := range nodes {
		l.search(node, nodes)
		for _, other := range nodes {
			hops[i] = append(hops[i], float64(l.hops[other]))
		}
	}
	for round := 0; round < rounds && len(nodes) > 1; round++ {
		for i, node := range nodes {
			var x, y, total float64
			for j, other := range nodes {
				if dx, dy := l.x[node]-l.x[other], l.y[node]-l.y[other]; i != j {
					weight, stretch := 1/(hops[i][j]*hops[i][j]), hops[i][j]/max(math.Sqrt(dx*dx+dy*dy), 1e-9)
					x, y, total = x+weight*(l.x[other]+stretch*dx), y+weight*(l.y[other]+stretch*dy), total+weight
				}
			}
			l.x[node], l.y[node] = x/total, y/total
		}
	}
}

type box struct{ left, bottom, width, height float64 }

// bounds returns the box around a component, with room for one edge between it and the next.
func (l *layout) bounds(nodes []int32) box {
	left, right, bottom, top := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, node := range nodes {
		left, right, bottom, top = min(left, l.x[node]), max(right, l.x[node]), min(bottom, l.y[node]), max(top, l.y[node])
	}
	return box{left, bottom, right - left + 1, top - bottom + 1}
}

// pack sets the components in rows, largest first.
func (l *layout) pack(components [][]int32) {
	slices.SortStableFunc(components, func(a, b []int32) int { return len(b) - len(a) })
	area := 0.0
	for _, nodes := range components {
		b := l.bounds(nodes)
		area += b.width * b.height
	}
	var x, top, rowHeight float64
	for _, nodes := range components {
		b := l.bounds(nodes)
		if x > 0 && x+b.width > 1.4*math.Sqrt(area) {
			x, top, rowHeight = 0, top-rowHeight, 0
		}
		for _, node := range nodes {
			l.x[node] += x - b.left
			l.y[node] += top - b.height - b.bottom
		}
		x, rowHeight = x+b.width, max(rowHeight, b.height)
	}
}
