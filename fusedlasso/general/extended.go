package general

import (
	"context"
	"runtime"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/vector"
)

// workPerCore is how many multiplications it takes to repay waking a core.
const workPerCore = 400_000

// share cuts 0..n into a span for each core that the work is worth, and runs
// task on them. The result must not depend on the cuts.
func share(n, work int, task func(from, to int)) {
	if work < workPerCore {
		task(0, n)
		return
	}
	parts := min(runtime.GOMAXPROCS(0), 1+work/workPerCore)
	_ = parallel.For(context.Background(), parts, func(part int) { // it fails only by cancellation
		task(part*n/parts, (part+1)*n/parts)
	})
}

// An extended vector holds hi + lo. In ordinary precision lo is nil.
//
// X'X has the square of the condition number of X, so for an ill-conditioned X
// its rounding alone would cost most of the answer's digits.
type extended struct{ hi, lo []float64 }

func newExtended(n int, precise bool) extended {
	v := extended{hi: make([]float64, n)}
	if precise {
		v.lo = make([]float64, n)
	}
	return v
}

func (v extended) clear() {
	clear(v.hi)
	clear(v.lo)
}

// sum returns start plus the elements at the given indices.
func (v extended) sum(start float64, indices []int32) float64 {
	if v.lo == nil {
		for _, k := range indices {
			start += v.hi[k]
		}
		return start
	}
	lo := 0.0
	for _, k := range indices {
		sum, rest := vector.TwoSum(start, v.hi[k])
		start, lo = sum, lo+(rest+v.lo[k])
	}
	return start + lo
}

// addScaled adds scale * x to v.
func (v extended) addScaled(scale float64, x extended) {
	if v.lo == nil {
		vector.AddScaled(v.hi, scale, x.hi)
	} else {
		vector.AddScaledPrecisely(v.hi, v.lo, scale, x.hi, x.lo)
	}
}

// slice returns the elements from from to to.
func (v extended) slice(from, to int) extended {
	if v.lo == nil {
		return extended{hi: v.hi[from:to]}
	}
	return extended{v.hi[from:to], v.lo[from:to]}
}
