package general

import (
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

// Choice is a lambda2 chosen from the data, with the curve that it minimises. It
// has the fields of [onedim.Choice]; Sigma comes from the chosen fit's residuals.
type Choice onedim.Choice

// ChooseBIC returns the knot that minimises n log(RSS/n) + DF log n, and of
// equal ones the last.
//
// A fit with nearly as many degrees of freedom as observations wins that
// contest by interpolating. So where X has more than 0.9 n columns, only knots
// with DF at most n/2 compete, if there are any.
func (p *Path) ChooseBIC() (Choice, error) {
	if p.Len() == 0 {
		return Choice{}, errNoPath
	}
	lambda2s := p.corners()
	if last := lambda2s[len(lambda2s)-1]; p.curve.outline != nil { // outlined segments have more groups than rows
		lambda2s = slices.DeleteFunc(lambda2s, func(lambda2 float64) bool {
			s, _ := p.curve.locate(lambda2)
			return s.logged > 0 && lambda2 < last
		})
	}
	dfs, leastDF := make([]int, len(lambda2s)), math.MaxInt
	for i, lambda2 := range lambda2s {
		dfs[i] = p.df(lambda2)
		leastDF = min(leastDF, dfs[i])
	}
	n, maxDF := float64(p.rows), math.MaxInt
	if float64(p.Len()) > 0.9*n {
		maxDF = max(p.rows/2, leastDF)
	}
	// Below this, a residual sum of squares is rounding, and its logarithm is noise.
	floor := max(epsilon*epsilon*p.rss(lambda2s[len(lambda2s)-1]), math.SmallestNonzeroFloat64)
	choice, best := Choice{Criterion: "BIC"}, math.Inf(1)
	for i, lambda2 := range lambda2s {
		if dfs[i] > maxDF {
			continue
		}
		rss := p.rss(lambda2)
		score := n*(math.Log(max(rss, floor))-math.Log(n)) + float64(dfs[i])*math.Log(n)
		choice.Lambda2s, choice.Scores = append(choice.Lambda2s, lambda2), append(choice.Scores, score)
		if score <= best {
			best, choice.Lambda2, choice.Sigma = score, lambda2, math.Sqrt(rss/max(1, n-float64(dfs[i])))
		}
	}
	return choice, nil
}
