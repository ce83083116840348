package plotting

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// mostClustered samples have a matrix of distances of 200 MB.
const mostClustered = 5000

// A sampleTree clusters n samples. Nodes below n are the samples, and node n+i is joins[i].
type sampleTree struct {
	joins []sampleJoin
	order []int // of the samples, from the top
}

type sampleJoin struct {
	a, b   int
	height float64
}

// clusterSamples applies Ward's method to the samples' levels along the genome.
func clusterSamples(ctx context.Context, samples []cgh.Sample, axis *genomeAxis) (sampleTree, error) {
	// Levels are capped as the colours are, so that one amplicon does not decide.
	const places, limit = 500, 1
	n := len(samples)
	if n > mostClustered {
		return sampleTree{}, fmt.Errorf("plotting: %d samples are too many to cluster (at most %d)", n, mostClustered)
	}
	levels, costs := make([][]float64, n), make([][]float64, n)
	for i, sample := range samples {
		levels[i], costs[i] = slices.Repeat([]float64{math.NaN()}, places), make([]float64, n)
		paintSegments(levels[i], axis, sample.Segments)
		for k, v := range levels[i] {
			if levels[i][k] = min(max(v, -limit), limit); math.IsNaN(v) {
				levels[i][k] = 0
			}
		}
	}
	err := parallel.For(ctx, n, func(i int) {
		for j := range i {
			d := floats.Distance(levels[i], levels[j], 2)
			costs[i][j], costs[j][i] = d*d, d*d
		}
	})
	if err != nil {
		return sampleTree{}, err
	}
	tree := sampleTree{joins: wardJoins(costs)}
	tree.visit(n, 2*n-2)
	return tree, ctx.Err()
}

// wardJoins follows chains of nearest neighbours, in O(n²). It overwrites the squared distances.
func wardJoins(costs [][]float64) (joins []sampleJoin) {
	n := len(costs)
	nodes, sizes := make([]int, n), slices.Repeat([]float64{1}, n) // a size is 0 once its cluster has joined another
	for i := range nodes {
		nodes[i] = i
	}
	var chain []int
	for len(joins) < n-1 {
		if len(chain) == 0 {
			chain = append(chain, slices.IndexFunc(sizes, func(size float64) bool { return size > 0 }))
		}
		a, previous := chain[len(chain)-1], -1
		if len(chain) > 1 {
			previous = chain[len(chain)-2]
		}
		b := previous // which wins a tie, so that the chain ends
		for k, size := range sizes {
			if size > 0 && k != a && (b < 0 || costs[a][k] < costs[a][b]) {
				b = k
			}
		}
		if b != previous {
			chain = append(chain, b)
			continue
		}
		a, b, chain = min(a, b), max(a, b), chain[:len(chain)-2]
		for k, size := range sizes {
			if size > 0 && k != a && k != b {
				cost := ((sizes[a]+size)*costs[a][k] + (sizes[b]+size)*costs[b][k] - size*costs[a][b]) / (sizes[a] + sizes[b] + size)
				costs[a][k], costs[k][a] = cost, cost
			}
		}
		joins = append(joins, sampleJoin{nodes[a], nodes[b], math.Sqrt(max(costs[a][b], 0))})
		nodes[a], sizes[a], sizes[b] = n+len(joins)-1, sizes[a]+sizes[b], 0
	}
	return joins
}

func (t *sampleTree) visit(n, node int) {
	if node < n {
		t.order = append(t.order, node)
		return
	}
	t.visit(n, t.joins[node-n].a)
	t.visit(n, t.joins[node-n].b)
}

func (t sampleTree) arrange(samples []cgh.Sample) []cgh.Sample {
	arranged := make([]cgh.Sample, len(samples))
	for row, i := range t.order {
		arranged[row] = samples[i]
	}
	return arranged
}

// addTo draws the tree between a heat map and its y axis.
func (t sampleTree) addTo(p *plot.Plot, rowsAreNamed bool) {
	const width = 30
	if t.joins == nil {
		return
	}
	if !rowsAreNamed { // their numbers would not be those of the input
		p.Y.Tick.Marker = plot.ConstantTicks{}
	}
	p.Y.Padding, p.Y.Width = width+2, 0
	p.Add(plotterFunc(func(c draw.Canvas, p *plot.Plot) {
		tallest := max(t.joins[len(t.joins)-1].height, math.SmallestNonzeroFloat64)
		at := make([]vg.Point, len(t.order))
		for row, i := range t.order {
			at[i] = vg.Point{X: c.Min.X, Y: c.Y(p.Y.Norm(float64(row + 1)))}
		}
		for _, join := range t.joins {
			a, b, x := at[join.a], at[join.b], c.Min.X-width*vg.Length(join.height/tallest)
			c.StrokeLines(chart.Stroke(chart.DarkGrey, 0.4), []vg.Point{a, {X: x, Y: a.Y}, {X: x, Y: b.Y}, b})
			at = append(at, vg.Point{X: x, Y: (a.Y + b.Y) / 2})
		}
	}))
}
