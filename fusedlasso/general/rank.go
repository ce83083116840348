package general

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/fusepath/fusepath/internal/vector"
)

// Both limits apply to X'X with the columns of X scaled to length 1, since
// their units do not affect the accuracy of a Cholesky factor.
const (
	// Above this condition number, solves are refined in twice the precision.
	plainCondition = 1e5
	// Below this eigenvalue the factor is too coarse for refinement to converge.
	// A condition number of X of 1e6 keeps every eigenvalue above 1e-12.
	leastEigenvalue = 2e-14
)

// RankError reports that the columns of X, centred if there is an intercept,
// are linearly dependent or too nearly so to compute with. The solution is then
// not unique and its path can jump. [Options.Ridge] is the remedy.
type RankError struct {
	Rank    int     // the numerical rank; it equals Columns where X is only ill-conditioned
	Columns int     // the number of columns of X
	Column  int     // a column that depends on the others, counted from 0
	Ridge   float64 // a value of Options.Ridge that is large enough; 0 where covariates depend on each other, which no ridge mends
}

// Error names the rank, the dependent column and the remedy.
func (e *RankError) Error() string {
	cause := fmt.Sprintf("X has numerical rank %d but %d columns: column %d is constant or a linear combination of others", e.Rank, e.Columns, e.Column)
	if e.Rank == e.Columns {
		cause = fmt.Sprintf("X has rank %d but is too ill-conditioned: column %d is almost a linear combination of others", e.Rank, e.Column)
	}
	if e.Ridge == 0 {
		return fmt.Sprintf("the covariates do not have full rank: column %d is constant or a linear combination of other covariates; drop it", e.Column)
	}
	return fmt.Sprintf("%s; drop such columns, or set %v (%g is large enough)", cause, ridgeOption, e.Ridge)
}

// diagnose factors the whole matrix and chooses the precision that it needs.
func (g *gram) diagnose(ctx context.Context) error {
	g.factor = newFactor(g.p)
	g.factor.size = g.p
	for k, row := range g.rows {
		copy(g.factor.rows[k][k:], row.hi[k:])
	}
	ok, err := g.factor.decompose(ctx)
	if err != nil {
		return err
	}
	var least, greatest float64
	if ok {
		least, greatest = g.extremeEigenvalues()
	}
	if !(least >= leastEigenvalue) {
		product := func(j, k int) float64 { return g.rows[j].hi[k] }
		if column, ok := g.dependentCovariate(g.p, product); ok {
			return &RankError{Rank: rankOf(g.lengths, product), Columns: g.p, Column: column}
		}
		rank, column := pivotedRank(indices(g.p), g.lengths, product)
		return &RankError{Rank: rank, Columns: g.p, Column: column, Ridge: g.ampleRidge()}
	}
	if g.precise = greatest > plainCondition*least; !g.precise {
		g.solveError = epsilon * greatest / least
	}
	return nil
}

// diagnose checks that the ridge makes up for the rank. Any n + 1 columns are
// dependent, so it must be felt beside the shortest of the n + 1 longest.
func (w *wide) diagnose(ctx context.Context, columns [][]float64, n int) error {
	product := func(j, k int) float64 { return vector.Dot(columns[j], columns[k]) }
	e := &RankError{Columns: len(columns)}
	if column, ok := w.dependentCovariate(n, product); ok {
		e.Column = column
	} else if length := slices.Sorted(slices.Values(w.lengths))[len(columns)-n-1]; w.ridge > leastEigenvalue*length*length {
		return nil
	} else {
		_, e.Column = pivotedRank(indices(n+1), w.lengths, product)
		e.Ridge = w.ampleRidge()
	}
	products, err := rowProducts(ctx, columns, n, func(k int) float64 { return 1 / cmp.Or(w.lengths[k], 1) })
	if err != nil {
		return err
	}
	lengths := make([]float64, n)
	for i := range lengths {
		lengths[i] = math.Sqrt(products.At(i, i))
	}
	e.Rank = rankOf(lengths, products.At)
	return e
}

// extremeEigenvalues estimates those of X'X for columns of length 1.
func (g *gram) extremeEigenvalues() (least, greatest float64) {
	lengths, product := g.lengths, make([]float64, g.p)
	greatest = powerIteration(g.p, func(v []float64) {
		floats.Div(v, lengths)
		g.multiply(product, v)
		floats.DivTo(v, product, lengths)
	})
	least = 1 / powerIteration(g.p, func(v []float64) {
		floats.Mul(v, lengths)
		g.factor.solve(v)
		floats.Mul(v, lengths)
	})
	return least, greatest
}

// powerIteration estimates, to within a small factor, the greatest eigenvalue
// of the symmetric matrix by which multiply multiplies in place.
func powerIteration(n int, multiply func(v []float64)) float64 {
	random := rand.New(rand.NewPCG(1, 1))
	v := make([]float64, n)
	for k := range v {
		v[k] = random.NormFloat64()
	}
	for range 6 {
		floats.Scale(1/floats.Norm(v, 2), v)
		multiply(v)
	}
	return floats.Norm(v, 2)
}

// ampleRidge returns a round ridge with which any path can be followed.
func (t *terms) ampleRidge() float64 {
	longest := 0.0
	for k, length := range t.lengths {
		if _, ok := t.covariate(k); !ok {
			longest = max(longest, length)
		}
	}
	if longest == 0 {
		return 1
	}
	return math.Pow10(int(math.Ceil(2*math.Log10(longest))) - 6)
}

// dependentCovariate finds a covariate that depends on others, given a bound on the rank.
func (t *terms) dependentCovariate(maxRank int, product func(j, k int) float64) (column int, ok bool) {
	covariates := t.covariates[:min(len(t.covariates), maxRank+1)]
	if len(covariates) == 0 {
		return 0, false
	}
	rank, column := pivotedRank(covariates, t.lengths, product)
	return column, min(rank, maxRank) < len(covariates)
}

func indices(n int) []int {
	all := make([]int, n)
	for k := range all {
		all[k] = k
	}
	return all
}

func rankOf(lengths []float64, product func(j, k int) float64) int {
	rank, _ := pivotedRank(indices(len(lengths)), lengths, product)
	return rank
}

// pivotedRank returns the numerical rank of some columns, by pivoted Cholesky,
// and one of them that the others explain best.
func pivotedRank(columns []int, lengths []float64, product func(j, k int) float64) (rank, dependent int) {
	n := len(columns)
	scaled := blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: make([]float64, n*n)}
	for i, j := range columns {
		for c, k := range columns {
			if v := product(j, k); v != 0 {
				scaled.Data[i*n+c] = v / (lengths[j] * lengths[k])
			}
		}
		if lengths[j] > 0 {
			scaled.Data[i*n+i] = 1 // exactly, so that the first of equal columns is kept
		}
	}
	order := make([]int, n)
	_, rank, _ = lapack64.Pstrf(scaled, order, max(leastEigenvalue, 4*float64(n)*epsilon), make([]float64, 2*n))
	return rank, columns[slices.Min(order[min(rank, n-1):])]
}
