package general

import (
	"context"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/vector"
)

// A block of chunkRows by panelColumns stays in cache while the other columns pass it.
const chunkRows, panelColumns = 512, 24

// gram holds all that the path needs of data with at least as many rows as columns.
type gram struct {
	*terms
	p       int
	rows    []extended // of X'X, with the ridges on its diagonal
	xty     extended
	precise bool    // the vectors have twice the precision, and solves are refined
	factor  *factor // of the whole matrix
}

// newGram forms X'X and checks that it can be inverted. An ill-conditioned one
// is formed again in twice the precision.
func newGram(ctx context.Context, d *design, t *terms) (*gram, error) {
	g := &gram{terms: t, p: d.p}
	if err := g.form(ctx, d); err != nil {
		return nil, err
	}
	if err := g.diagnose(ctx); err != nil || !g.precise {
		return g, err
	}
	return g, g.formPrecisely(ctx, d)
}

// form computes [X y]'[X y].
func (g *gram) form(ctx context.Context, d *design) error {
	stride := vector.Padded(d.p + 1)
	matrix, products := make([]float64, stride*stride), make([]extended, d.p+1)
	for j := range products {
		products[j].hi = matrix[j*stride:][:d.p+1]
	}
	if err := new(vector.Packer).AddGram(ctx, matrix, stride, 1, len(d.rows), d.p+1, d.row); err != nil {
		return err
	}
	return g.adopt(ctx, products)
}

// formPrecisely does so in twice the precision, a chunk of rows at a time.
func (g *gram) formPrecisely(ctx context.Context, d *design) error {
	products, columns := make([]extended, d.p+1), make([][]float64, d.p+1)
	for j := range products {
		products[j] = newExtended(d.p+1, true)
		columns[j] = make([]float64, min(chunkRows, len(d.rows)))
	}
	for first := 0; first < len(d.rows); first += chunkRows {
		rows := min(chunkRows, len(d.rows)-first)
		d.transpose(columns, first, rows)
		err := parallel.Spans(ctx, len(columns), panelColumns, func(from, to int) {
			for j := from; j < len(columns); j++ {
				for i := from; i < min(to, j+1); i++ {
					row := products[i]
					row.hi[j], row.lo[j] = vector.DotPrecisely(row.hi[j], row.lo[j], columns[i][:rows], columns[j])
				}
			}
		})
		if err != nil {
			return err
		}
	}
	return g.adopt(ctx, products)
}

// adopt mirrors the upper triangle of [X y]'[X y] and cuts X'X and X'y from it.
func (g *gram) adopt(ctx context.Context, products []extended) error {
	err := parallel.Spans(ctx, len(products), panelColumns, func(from, to int) {
		for j, above := range products[:to] {
			for i := max(from, j+1); i < to; i++ {
				products[i].hi[j] = above.hi[i]
				if g.precise {
					products[i].lo[j] = above.lo[i]
				}
			}
		}
	})
	for i := range products {
		products[i] = products[i].slice(0, g.p)
	}
	g.rows, g.xty = products[:g.p], products[g.p]
	for k, row := range g.rows {
		sum, rest := vector.TwoSum(row.hi[k], g.ridges[k])
		if row.hi[k] = sum; g.precise {
			row.lo[k] += rest
		}
		g.measure(k, sum, g.xty.hi[k])
	}
	return err
}

// multiply sets dst to X'X times v, in ordinary precision.
func (g *gram) multiply(dst, v []float64) {
	share(g.p, g.p*g.p, func(from, to int) {
		for k := from; k < to; k++ {
			dst[k] = vector.Dot(g.rows[k].hi, v)
		}
	})
}

// sumRows returns X' times the sum of the given columns of X. For one column the
// result shares memory with g, and must not be modified.
func (g *gram) sumRows(columns []int32) extended {
	if len(columns) == 1 {
		return g.rows[columns[0]]
	}
	sum := newExtended(g.p, g.precise)
	for _, k := range columns {
		sum.addScaled(1, g.rows[k])
	}
	return sum
}
