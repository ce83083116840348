package general

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/vector"
)

// groupForm factors the Gram matrix of the groups' columns.
type groupForm struct {
	*wideSystem
	factor  *factor
	scratch []float64
}

func (g *groupForm) rebuild(ctx context.Context) (bool, error) {
	if g.factor == nil {
		g.scratch = make([]float64, min(g.mostForGroupForm(), len(g.columns)))
		g.factor = newFactor(len(g.scratch))
	}
	g.factor.size = 0
	for _, f := range g.groups {
		if ctx.Err() != nil || !g.add(f) {
			return false, ctx.Err()
		}
	}
	return true, nil
}

func (g *groupForm) add(f *group) bool {
	if f.slot >= len(g.scratch) {
		return false
	}
	products := g.scratch[:f.slot+1]
	vector.Dots(products, g.sums, 0, g.sums[f.slot][:g.rows])
	products[f.slot] += g.ridge * f.size()
	return g.factor.add(products)
}

func (g *groupForm) remove(f *group) bool {
	g.factor.remove(f.slot)
	return true
}

func (g *groupForm) merge(a, b *group) bool {
	g.factor.merge(min(a.slot, b.slot), max(a.slot, b.slot))
	return true
}

// attempt adds each correction to the motion, and does not compute that from the
// rounded slopes. So it is accurate even where steep slopes cancel.
func (g *groupForm) attempt(withResponse bool) bool {
	clear(g.solution)
	clear(g.motion)
	if withResponse {
		vector.AddScaled(g.motion, -1, g.y)
	}
	correction, last := g.scratch[:len(g.groups)], math.Inf(1)
	for round := range maxRefinements {
		residual := g.residual(correction)
		g.factor.solve(correction)
		if round > 0 && g.converged(residual, last) {
			g.slopeError, g.motionError = largestEffect(g.groups, correction), epsilon*largestEffect(g.groups, g.solution)
			return true
		}
		vector.AddScaled(g.solution, 1, correction)
		vector.AddCombination(g.motion, correction, g.sums, 0)
		last = residual
	}
	return false
}

// residual computes that of the groups' equations, and returns the largest
// relative to its terms.
func (g *groupForm) residual(dst []float64) (largest float64) {
	motion := g.motion[:g.rows]
	vector.Dots(dst, g.sums, 0, motion)
	length := norm(motion) + epsilon*largestEffect(g.groups, g.solution)
	for i, f := range g.groups {
		shrinkage := g.ridge * f.size() * g.solution[i]
		if dst[i] = f.drive - dst[i] - shrinkage; dst[i] != 0 {
			largest = max(largest, math.Abs(dst[i])/(math.Abs(f.drive)+math.Abs(shrinkage)+f.span()*length))
		}
	}
	return largest
}
