package general

import (
	"context"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/parallel"
)

// workPerCore is how many multiplications it takes to repay waking a core.
const workPerCore = 400_000

// A vector holds hi + lo. In ordinary precision lo is nil.
type vector struct{ hi, lo []float64 }

func newVector(n int, precise bool) vector {
	v := vector{hi: make([]float64, n)}
	if precise {
		v.lo = make([]float64, n)
	}
	return v
}

func (v vector) clear() {
	clear(v.hi)
	clear(v.lo)
}

func (v vector) at(k int) float64 {
	if v.lo == nil {
		return v.hi[k]
	}
	return v.hi[k] + v.lo[k]
}

func (v vector) set(k int, value float64) {
	v.hi[k] = value
	if v.lo != nil {
		v.lo[k] = 0
	}
}

// sum returns start plus the elements at the given indices.
func (v vector) sum(start float64, indices []int) float64 {
	if v.lo == nil {
		for _, k := range indices {
			start += v.hi[k]
		}
		return start
	}
	lo := 0.0
	for _, k := range indices {
		sum, rest := twoSum(start, v.hi[k])
		start, lo = sum, lo+(rest+v.lo[k])
	}
	return start + lo
}

// addScaled adds scale * x to v.
func (v vector) addScaled(scale float64, x vector) {
	if v.lo == nil {
		floats.AddScaled(v.hi, scale, x.hi)
		return
	}
	hi, lo, xLo := v.hi[:len(x.hi)], v.lo[:len(x.hi)], x.lo[:len(x.hi)]
	for k, xHi := range x.hi {
		product, productRest := twoProduct(scale, xHi)
		sum, sumRest := twoSum(hi[k], product)
		hi[k] = sum
		lo[k] += productRest + sumRest + scale*xLo[k]
	}
}

// slice returns the elements from from to to.
func (v vector) slice(from, to int) vector {
	if v.lo == nil {
		return vector{hi: v.hi[from:to]}
	}
	return vector{v.hi[from:to], v.lo[from:to]}
}

// addCombination adds the sum of scales[i] * rows[i] to v. Large sums are shared
// among the cores by element, which does not change the result.
func (v vector) addCombination(scales []float64, rows []vector) {
	work := len(rows) * (len(v.hi) + 8*len(v.lo))
	parts := min(runtime.GOMAXPROCS(0), 1+work/workPerCore)
	_ = parallel.For(context.Background(), parts, func(part int) { // it fails only by cancellation
		from, to := part*len(v.hi)/parts, (part+1)*len(v.hi)/parts
		dst, i := v.slice(from, to), 0
		for ; v.lo == nil && i+4 <= len(rows); i += 4 {
			addScaled4(dst.hi, scales[i:], rows[i].hi[from:], rows[i+1].hi[from:], rows[i+2].hi[from:], rows[i+3].hi[from:])
		}
		for ; i < len(rows); i++ {
			dst.addScaled(scales[i], rows[i].slice(from, to))
		}
	})
}
