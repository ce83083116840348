package general

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

// Outside these magnitudes, sums of squares overflow or lose their digits.
const smallestScale, largestScale = 1e-75, 1e75

// A transform centres and scales one column. The mean is held in two parts so
// that a large offset leaves no rounding behind.
type transform struct{ mean, meanRest, scale float64 }

func (t transform) apply(v float64) float64 { return (v - t.mean - t.meanRest) / t.scale }

// design is the matrix [X y] as the penalties see it: centred for an
// intercept, scaled when standardising, and each row times the root of its
// weight. It is read a row at a time.
type design struct {
	observations
	p          int
	transforms []transform // of the p columns, then of y
	asGiven    bool        // they change nothing
}

func newDesign(data observations, opt Options) (*design, error) {
	p := len(data.rows[0])
	d := &design{observations: data, p: p, transforms: make([]transform, p+1), asGiven: true}
	for j := range d.transforms {
		d.transforms[j].scale = 1
	}
	if err := d.checkMagnitudes(); err != nil {
		return nil, err
	}
	d.asGiven = !opt.Intercept && !opt.Standardize
	if opt.Intercept {
		d.centre()
	}
	if opt.Standardize {
		d.standardize()
	}
	return d, nil
}

// row returns the transformed row i of [X y], in dst.
func (d *design) row(i int, dst []float64) []float64 {
	root := math.Sqrt(d.weights[i])
	if d.asGiven && root == 1 {
		copy(dst, d.rows[i])
	} else {
		for j, v := range d.rows[i] {
			dst[j] = root * d.transforms[j].apply(v)
		}
	}
	dst[d.p] = root * d.transforms[d.p].apply(d.y[i])
	return dst
}

// eachRow calls visit with every transformed row, in a buffer that it reuses.
func (d *design) eachRow(visit func(row []float64)) {
	row := make([]float64, d.p+1)
	for i := range d.rows {
		visit(d.row(i, row))
	}
}

// transpose writes count transformed rows, from first on, to the start of columns.
func (d *design) transpose(columns [][]float64, first, count int) {
	const cacheLine = 8 // numbers
	block := newMatrix(cacheLine, d.p+1)
	for done := 0; done < count; done += cacheLine {
		rows := block[:min(cacheLine, count-done)]
		for i, row := range rows {
			d.row(first+done+i, row)
		}
		for j, column := range columns {
			for i, row := range rows {
				column[done+i] = row[j]
			}
		}
	}
}

func (d *design) checkMagnitudes() error {
	largest := make([]float64, d.p+1)
	share(d.p, len(d.rows)*d.p, func(from, to int) {
		part := make([]float64, to-from) // of its own, so that cores share no cache line
		for i, row := range d.rows {
			root := math.Sqrt(d.weights[i])
			for j, v := range row[from:to] {
				if v = root * math.Abs(v); v > part[j] {
					part[j] = v
				}
			}
		}
		copy(largest[from:], part)
	})
	for i, y := range d.y {
		largest[d.p] = max(largest[d.p], math.Sqrt(d.weights[i])*math.Abs(y))
	}
	for j, v := range largest {
		if v == 0 || smallestScale <= v && v <= largestScale {
			continue
		}
		name := fmt.Sprintf("column %d of X", j)
		if j == d.p {
			name = "y"
		}
		return fmt.Errorf("the largest magnitude in %s is %g: rescale it to between %g and %g", name, v, smallestScale, largestScale)
	}
	return nil
}

// centre measures the means from the heaviest row, which makes a constant column
// exactly zero.
func (d *design) centre() {
	origin, total := floats.MaxIdx(d.weights), floats.Sum(d.weights)
	for j, v := range d.rows[origin] {
		d.transforms[j].mean = v
	}
	d.transforms[d.p].mean = d.y[origin]
	sums := make([]float64, d.p+1)
	for i, w := range d.weights {
		for j, v := range d.rows[i] {
			sums[j] += w * (v - d.rows[origin][j])
		}
		sums[d.p] += w * (d.y[i] - d.y[origin])
	}
	for j, sum := range sums {
		t := &d.transforms[j]
		t.mean, t.meanRest = vector.TwoSum(t.mean, sum/total)
	}
}

func (d *design) standardize() {
	squares, total := make([]float64, d.p), floats.Sum(d.weights)
	d.eachRow(func(row []float64) {
		for j, v := range row[:d.p] {
			squares[j] += v * v
		}
	})
	for j, sum := range squares {
		if sum > 0 {
			d.transforms[j].scale = math.Sqrt(sum / total)
		}
	}
}

// rss returns the residual sum of squares of coefficients on the design's scale.
func (d *design) rss(beta []float64) float64 {
	sum := 0.0
	d.eachRow(func(row []float64) {
		hi, lo := vector.DotPrecisely(-row[d.p], 0, row[:d.p], beta)
		sum += (hi + lo) * (hi + lo)
	})
	return sum
}
