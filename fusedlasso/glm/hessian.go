package glm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// damping is the least ridge in a Newton step, as a share of the diagonal. It
	// turns a direction with no curvature into a long step, which ends in a fusion.
	// It does not move the minimum.
	damping = 1e-12
	// A group is taken to depend on the others if they leave it less than this
	// share of its sum of squares.
	independence = 1e-10
)

// A hessian is A'A + diag(ridge), for the groups of a face, factored.
type hessian struct {
	a              [][]float64 // the columns of A
	squares, ridge []float64   // for each of them
	// lower is the Cholesky factor: of the Hessian, or where A has more columns
	// than rows, of I + A·diag(1/ridge)·A' for the Woodbury identity.
	lower  [][]float64
	isWide bool
}

func (q *quadratic) hessian(ctx context.Context, groups [][]int) (*hessian, error) {
	n, k := len(q.y), len(groups)
	h := &hessian{a: slices.Collect(slices.Chunk(make([]float64, n*k), n)), squares: make([]float64, k), ridge: make([]float64, k), isWide: k > n}
	roots := make([]float64, n)
	for i, c := range q.curvatures {
		roots[i] = math.Sqrt(c)
	}
	for g, column := range h.a {
		for _, j := range groups[g] {
			vector.AddScaled(column, 1, q.columns[j])
			h.ridge[g] += q.ridge[j]
		}
		q.centre(column)
		floats.Mul(column, roots)
		h.squares[g] = vector.Dot(column, column)
	}
	for g, squares := range h.squares {
		if h.ridge[g] = max(h.ridge[g], damping*squares); squares == 0 && h.ridge[g] == 0 {
			h.ridge[g] = damping * cmp.Or(slices.Max(h.squares), 1)
		}
	}
	size, diagonal := k, h.ridge
	row := func(i int, buffer []float64) []float64 {
		for g, column := range h.a {
			buffer[g] = column[i]
		}
		return buffer
	}
	if h.isWide {
		size, diagonal = n, onesIfNil(nil, n)
		row = func(g int, buffer []float64) []float64 {
			return floats.ScaleTo(buffer[:n], 1/math.Sqrt(h.ridge[g]), h.a[g])
		}
	}
	stride := vector.Padded(size)
	matrix := make([]float64, stride*stride)
	if err := new(vector.Packer).AddGram(ctx, matrix, stride, 1, max(n, k), size, row); err != nil {
		return nil, err
	}
	h.lower = slices.Collect(slices.Chunk(matrix, stride))[:size]
	factor(h.lower, diagonal)
	return h, nil
}

// factor overwrites the lower triangle with the Cholesky factor of the upper
// triangle plus a diagonal, which is also the least that a pivot can be.
func factor(rows [][]float64, diagonal []float64) {
	dots := make([]float64, len(rows))
	for j, row := range rows {
		vector.Dots(dots[j:], rows[j:], 0, row[:j])
		row[j] = math.Sqrt(max(row[j]-dots[j], 0) + diagonal[j])
		for i := j + 1; i < len(rows); i++ {
			rows[i][j] = (row[i] - dots[i]) / row[j]
		}
	}
}

// solve multiplies x by the inverse. Its last value, which stands for 0, becomes 0.
func (h *hessian) solve(x []float64) {
	x[len(h.a)] = 0
	if x = x[:len(h.a)]; !h.isWide {
		h.substitute(x)
		return
	}
	inner, explained := make([]float64, len(h.lower)), floats.DivTo(make([]float64, len(x)), x, h.ridge)
	vector.AddCombination(inner, explained, h.a, 0)
	h.substitute(inner)
	vector.Dots(explained, h.a, 0, inner)
	floats.Sub(x, explained)
	floats.Div(x, h.ridge)
}

func (h *hessian) substitute(x []float64) {
	for i, row := range h.lower {
		x[i] = (x[i] - vector.Dot(row[:i], x)) / row[i]
	}
	for i, row := range slices.Backward(h.lower) {
		x[i] /= row[i]
		vector.AddScaled(x[:i], -x[i], row)
	}
}

// checkRank returns an error if nothing settles the values of some groups.
func (q *quadratic) checkRank(h *hessian, groups [][]int) error {
	e := &general.RankError{Rank: len(q.columns), Columns: len(q.columns)}
	for g, group := range slices.Backward(groups) {
		left := 0.0
		switch {
		case h.isWide && g < len(h.lower):
			continue
		case !h.isWide:
			left = h.lower[g][g] * h.lower[g][g]
		}
		if q.ridge[group[0]] == 0 && (left <= independence*h.squares[g] || h.squares[g] == 0) {
			e.Rank, e.Column = e.Rank-1, group[0]
		}
	}
	if e.Rank == e.Columns || h.isWide && q.Ridge > 0 {
		return nil
	}
	if q.Ridge == 0 {
		e.Ridge = math.Pow10(int(math.Ceil(math.Log10(cmp.Or(slices.Max(h.squares), 1)))) - 6)
	}
	return e
}
