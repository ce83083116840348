package general

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/vector"
)

// deferred is a symmetric matrix that gathers outer products, and adds many in one
// pass over its memory. That runs at the speed of the arithmetic, which one pass
// for each would not.
type deferred struct {
	n       int
	data    []float64
	rows    [][]float64    // of data, of which the upper triangle counts
	pending [2][][]float64 // the z whose z z' is still to be added, and taken
	spare   [][]float64
	scales  []float64
	packer  vector.Packer
}

var pendingSigns = [2]float64{1, -1}

// newDeferred copies the upper triangle of a matrix.
func newDeferred(matrix []extended) *deferred {
	// A longer wait makes a pass cheaper for each product, and a row dearer to read.
	n, wait := len(matrix), min(max(len(matrix)/20, 24), 96)
	square := newFactor(n)
	d := &deferred{n: n, data: square.data, rows: square.rows[:n], spare: newMatrix(wait, n), scales: make([]float64, wait)}
	for i, row := range matrix {
		copy(d.rows[i][i:], row.hi[i:])
	}
	return d
}

// addOuter adds scale * z z'.
func (d *deferred) addOuter(scale float64, z []float64) {
	if len(d.spare) == 0 {
		d.flush()
	}
	last, side := len(d.spare)-1, math.Float64bits(scale)>>63
	clear(d.spare[last])
	vector.AddScaled(d.spare[last], math.Sqrt(math.Abs(scale)), z)
	d.pending[side], d.spare = append(d.pending[side], d.spare[last]), d.spare[:last]
}

func (d *deferred) flush() {
	for side, pending := range d.pending {
		_ = d.packer.AddGram(context.Background(), d.data, len(d.rows[0]), pendingSigns[side], len(pending), d.n,
			func(i int, _ []float64) []float64 { return pending[i] }) // it fails only by cancellation
		d.pending[side], d.spare = pending[:0], append(d.spare, pending...)
	}
}

// addRows adds scale times the sum of some rows to dst.
func (d *deferred) addRows(dst []float64, scale float64, indices ...int32) {
	dst = dst[:d.n]
	last := int32(0)
	for _, k := range indices {
		vector.AddScaled(dst[k:], scale, d.rows[k][k:])
		last = max(last, k)
	}
	for j, row := range d.rows[:last] {
		sum := 0.0
		for _, k := range indices {
			if int(k) > j {
				sum += row[k]
			}
		}
		dst[j] += scale * sum
	}
	for side, pending := range d.pending {
		for i, z := range pending {
			d.scales[i] = pendingSigns[side] * scale * extended{hi: z}.sum(0, indices)
		}
		vector.AddCombination(dst, d.scales[:len(pending)], pending, 0)
	}
}

// setRow replaces a row, and so the column too.
func (d *deferred) setRow(k int, values []float64) {
	for j, row := range d.rows[:k] {
		row[k] = values[j]
	}
	copy(d.rows[k][k:d.n], values[k:])
	for _, pending := range d.pending {
		for _, z := range pending {
			z[k] = 0
		}
	}
}

// multiply sets dst to the matrix times x.
func (d *deferred) multiply(dst, x []float64) {
	d.flush()
	clear(dst)
	for i, row := range d.rows {
		dst[i] += vector.Dot(x[i:d.n], row[i:])
		vector.AddScaled(dst[i+1:d.n], x[i], row[i+1:])
	}
}
