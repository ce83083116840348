package graph

import (
	"math"
)

// A fixed is a number in two parts, each a multiple of a step that its [scale]
// chose. Sums and differences of them are exact, so a total that is updated a
// million times holds no trace of what has left it.
type fixed struct{ high, low float64 }

func (a fixed) plus(b fixed) fixed  { return fixed{a.high + b.high, a.low + b.low} }
func (a fixed) minus(b fixed) fixed { return fixed{a.high - b.high, a.low - b.low} }
func (a fixed) float() float64      { return a.high + a.low }

// A scale holds two numbers so large that adding them rounds to the two steps.
type scale struct{ high, low float64 }

// newScale returns the scale for count terms whose sizes add up to total.
func newScale(total float64, count int) scale {
	rounder := func(total float64) float64 {
		_, exponent := math.Frexp(total)
		return math.Ldexp(3, exponent)
	}
	high := rounder(total)
	return scale{high, rounder(high * 0x1p-52 * float64(count))}
}

// step bounds the error of a product.
func (s scale) step() float64 { return s.low * 0x1p-52 }

// product returns a·b. It rounds alike for either sign.
func (s scale) product(a, b float64) fixed {
	high := (float64(a*b) + s.high) - s.high
	return fixed{high, (math.FMA(a, b, -high) + s.low) - s.low}
}

// A tally sums up a set of nodes.
type tally struct {
	weight, moment fixed // Σ w, and Σ w·y
	pull           fixed // Σ outflow/λ2 over the edges that are not in the forest
	size, arcs     int32
}

func (t *tally) add(o *tally) {
	t.weight, t.moment, t.pull = t.weight.plus(o.weight), t.moment.plus(o.moment), t.pull.plus(o.pull)
	t.size, t.arcs = t.size+o.size, t.arcs+o.arcs
}

func (t *tally) subtract(o *tally) {
	t.weight, t.moment, t.pull = t.weight.minus(o.weight), t.moment.minus(o.moment), t.pull.minus(o.pull)
	t.size, t.arcs = t.size-o.size, t.arcs-o.arcs
}

// excessOver returns Σ w·(y - level).
func (t *tally) excessOver(level float64) float64 {
	return math.FMA(-level, t.weight.high, t.moment.high) + (t.moment.low - level*t.weight.low)
}

// scales is how a problem is written in tallies.
type scales struct {
	weight, moment, pull scale
	origin               float64 // is taken from y first
	grain                float64 // means that differ by less are equal
	lightestEdge         float64
}

const (
	// tallyWeightRatio bounds the spread of either kind of weight. A subtree's
	// flow is judged beside the whole group's, which would swamp a lighter part.
	tallyWeightRatio = 1 << 20
	// tallyError is the most, as a share of a typical step or of a weight, that
	// writing the data in fixed point may cost.
	tallyError = 0x1p-40
)

// newScales reports false if tallies would lose digits that the data have.
func newScales(p *problem) (s scales, ok bool) {
	// An offset is taken away only where that is exact.
	if low, high := extremes(p.y); high <= 2*low || low >= 2*high {
		s.origin = low
	}
	var weight, moment float64
	for v, y := range p.y {
		weight, moment = weight+weightAt(p.w, v), moment+weightAt(p.w, v)*math.Abs(y-s.origin)
	}
	s.weight, s.moment, s.pull = newScale(weight, p.n), newScale(moment, p.n), newScale(2*p.totalWeight(), 2*len(p.edges))
	lightest, heaviest := extremes(p.w)
	lightestEdge, heaviestEdge := extremes(p.weights)
	s.grain, s.lightestEdge = 16*s.moment.step()/lightest, lightestEdge
	return s, heaviest <= tallyWeightRatio*lightest && heaviestEdge <= tallyWeightRatio*lightestEdge &&
		s.grain <= tallyError*p.typicalGap() && s.weight.step() <= tallyError*lightest && s.pull.step() <= sameSlope*lightestEdge
}

// typicalGap returns about the lower quartile of the steps between unequal neighbours.
func (p *problem) typicalGap() float64 {
	var gaps []float64
	for e := 0; e < len(p.edges); e++ {
		if gap := math.Abs(p.y[p.edges[e][0]] - p.y[p.edges[e][1]]); gap > 0 {
			gaps, e = append(gaps, gap), e+len(p.edges)/sampleSize
		}
	}
	if gaps == nil {
		return never
	}
	return sampleQuantile(gaps, 0.25)
}

// courseOf returns the course of a group with the given tally, less the origin.
func (s *scales) courseOf(t *tally) (c course) {
	c.weight = t.weight.float()
	rough := t.moment.float() / c.weight
	rest := t.excessOver(rough) / c.weight
	c.anchor = rough + rest
	if c.offset = rest - (c.anchor - rough); math.Abs(c.offset) <= s.grain {
		c.offset = 0
	}
	pull := t.pull.float()
	c.setSlope(pull, math.Abs(pull)+float64(t.size)*s.lightestEdge)
	return c
}
