// Package criterion scores fits of a signal, so that lambda2 can come from the
// data: BIC, SURE, and the estimate of the noise that both need.
package criterion

import (
	"iter"
	"math"
)

// A Criterion trades a fit's residuals against its degrees of freedom.
type Criterion string

// The criteria. SURE aims at the least squared error; BIC prefers fewer groups.
const (
	BIC  Criterion = "BIC"
	SURE Criterion = "SURE"
)

// Score rates a fit of n observations whose noise has standard deviation sigma;
// lower is better. Both scores are free of the data's units:
//
//	BIC  = rss/sigma² + df·log(n)
//	SURE = rss/sigma² + 2·df - n
//
// SURE estimates the fit's summed squared error, in units of sigma², without
// bias. Where sigma is 0, any residual scores +Inf.
func (c Criterion) Score(rss float64, df, n int, sigma float64) float64 {
	misfit := 0.0
	if rss > 0 {
		misfit = rss / sigma / sigma
	}
	if c == SURE {
		return misfit + float64(2*df-n)
	}
	return misfit + float64(df)*math.Log(float64(n))
}

// LeastLambda2 returns the lambda2 below which scores are not to be trusted on
// noisy data; Noise describes the arguments. It is 0 unless neighbours are tied.
//
// Rounding makes neighbours equal that the fit did not fuse, so the number of
// groups understates the degrees of freedom, and the raw data would score best.
// The effect grows with the share of ties, and fades once lambda2 has levelled
// bumps of one rounding step.
func LeastLambda2(y, weights []float64, pairs iter.Seq2[int, int]) float64 {
	count, ties, step := 0.0, 0.0, math.Inf(1)
	for u, v := range pairs {
		count++
		size := math.Abs(y[u] - y[v])
		if size == 0 {
			ties++
			continue
		}
		if weights != nil {
			size *= min(weights[u], weights[v])
		}
		if size < step {
			step = size
		}
	}
	if ties == 0 || math.IsInf(step, 1) {
		return 0
	}
	// More neighbours level a bump sooner.
	return 2 * ties / count * min(float64(len(y))/count, 1) * step
}
