package general

import (
	"math"

	"github.com/fusepath/fusepath/internal/vector"
)

// leastRemainder is the least share of a direction that a downdate may leave. Its
// relative error is the rounding divided by that share.
const leastRemainder = 1e-3

// add appends a column, given its products with the present columns and then
// with itself, which it overwrites. It reports false, and changes nothing, if
// the matrix would not be positive definite.
func (f *factor) add(products []float64) bool {
	last := f.size
	above := products[:last]
	f.solveTransposed(above)
	square := products[last] - vector.Dot(above, above)
	if !(square > 0) {
		return false
	}
	products[last] = math.Sqrt(square)
	for i, v := range products {
		f.rows[i][last] = v
	}
	f.size++
	return true
}

// merge adds column i to the later column j, and removes column i.
func (f *factor) merge(i, j int) {
	for _, row := range f.rows[:i+1] {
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
		cos, sin, _ := rotation(upper[r+1], lower[r+1])
		vector.Rotate(upper[r:f.size-1], upper[r+1:], lower[r+1:], cos, sin)
	}
	f.size--
}

// rotation returns the one that turns (a, b) into (length, 0). The limits on the
// data keep the squares in range.
func rotation(a, b float64) (cos, sin, length float64) {
	length = math.Sqrt(a*a + b*b)
	return a / length, b / length, length
}

// update adds z z' to the matrix, and overwrites z.
func (f *factor) update(z []float64) {
	for i := range f.size {
		row := f.row(i)[i:]
		cos, sin, _ := rotation(row[0], z[i])
		vector.Rotate(row, row, z[i:], cos, sin)
	}
}

// downdate takes z z' from the matrix, and overwrites z. It reports false, and
// changes nothing, if too little would be left.
func (f *factor) downdate(z []float64) bool {
	z = z[:f.size]
	f.solveTransposed(z)
	remainder := 1 - vector.Dot(z, z)
	if !(remainder >= leastRemainder) {
		return false
	}
	var cos, sin float64
	for i, length := f.size-1, math.Sqrt(remainder); i >= 0; i-- {
		cos, sin, length = rotation(length, z[i])
		z[i] = 0
		vector.Rotate(z[i:], z[i:], f.row(i)[i:], cos, sin)
	}
	return true
}
