package certify_test

import (
	"slices"
	"testing"

	"github.com/fusepath/fusepath/internal/certify"
	"github.com/fusepath/fusepath/internal/reference"
)

func TestAcceptsTheReferenceAndRejectsItsNeighbours(t *testing.T) {
	for _, p := range reference.Problems(t, "graph") {
		edges, edgeWeights := p.Edges()
		imbalance := func(s reference.Solution) float64 {
			c := certify.Problem{Beta: s.Beta, Lambda2: s.Lambda2, Edges: edges, EdgeWeights: edgeWeights, Tie: 1e-9}
			for i, b := range s.Beta {
				w := 1.0
				if p.Weights != nil {
					w = p.Weights[i]
				}
				c.Gradient, c.L1 = append(c.Gradient, w*(b-p.Y[i])), append(c.L1, w*s.Lambda1)
			}
			return certify.Imbalance(c)
		}
		for _, s := range p.Solutions {
			if got := imbalance(s); got > 1e-8 {
				t.Errorf("%s at (%v, %v): imbalance %g", p.Name, s.Lambda1, s.Lambda2, got)
			}
			s.Beta = slices.Clone(s.Beta)
			s.Beta[3] += 1e-5
			if got := imbalance(s); got < 1e-7 {
				t.Errorf("%s at (%v, %v): a wrong answer passes with %g", p.Name, s.Lambda1, s.Lambda2, got)
			}
		}
	}
}
