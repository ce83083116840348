package general

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// factor is the inverse of the Gram matrix of the active sets, in the form of
// an upper triangular R with R'R equal to that matrix. Adding, removing or
// merging columns costs O(size^2), against O(size^3) for a new factor. Columns
// leave by orthogonal rotations, so unlike an explicit inverse it stays
// positive definite and its errors do not grow with the condition number.
type factor struct {
	data         []float64 // row-major; what lies below the diagonal is scratch
	stride, size int
}

func newFactor(capacity int) *factor {
	return &factor{data: make([]float64, capacity*capacity), stride: capacity}
}

func (f *factor) clone() *factor {
	return &factor{data: slices.Clone(f.data), stride: f.stride, size: f.size}
}

func (f *factor) row(i int) []float64 { return f.data[i*f.stride:][:f.size] }

// add appends a column, given its products with the present columns and then
// with itself, which it overwrites. It reports false, and changes nothing, if
// the matrix would not be positive definite.
func (f *factor) add(products []float64) bool {
	last := f.size
	above := products[:last]
	f.solveTransposed(above)
	square := products[last] - floats.Dot(above, above)
	if !(square > 0) {
		return false
	}
	products[last] = math.Sqrt(square)
	for i, v := range products {
		f.data[i*f.stride+last] = v
	}
	f.size++
	return true
}

// merge adds column i to the later column j, and removes column i.
func (f *factor) merge(i, j int) {
	for r := range i + 1 {
		row := f.row(r)
		row[j] += row[i]
	}
	f.remove(i)
}

// remove deletes column i. That leaves one element below the diagonal in each
// later column, which a rotation of two rows clears.
func (f *factor) remove(i int) {
	for r := range i {
		row := f.row(r)
		copy(row[i:], row[i+1:])
	}
	for r := i; r < f.size-1; r++ {
		upper, lower := f.row(r), f.row(r+1)
		length := math.Hypot(upper[r+1], lower[r+1])
		rotate(upper[r:f.size-1], upper[r+1:], lower[r+1:], upper[r+1]/length, lower[r+1]/length)
	}
	f.size--
}

// solve multiplies b by the inverse Gram matrix, in place.
func (f *factor) solve(b []float64) {
	f.solveTransposed(b)
	for i := f.size - 1; i >= 0; i-- {
		row := f.row(i)
		b[i] = (b[i] - floats.Dot(row[i+1:], b[i+1:])) / row[i]
	}
}

// solveTransposed solves R'z = b in place, taking the rows four at a time.
func (f *factor) solveTransposed(b []float64) {
	for first := 0; first < f.size; first += 4 {
		end := min(first+4, f.size)
		var scales [4]float64
		for i := first; i < end; i++ {
			row := f.row(i)
			b[i] /= row[i]
			scales[i-first] = -b[i]
			for j := i + 1; j < end; j++ {
				b[j] -= b[i] * row[j]
			}
		}
		if end < f.size {
			addScaled4(b[end:], scales[:], f.row(first)[end:], f.row(first + 1)[end:], f.row(first + 2)[end:], f.row(first + 3)[end:])
		}
	}
}
