package graph

import (
	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/criterion"
)

// A Choice is a λ2 chosen from the data, at λ1 = 0, with the curve that it
// minimises.
type Choice struct {
	Criterion string // "BIC" or "SURE"
	Lambda2   float64
	// Sigma is the standard deviation of the noise at weight 1, estimated
	// robustly from the differences across edges. It is 0 for data without
	// noise; then 0 is the only candidate.
	Sigma            float64
	Lambda2s, Scores []float64 // the candidates, in increasing order, and their scores
}

func (c *Choice) add(lambda2, score float64) {
	c.Lambda2s, c.Scores = append(c.Lambda2s, lambda2), append(c.Scores, score)
}

func (c *Choice) takeBest() { c.Lambda2 = c.Lambda2s[floats.MinIdx(c.Scores)] }

// noise is what a choice needs to know of the data.
type noise struct {
	sigma float64
	// Rounding ties neighbours that no fit has fused, which flatters the scores
	// below this λ2.
	leastLambda2 float64
}

// noise measures the data across the edges, in the problem's unit.
func (p *problem) noise() noise {
	pairs := func(yield func(int, int) bool) {
		for _, ends := range p.edges {
			if !yield(ends[0], ends[1]) {
				return
			}
		}
	}
	sigma := criterion.Noise(p.y, p.w, pairs)
	if sigma == 0 {
		return noise{}
	}
	return noise{sigma, criterion.LeastLambda2(p.y, p.w, pairs) * float64(len(p.edges)) / p.totalWeight()}
}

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
