package general

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/vector"
)

// wide holds data with more columns than rows, in a rotated basis of the rows.
// The loss does not change, and two things are gained.
//
// The covariates are projected out, so every other column has the same ridge.
// And the rows fall in size as the singular values do, so that products of rows
// keep the digits of the small ones, which X X' itself would lose.
type wide struct {
	*terms
	ridge float64
	rows  int // a multiple of 4, by rows of zeros, which suits the vector kernels

	// Each has rows elements, and then its coefficients in a regression on the covariates.
	columns [][]float64
	y       []float64

	perLength []float64 // by row: 1 over its length, with the root of the ridge appended
}

func newWide(ctx context.Context, d *design, t *terms, ridge float64) (*wide, error) {
	n, q := len(d.rows), len(t.covariates)
	w := &wide{terms: t, ridge: ridge, rows: (max(1, n-q) + 3) &^ 3}
	columns := newMatrix(d.p+1, max(n, w.rows+q))
	d.transpose(columns, 0, n)
	for k, column := range columns[:d.p] {
		t.measure(k, vector.Dot(column, column)+t.ridges[k], vector.Dot(column, columns[d.p]))
	}
	if err := w.diagnose(ctx, columns[:d.p], n); err != nil {
		return nil, err
	}
	basis, err := w.findBasis(ctx, columns[:d.p], n)
	if err != nil {
		return nil, err
	}
	err = parallel.Spans(ctx, len(columns), 1+workPerCore/(n*n), func(from, to int) {
		old := make([]float64, n)
		for k := from; k < to; k++ {
			copy(old, columns[k])
			columns[k] = columns[k][:len(basis)]
			vector.Dots(columns[k], basis, 0, old)
		}
	})
	w.columns, w.y, w.perLength = columns[:d.p], columns[d.p], slices.Repeat([]float64{ridge}, w.rows)
	for _, k := range t.covariates {
		clear(w.columns[k])
	}
	for _, column := range w.columns {
		for i, v := range column[:w.rows] {
			w.perLength[i] += v * v
		}
	}
	for i, square := range w.perLength {
		w.perLength[i] = 1 / math.Sqrt(square)
	}
	return w, err
}

func newMatrix(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

// rowProducts returns X X' for the first n rows, each column times its scale.
func rowProducts(ctx context.Context, columns [][]float64, n int, scale func(k int) float64) (*mat.SymDense, error) {
	stride := vector.Padded(n)
	data := make([]float64, stride*stride)
	err := new(vector.Packer).AddGram(ctx, data, stride, 1, len(columns), n, scaledRows(columns, scale))
	return mat.NewSymDense(stride, data).SliceSym(0, n).(*mat.SymDense), err
}

// scaledRows serves vector.Packer.AddGram.
func scaledRows(rows [][]float64, scale func(i int) float64) func(i int, buffer []float64) []float64 {
	return func(i int, buffer []float64) []float64 {
		clear(buffer)
		vector.AddScaled(buffer, scale(i), rows[i])
		return buffer
	}
}

// findBasis returns the matrix that takes a column to its rotated form.
func (w *wide) findBasis(ctx context.Context, columns [][]float64, n int) ([][]float64, error) {
	q := len(w.covariates)
	basis := newMatrix(w.rows+q, n)
	products, err := rowProducts(ctx, columns, n, func(k int) float64 { return w.ridges[k] / w.ridge }) // 0 for a covariate
	if err != nil {
		return nil, err
	}
	if q == 0 {
		copyRows(basis, gradedBasis(mat.DenseCopyOf(products)).T())
		return basis, nil
	}
	covariates := mat.NewDense(n, q, nil)
	for j, k := range w.covariates {
		covariates.SetCol(j, columns[k][:n])
	}
	var qr mat.QR
	var orthogonal, triangle, rest, graded mat.Dense
	qr.Factorize(covariates)
	qr.QTo(&orthogonal)
	qr.RTo(&triangle)
	regression := mat.DenseCopyOf(orthogonal.Slice(0, n, 0, q).T())
	blas64.Trsm(blas.Left, blas.NoTrans, 1,
		blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: q, Stride: q, Data: triangle.RawMatrix().Data}, regression.RawMatrix())
	copyRows(basis[w.rows:], regression)
	if q < n {
		complement := orthogonal.Slice(0, n, q, n)
		rest.Product(complement.T(), products, complement)
		graded.Mul(complement, gradedBasis(&rest))
		copyRows(basis, graded.T())
	}
	return basis, nil
}

func copyRows(dst [][]float64, m mat.Matrix) {
	rows, _ := m.Dims()
	for i := range rows {
		mat.Row(dst[i], i, m)
	}
}

// gradedBasis overwrites a square matrix with the Q of its pivoted QR factorisation,
// whose columns are near enough to its eigenvectors, in falling order.
func gradedBasis(m *mat.Dense) *mat.Dense {
	const workPerColumn = 72 // enough for LAPACK's blocks
	a := m.RawMatrix()
	tau, work := make([]float64, a.Rows), make([]float64, workPerColumn*(a.Rows+1))
	lapack64.Geqp3(a, slices.Repeat([]int{-1}, a.Rows), tau, work, len(work))
	lapack64.Orgqr(a, tau, work, len(work))
	return m
}

// sumColumns returns the sum of the columns of some nodes. For one node the
// result shares memory with w, and must not be modified.
func (w *wide) sumColumns(nodes []int32) []float64 {
	if len(nodes) == 1 {
		return w.columns[nodes[0]]
	}
	sum := make([]float64, len(w.y))
	for _, k := range nodes {
		vector.AddScaled(sum, 1, w.columns[k])
	}
	return sum
}

// correlate sets dst[k] to the product of column k with v, for the given nodes.
func (w *wide) correlate(dst []float64, nodes []int32, v []float64) {
	for len(nodes) > 0 {
		first, run := int(nodes[0]), 1
		for run < len(nodes) && int(nodes[run]) == first+run {
			run++
		}
		vector.Dots(dst[first:][:run], w.columns[first:], 0, v[:w.rows])
		nodes = nodes[run:]
	}
}

// correlateAll does so for every column.
func (w *wide) correlateAll(dst, v []float64) {
	share(len(dst), len(dst)*w.rows, func(from, to int) { vector.Dots(dst[from:to], w.columns[from:], 0, v[:w.rows]) })
}
