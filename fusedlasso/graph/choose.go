package graph

import (
	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/criterion"
)

// A Choice is a λ2 chosen from the data, at λ1 = 0, with the curve that it
// minimises. It has the fields of [onedim.Choice]; Sigma comes from the
// differences across edges.
type Choice onedim.Choice

func (c *Choice) add(lambda2, score float64) {
	c.Lambda2s, c.Scores = append(c.Lambda2s, lambda2), append(c.Scores, score)
}

func (c *Choice) takeBest() { c.Lambda2 = c.Lambda2s[floats.MinIdx(c.Scores)] }

// ChooseBIC returns the λ2 on the path that minimises RSS/Sigma² + DF·log(n).
// It suits a search for few, clear groups.
func (p *Path) ChooseBIC() (Choice, error) { return p.choose(criterion.BIC) }

// ChooseSURE returns the λ2 on the path that minimises RSS/Sigma² + 2·DF - n,
// Stein's unbiased estimate of the squared error. It suits denoising.
func (p *Path) ChooseSURE() (Choice, error) { return p.choose(criterion.SURE) }

// curveSpacing thins the curve: of knots within this ratio, it keeps the best.
const curveSpacing = 1.01

// choose scores every knot. Between knots the groups stay the same and the RSS
// grows by Σ weight·drop² for each unit of λ2², so no other λ2 can be better.
func (p *Path) choose(rule criterion.Criterion) (Choice, error) {
	if p.Len() == 0 {
		return Choice{}, errNotFitted
	}
	choice, r := Choice{Criterion: string(rule), Sigma: p.sigma}, p.newReplay()
	df, growth := p.Len(), 0.0
	var lambda2, rss, summedAt, binStart float64 // rss in units of Sigma²
	runWhile := func(more func(*step) bool) {
		for len(r.steps) > 0 && r.steps[0].lambda2 == lambda2 && more(&r.steps[0]) {
			s := &r.steps[0]
			growth += rssGrowth(s.lines[0], s.lines[1]) - rssGrowth(r.lines[s.labels[0]], r.lines[s.labels[1]])
			if df--; s.kind == Split {
				df += 2
			}
			r.next()
		}
	}
	for {
		runWhile(func(s *step) bool { return s.kind == Fuse })
		score, last := rule.Score(rss, df, p.Len(), 1), len(choice.Scores)-1
		switch {
		case lambda2 < min(p.leastLambda2, p.lastKnot()):
		case last < 0 || lambda2 > binStart*curveSpacing:
			choice.add(lambda2, score)
			binStart = lambda2
		case score < choice.Scores[last]:
			choice.Lambda2s[last], choice.Scores[last] = lambda2, score
		}
		runWhile(func(*step) bool { return true })
		if len(r.steps) == 0 || p.sigma == 0 {
			choice.takeBest()
			return choice, nil
		}
		next := r.steps[0].lambda2
		if next > 4*summedAt { // a running sum would keep the rounding of its early, large terms
			growth, summedAt = rssGrowth(r.lines...), next
		}
		rss += growth * ((next - lambda2) / p.sigma) * ((next + lambda2) / p.sigma)
		lambda2 = next
	}
}

func rssGrowth(lines ...line) (sum float64) {
	for _, l := range lines {
		sum += l.weight * l.drop * l.drop
	}
	return sum
}
