package general

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// A solve takes this many rows at a time.
	solveRows = 8
	// A decomposition finishes this many rows before it updates the others. It is
	// its own vector.Padded.
	panelRows = 48
)

// factor is the inverse of a Gram matrix, in the form of an upper triangular R
// with R'R equal to that matrix. A change of one column costs O(size^2), against
// O(size^3) for a new factor. Changes are made by orthogonal rotations, so unlike
// an explicit inverse it stays positive definite and its errors do not grow with
// the condition number.
type factor struct {
	data []float64   // row-major; what lies below the diagonal is scratch
	rows [][]float64 // of data
	size int
}

func newFactor(capacity int) *factor {
	stride := vector.Padded(capacity)
	f := &factor{data: make([]float64, stride*stride), rows: make([][]float64, stride)}
	for i := range f.rows {
		f.rows[i] = f.data[i*stride:][:stride]
	}
	return f
}

func (f *factor) row(i int) []float64 { return f.rows[i][:f.size] }

func (f *factor) copyFrom(other *factor) {
	f.size = other.size
	for i := range f.size {
		copy(f.row(i)[i:], other.row(i)[i:])
	}
}

// decompose turns the upper triangle of a matrix into its factor. It reports
// false if the matrix is not positive definite.
func (f *factor) decompose(ctx context.Context) (ok bool, err error) {
	var packer vector.Packer
	var scales [panelRows]float64
	for first := 0; first < f.size && err == nil; first += panelRows {
		end, stride := min(first+panelRows, f.size), len(f.rows)
		for i := first; i < end; i++ {
			for r := first; r < i; r++ {
				scales[r-first] = -f.rows[r][i]
			}
			row := f.row(i)[i:]
			vector.AddCombination(row, scales[:i-first], f.rows[first:], i)
			if !(row[0] > 0) {
				return false, nil
			}
			root := math.Sqrt(row[0])
			for j := range row {
				row[j] /= root
			}
		}
		if end < f.size {
			err = packer.AddGram(ctx, f.data[end*stride+end:], stride, -1, panelRows, f.size-end,
				func(i int, _ []float64) []float64 { return f.rows[first+i][end:] })
		}
	}
	return err == nil, err
}

// solve multiplies b by the inverse Gram matrix, in place.
func (f *factor) solve(b []float64) {
	f.solveTransposed(b)
	f.solveUpper(b)
}

// solveTransposed solves R'z = b in place.
func (f *factor) solveTransposed(b []float64) {
	var scales [solveRows]float64
	for first := 0; first < f.size; first += solveRows {
		end := min(first+solveRows, f.size)
		block := b[first:end]
		for i := range block {
			row := f.rows[first+i][first:end]
			z := block[i] * (1 / row[i]) // the division need not wait for the row above
			block[i], scales[i] = z, -z
			for j := i + 1; j < len(block); j++ {
				block[j] -= z * row[j]
			}
		}
		if end < f.size {
			vector.AddCombination(b[end:f.size], scales[:], f.rows[first:], end)
		}
	}
}

// solveUpper solves R x = b in place.
func (f *factor) solveUpper(b []float64) {
	var known [solveRows]float64
	for end := f.size; end > 0; end -= solveRows {
		first := max(0, end-solveRows)
		block := b[first:end]
		if end < f.size {
			vector.Dots(known[:len(block)], f.rows[first:], end, b[end:f.size])
		}
		for i := len(block) - 1; i >= 0; i-- {
			row, sum := f.rows[first+i][first:end], block[i]-known[i]
			for j := len(block) - 1; j > i; j-- {
				sum -= row[j] * block[j]
			}
			block[i] = sum * (1 / row[i])
		}
	}
}
