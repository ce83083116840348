package onedim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/criterion"
)

// A Choice is a lambda2 chosen from the data, at lambda1 = 0, with the curve
// that it minimises.
//
// Between knots the residuals grow and the degrees of freedom stay the same, so
// only 0 and the knots are candidates. Of knots within 1 % of each other only
// the last may be kept, which keeps the curve short enough to plot. On coarsely
// rounded data the curve starts above 0, where equal neighbours no longer
// understate the degrees of freedom.
type Choice struct {
	Criterion string // "BIC" or "SURE"
	Lambda2   float64
	// Sigma is the standard deviation of the noise at weight 1, estimated robustly
	// from the differences between neighbours. It is 0 for a signal without noise;
	// then 0 is the only candidate.
	Sigma            float64
	Lambda2s, Scores []float64 // the candidates, in increasing order, and their scores
}

// ChooseBIC returns the lambda2 that minimises RSS/Sigma² + DF·log(n), in O(n).
// It suits a search for few, clear segments.
func (p *Path) ChooseBIC() (Choice, error) { return p.choose(criterion.BIC) }

// ChooseSURE returns the lambda2 that minimises RSS/Sigma² + 2·DF - n, Stein's
// unbiased estimate of the squared error in units of Sigma², in O(n). It suits
// denoising, and leaves more segments than [Path.ChooseBIC].
func (p *Path) ChooseSURE() (Choice, error) { return p.choose(criterion.SURE) }

func (p *Path) choose(rule criterion.Criterion) (Choice, error) {
	n := p.Len()
	if n == 0 {
		return Choice{}, errNotFitted
	}
	sigma := criterion.Noise(p.y, p.weights, criterion.Chain(n))
	// Sigma scales with the root of the weights, whose exponent may be odd.
	root := math.Sqrt(float64(1 + p.weightExponent&1))
	choice := Choice{Criterion: string(rule), Sigma: math.Ldexp(sigma*root, p.valueExponent+p.weightExponent>>1)}
	candidates := p.candidates()
	if sigma > 0 {
		least := min(criterion.LeastLambda2(p.y, p.weights, criterion.Chain(n)), p.last)
		candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.time < least })
	}
	for _, c := range candidates {
		lambda2 := min(p.callerLambda2(c.time), math.MaxFloat64)
		score := rule.Score(c.rss, c.df, n, sigma)
		if math.IsInf(score, 1) && choice.Scores != nil {
			break
		}
		choice.Lambda2s = append(choice.Lambda2s, lambda2)
		choice.Scores = append(choice.Scores, score)
	}
	choice.Lambda2 = choice.Lambda2s[floats.MinIdx(choice.Scores)]
	return choice, nil
}
