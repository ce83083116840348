package fusedlasso

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/adjacency"
)

// faintWeight, relative to the least of the others, is that of a node with no
// value. It moves its neighbours by as little, and settles where it lies between them.
const faintWeight = 1e-10

// standIn gives each node of weight 0 a faint weight, and the mean of its
// neighbours that are nearer to an observation. One that no observation
// reaches gets the value otherwise.
func standIn(g *graph.Graph, y, weights []float64, otherwise float64) {
	if !slices.Contains(weights, 0) {
		return
	}
	if isUnlisted(g) { // all are neighbours
		otherwise = stat.Mean(slices.DeleteFunc(slices.Clone(y), math.IsNaN), nil)
	}
	neighbors, distance := adjacency.New(g.Len(), g.Edges()), slices.Repeat([]int{-1}, len(y))
	var queue []int32
	least := math.MaxFloat64
	for v, w := range weights {
		if w > 0 {
			queue, distance[v], least = append(queue, int32(v)), 0, min(least, w)
		}
	}
	for next := 0; next < len(queue); next++ {
		v, sum, count := queue[next], 0.0, 0.0
		for _, u := range neighbors.Of(v) {
			if distance[u.Node] < 0 {
				queue, distance[u.Node] = append(queue, u.Node), distance[v]+1
			} else if distance[u.Node] < distance[v] {
				sum, count = sum+y[u.Node], count+1
			}
		}
		if count > 0 {
			y[v] = sum / count
		}
	}
	for v, d := range distance {
		if d < 0 {
			y[v] = otherwise
		}
		if d != 0 {
			weights[v] = faintWeight * least
		}
	}
}

// withGaps returns the observations with the rows to fill that a path of edges
// ties to a value, and the signal that stands for them. g is on all rows.
func (o observations) withGaps(g *graph.Graph) (_ observations, y, weights []float64) {
	y, weights = slices.Clone(o.observed), make([]float64, len(o.observed))
	for _, row := range o.rows {
		weights[row] = o.weight(row)
	}
	standIn(g, y, weights, math.NaN())
	o.rows, o.notes, o.ordered = sequence(len(y)), slices.Clone(o.notes), nil
	o.leaveOut("no edges lead to a value to fill from", func(row int) bool { return math.IsNaN(y[row]) })
	return o, o.used(y), o.used(weights)
}

// A gap is a row of a series that has no value. It lies the share of the way
// from one observation to the next; beyond an end, both are the same.
type gap struct {
	row, before, after int
	share              float64
}

// nearest returns the observation whose segment the gap joins.
func (g gap) nearest() int {
	if g.share > 0.5 {
		return g.after
	}
	return g.before
}

// findGaps places the rows that have a position but no value.
func (o *observations) findGaps() {
	next := 0
	for _, row := range o.ordered {
		if next < len(o.rows) && o.rows[next] == row {
			next++
			continue
		}
		g := gap{row: row, before: max(next-1, 0), after: min(next, len(o.rows)-1)}
		if from, to := o.position(o.rows[g.before]), o.position(o.rows[g.after]); to > from {
			g.share = (o.position(row) - from) / (to - from)
		}
		o.gaps = append(o.gaps, g)
	}
}

func (o *observations) position(row int) float64 {
	if o.positions == nil {
		return float64(row)
	}
	return o.positions[row]
}
