package general

import (
	"context"
	"fmt"
	"math"

	"github.com/fusepath/fusepath/internal/parallel"
)

const (
	// maxColumns keeps X'X and its factor from exhausting memory: each takes 8 p^2 bytes.
	maxColumns = 10_000
	// A block of chunkRows by panelColumns stays in cache while the other columns pass it.
	chunkRows, panelColumns = 512, 24
	// tileColumns is a multiple of both sides of the tile that addDots fills.
	tileColumns = 6
)

// gram holds all that the path needs of the data.
type gram struct {
	*penalty
	p          int
	rows       []vector // of X'X, with the ridges on its diagonal
	xty        vector
	precise    bool    // the vectors have twice the precision, and solves are refined
	solveError float64 // the relative error of a solve that is not refined
	factor     *factor // of the whole matrix

	lengths   []float64 // of the columns of X
	explained float64   // the length of the longest projection of y on one column
}

// newGram forms X'X and checks that it can be inverted. An ill-conditioned one
// is formed again in twice the precision.
func newGram(ctx context.Context, d *design, pen *penalty) (*gram, error) {
	if d.p > maxColumns {
		return nil, fmt.Errorf("the matrix X has %d columns: the limit is %d, since memory grows with their square", d.p, maxColumns)
	}
	g := &gram{p: d.p, penalty: pen}
	if err := g.form(ctx, d); err != nil {
		return nil, err
	}
	if err := g.diagnose(ctx); err != nil || !g.precise {
		return g, err
	}
	return g, g.form(ctx, d)
}

// form computes [X y]'[X y] a chunk of rows at a time. Every element is summed
// in one order, whatever the number of cores.
func (g *gram) form(ctx context.Context, d *design) error {
	width := (d.p + tileColumns) / tileColumns * tileColumns
	products, columns := make([]vector, width), make([][]float64, width)
	for j := range products {
		products[j] = newVector(width, g.precise)
		columns[j] = make([]float64, min(chunkRows, len(d.rows)))
	}
	for first := 0; first < len(d.rows); first += chunkRows {
		transposeChunk(columns, d, first)
		err := parallel.Spans(ctx, width, panelColumns, func(from, to int) { addPanel(products, columns, from, to) })
		if err != nil {
			return err
		}
	}
	g.adopt(products)
	return nil
}

// transposeChunk fills columns with the rows of d from first on, shortening
// them where the rows run out.
func transposeChunk(columns [][]float64, d *design, first int) {
	for j, column := range columns {
		columns[j] = column[:min(len(column), len(d.rows)-first)]
	}
	row := make([]float64, d.p+1)
	for i := range columns[0] {
		d.row(row, first+i)
		for j, v := range row {
			columns[j][i] = v
		}
	}
}

// addPanel adds to the upper triangle of products, in rows from to to.
func addPanel(products []vector, columns [][]float64, from, to int) {
	if products[0].lo != nil {
		for j := from; j < len(columns); j++ {
			for i := from; i < min(to, j+1); i++ {
				row := products[i]
				row.hi[j], row.lo[j] = dotPrecisely(row.hi[j], row.lo[j], columns[i], columns[j])
			}
		}
		return
	}
	for j := from; j < len(columns); j += 3 {
		for i := from; i < min(to, j+3); i += 2 {
			addDots(products[i].hi[j:], products[i+1].hi[j:], columns[i], columns[i+1], columns[j], columns[j+1], columns[j+2])
		}
	}
}

// adopt mirrors the upper triangle of [X y]'[X y] and cuts X'X and X'y from it.
func (g *gram) adopt(products []vector) {
	for i := range products[:g.p+1] {
		row := &products[i]
		for j := range i {
			row.hi[j] = products[j].hi[i]
			if g.precise {
				row.lo[j] = products[j].lo[i]
			}
		}
	}
	for i := range products[:g.p+1] {
		products[i] = products[i].slice(0, g.p)
	}
	for i, ridge := range g.ridges {
		sum, rest := twoSum(products[i].hi[i], ridge)
		products[i].hi[i] = sum
		if g.precise {
			products[i].lo[i] += rest
		}
	}
	g.rows, g.xty = products[:g.p], products[g.p]
	g.lengths, g.explained = make([]float64, g.p), 0
	for k, row := range g.rows {
		g.lengths[k] = math.Sqrt(row.hi[k])
		g.explained = max(g.explained, math.Abs(g.xty.hi[k])/g.lengths[k])
	}
}

// sumRows returns X' times the sum of the given columns of X. The result may
// share memory with g, and must not be modified.
func (g *gram) sumRows(columns []int) vector {
	if len(columns) == 1 {
		return g.rows[columns[0]]
	}
	sum := newVector(g.p, g.precise)
	for _, k := range columns {
		sum.addScaled(1, g.rows[k])
	}
	return sum
}
