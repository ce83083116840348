package glm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/internal/vector"
)

// Outside these magnitudes, sums of squares overflow or lose their digits.
const smallestScale, largestScale = 1e-75, 1e75

// A design is a checked problem, with X as the penalties see it: centred for an
// intercept, and scaled when standardising.
type design struct {
	Options
	family               Family
	columns              [][]float64
	means, scales        []float64
	y, exposure, weights []float64

	edges       [][2]int
	edgeWeights []float64
	isCovariate []bool
}

func newDesign(x mat.Matrix, y []float64, g *graph.Graph, family Family, opt Options) (*design, error) {
	columns, err := columnsOf(x)
	if err := cmp.Or(err, g.Err()); err != nil {
		return nil, err
	}
	n, p := len(columns[0]), len(columns)
	if len(y) != n || g.Len() != p {
		return nil, fmt.Errorf("the matrix X has %d rows and %d columns, but y has %d values and the graph %d nodes", n, p, len(y), g.Len())
	}
	if err := cmp.Or(family.Check(y, opt.Exposure), opt.check(n, p)); err != nil {
		return nil, err
	}
	d := &design{
		Options: opt, family: family, columns: columns, means: make([]float64, p), scales: make([]float64, p),
		y: y, exposure: onesIfNil(opt.Exposure, n), weights: onesIfNil(opt.Weights, n),
		edges: g.Edges(), edgeWeights: g.Weights(), isCovariate: make([]bool, p),
	}
	d.L1Weights = onesIfNil(opt.L1Weights, p)
	for j, column := range columns {
		if size := floats.Norm(column, math.Inf(1)); size != 0 && (size < smallestScale || size > largestScale) {
			return nil, fmt.Errorf("the largest magnitude in column %d of X is %g: rescale it to between %g and %g", j, size, smallestScale, largestScale)
		}
		d.transform(j)
		d.isCovariate[j] = d.L1Weights[j] == 0
	}
	for _, ends := range d.edges {
		d.isCovariate[ends[0]], d.isCovariate[ends[1]] = false, false
	}
	return d, nil
}

func (opt Options) check(n, p int) error {
	if i := slices.IndexFunc(opt.Weights, func(w float64) bool { return w <= 0 || !validate.IsFinite(w) }); i >= 0 {
		return &RowError{i, "weight", opt.Weights[i], "weights must be positive and finite"}
	}
	if opt.L1Weights != nil && len(opt.L1Weights) != p {
		return option.Errorf("%v has %d values for %d columns", option.Name("L1Weights"), len(opt.L1Weights), p)
	}
	for j, a := range opt.L1Weights {
		if err := validate.Lambda(fmt.Sprint("the L1 weight of column ", j), a); err != nil {
			return err
		}
	}
	return cmp.Or(validate.Weights(opt.Weights, n), validate.Lambda(option.Name("Ridge").String(), opt.Ridge))
}

func onesIfNil(values []float64, n int) []float64 {
	if values == nil {
		return slices.Repeat([]float64{1}, n)
	}
	return values
}

// columnsOf returns a copy of the columns of x, which must be finite.
func columnsOf(x mat.Matrix) ([][]float64, error) {
	n, err := validate.Matrix(x)
	if err != nil {
		return nil, err
	}
	columns := slices.Collect(slices.Chunk(mat.DenseCopyOf(x.T()).RawMatrix().Data, n))
	for j, column := range columns {
		if i := slices.IndexFunc(column, func(v float64) bool { return !validate.IsFinite(v) }); i >= 0 {
			return nil, fmt.Errorf("the matrix X is %v in row %d, column %d: values must be finite", column[i], i, j)
		}
	}
	return columns, nil
}

// transform centres and scales a column. It measures the mean from the first
// row, which makes a constant column exactly zero.
func (d *design) transform(j int) {
	column, total := d.columns[j], floats.Sum(d.weights)
	if d.Intercept {
		first := column[0]
		floats.AddConst(-first, column)
		mean := vector.Dot(column, d.weights) / total
		floats.AddConst(-mean, column)
		d.means[j] = first + mean
	}
	if d.scales[j] = 1; d.Standardize {
		squares := 0.0
		for i, v := range column {
			squares += d.weights[i] * v * v
		}
		d.scales[j] = cmp.Or(math.Sqrt(squares/total), 1)
		floats.Scale(1/d.scales[j], column)
	}
}

// times returns X·b.
func (d *design) times(b []float64) []float64 {
	product := make([]float64, len(d.y))
	for j, v := range b {
		if v != 0 {
			vector.AddScaled(product, v, d.columns[j])
		}
	}
	return product
}
