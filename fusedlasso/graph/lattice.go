package graph

import "slices"

// In a grid, or any part of one, the ends of an edge are one of a few distances
// apart. There the guess runs in vector registers, and can afford hundreds of
// steps of the accelerated Arrow-Hurwicz method (Chambolle and Pock, 2011,
// https://doi.org/10.1007/s10851-010-0251-1).

const (
	maxDistances = 4 // a picture with eight neighbours has as many
	// leastRow keeps the kernels' calls long.
	leastRow = 256
	// stepsPerVisit steps follow each other down the rows while those are in cache.
	stepsPerVisit = 8
	probes        = 1024 // nodes at which the change is watched
	// convexity sets how fast the steps change; stability is their product, times
	// the number of distances, which must be under 1.
	convexity, stability = 0.5, 0.98
	// Values stay well inside the range of a float32, and flat regions off 0,
	// where their ripples would be slow subnormal numbers.
	hugeSingle, offZero, easeRange = 1e20, 0.7, 1e6
)

// A lattice holds a graph by the diagonals of its adjacency matrix.
type lattice struct {
	distances       []int32
	values, targets []float32
	flows, bounds   [][]float32 // by distance and lower node; flows has a row of zeros in front
	likeRows        [][]int     // by distance and row: where to read its bounds
	// With weights, how far a unit of flow moves each node, and the flow that evens
	// out a unit of difference across each edge, both relative to the usual.
	eases, ones            []float32
	rates                  [][]float32
	origin, unit, flowUnit float64 // of the values, and of the flows
	row, rows              int     // the nodes are cut into rows, and no edge skips one

	tau                   float64 // the method's step for the values
	probed                []float32
	flowSteps, valueSteps [stepsPerVisit]float32
}

// distances returns how far apart the ends of edges are, or nil if a lattice
// does not suit the graph.
func (g *Graph) distances() (distances []int32) {
	for _, ends := range g.edges {
		if d := ends[1] - ends[0]; !slices.Contains(distances, d) {
			if len(distances) == maxDistances {
				return nil
			}
			distances = append(distances, d)
		}
	}
	return distances
}

func newLattice(p *problem, distances []int32, lambda2 float64) *lattice {
	l := &lattice{distances: distances, tau: 1, row: max(leastRow, int(slices.Max(distances)))}
	l.rows, l.values = (p.n+l.row-1)/l.row, make([]float32, p.n+l.row)
	l.ones, l.probed = slices.Repeat([]float32{1}, l.row), make([]float32, min(probes, p.n/stepsPerVisit+1))
	weight := 1.0
	if p.w != nil {
		weight, l.eases = sampleQuantile(p.w, 0.5), make([]float32, p.n)
	}
	l.origin, l.unit = sampleQuantile(p.y, 0.5), min(lambda2*p.totalWeight()/float64(len(p.edges))/weight, 4)
	l.flowUnit = l.unit * weight
	for v, y := range p.y {
		l.values[v] = float32(clamp((y-l.origin)/l.unit, hugeSingle) + offZero)
	}
	l.targets = slices.Clone(l.values[:p.n])
	for v, w := range p.w {
		l.eases[v] = float32(min(max(weight/w, 1/easeRange), easeRange))
	}
	for range distances {
		l.flows, l.bounds = append(l.flows, make([]float32, l.row+p.n)), append(l.bounds, make([]float32, p.n))
		l.rates = append(l.rates, make([]float32, len(l.eases)))
	}
	for e, ends := range p.edges {
		i, u := l.diagonalOf(ends), ends[0]
		if l.bounds[i][u] = float32(clamp(lambda2*weightAt(p.weights, e)/l.flowUnit, hugeSingle)); p.w != nil {
			l.rates[i][u] = 2 / (l.eases[u] + l.eases[ends[1]])
		}
	}
	for _, bounds := range l.bounds {
		l.likeRows = append(l.likeRows, likeRows(bounds, l.row))
	}
	return l
}

// likeRows returns for each row the start of the first in its run of equal rows.
// A whole grid then reads one row of bounds, which leaves the cache to the rest.
func likeRows(values []float32, row int) (starts []int) {
	for from := 0; from < len(values); from += row {
		start := from
		if from > 0 && from+row <= len(values) && slices.Equal(values[from:from+row], values[from-row:from]) {
			start = starts[len(starts)-1]
		}
		starts = append(starts, start)
	}
	return starts
}

// orOnes returns factors from a node on, or a row of ones if there are none.
func (l *lattice) orOnes(factors []float32, from int) []float32 {
	if len(factors) == 0 {
		return l.ones
	}
	return factors[from:]
}

func (l *lattice) valueAt(v int) float64 { return l.origin + l.unit*(float64(l.values[v])-offZero) }

func (l *lattice) diagonalOf(ends [2]int32) int { return slices.Index(l.distances, ends[1]-ends[0]) }

func (l *lattice) flowOn(ends [2]int32) float64 {
	return l.flowUnit * float64(l.flows[l.diagonalOf(ends)][l.row+int(ends[0])])
}
