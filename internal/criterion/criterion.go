// Package criterion scores fits of a signal, so that lambda2 can come from the
// data: BIC, SURE, and the estimate of the noise that both need.
package criterion

import "math"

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
