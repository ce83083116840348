package graph

import (
	"context"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/vector"
)

// In a grid, or any part of one, the ends of an edge are one of a few distances
// apart. There the guess runs in vector registers, and can afford hundreds of
// steps of the accelerated Arrow-Hurwicz method (Chambolle and Pock, 2011,
// https://doi.org/10.1007/s10851-010-0251-1).

const (
	maxDistances = 4 // a picture with eight neighbours has as many
	// leastRow keeps the kernels' calls long.
	leastRow = 256
	// stepsPerVisit steps follow each other down the rows while those are in cache.
	stepsPerVisit = 16
	probes        = 1024 // nodes at which the change is watched
	// convexity sets how fast the steps change; stability is their product, times
	// the number of distances, which must be under 1.
	convexity, stability = 0.5, 0.98
	// Values stay well inside the range of a float32, and flat regions off 0,
	// where their ripples would be slow subnormal numbers.
	hugeSingle, offZero = 1e20, 0.7
)

// A lattice holds a graph by the diagonals of its adjacency matrix.
type lattice struct {
	distances       []int32
	values, targets []float32
	flows, bounds   [][]float32 // by distance and lower node; flows has a row of zeros in front
	row, rows       int         // the nodes are cut into rows, and no edge skips one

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

// newLattice measures values from the origin, and all in the given unit.
func newLattice(p *problem, distances []int32, lambda2, origin, unit float64) *lattice {
	l := &lattice{distances: distances, tau: 1, probed: make([]float32, min(probes, p.n)), row: max(leastRow, int(slices.Max(distances)))}
	l.rows, l.values = (p.n+l.row-1)/l.row, make([]float32, p.n+l.row)
	for v, y := range p.y {
		l.values[v] = float32(clamp((y-origin)/unit, hugeSingle) + offZero)
	}
	l.targets = slices.Clone(l.values[:p.n])
	for range distances {
		l.flows, l.bounds = append(l.flows, make([]float32, l.row+p.n)), append(l.bounds, make([]float32, p.n))
	}
	scale := lambda2 / unit
	for e, ends := range p.edges {
		l.bounds[l.diagonalOf(ends)][ends[0]] = float32(clamp(scale*weightAt(p.weights, e), hugeSingle))
	}
	return l
}

func (l *lattice) diagonalOf(ends [2]int32) int { return slices.Index(l.distances, ends[1]-ends[0]) }

func (l *lattice) flowOn(ends [2]int32) float32 {
	return l.flows[l.diagonalOf(ends)][l.row+int(ends[0])]
}

// visit makes stepsPerVisit steps on all rows. Bands of rows go first, at once,
// each step keeping a row further from the seams; then the seams catch up. The
// result is that of whole steps, one after another.
func (l *lattice) visit(ctx context.Context) error {
	bands := max(l.rows/(4*stepsPerVisit), 1)
	seam := func(band int) int { return band * l.rows / bands }
	if err := parallel.For(ctx, bands, func(band int) { l.cascade(seam(band), seam(band+1)-1, 1) }); err != nil {
		return err
	}
	return parallel.For(ctx, bands+1, func(band int) { l.cascade(seam(band)-1, seam(band), -1) })
}

// cascade makes step k on the rows from start+k·narrowing to end-k·narrowing-1,
// each step a row behind the one before. Values need the flows of the row above
// too, so in a band they start a row later, and in a seam they end a row later.
func (l *lattice) cascade(start, end, narrowing int) {
	for front := start; front <= end+2*stepsPerVisit; front++ {
		for k := range stepsPerVisit {
			row, first, last := front-k, start+k*narrowing, end-k*narrowing
			if row < 0 || row >= l.rows {
				continue
			}
			from, to := row*l.row, min((row+1)*l.row, len(l.targets))
			if first <= row && row < last {
				l.stepFlows(from, to, l.flowSteps[k])
			}
			if first+max(narrowing, 0) <= row && row < last+max(-narrowing, 0) {
				l.stepValues(from, to, l.valueSteps[k])
			}
		}
	}
}

func (l *lattice) stepFlows(from, to int, step float32) {
	for i, d := range l.distances {
		vector.StepFlows(l.flows[i][l.row+from:l.row+to], l.bounds[i][from:], l.values[from:], l.values[from+int(d):], step)
	}
}

func (l *lattice) stepValues(from, to int, step float32) {
	values, targets, at := l.values[from:to], l.targets[from:], l.row+from
	for i := 0; i < len(l.flows); i, targets = i+2, values {
		in2, out2 := l.flows[i][:l.row], l.flows[i][:l.row] // zeros
		if i+1 < len(l.flows) {
			in2, out2 = l.flows[i+1][at-int(l.distances[i+1]):], l.flows[i+1][at:]
		}
		vector.StepValues(values, targets, l.flows[i][at-int(l.distances[i]):], l.flows[i][at:], in2, out2, step)
	}
}

// advance makes one visit, and returns how far it moved the values on average.
func (l *lattice) advance(ctx context.Context) (change float64, err error) {
	for k := range stepsPerVisit {
		l.flowSteps[k], l.valueSteps[k] = float32(stability/(l.tau*float64(len(l.distances)))), float32(l.tau/(1+l.tau))
		l.tau /= math.Sqrt(1 + 2*convexity*l.tau)
	}
	err = l.visit(ctx)
	for i, before := range l.probed {
		l.probed[i] = l.values[scattered(i, len(l.targets))]
		change += math.Abs(float64(l.probed[i] - before))
	}
	return change / float64(len(l.probed)), err
}
