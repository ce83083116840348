package trend

import "math"

// A piece is one polynomial of a spline. All but the first start with a bend.
type piece struct {
	origin int
	sign   float64 // that the penalty assumes for the bend; 0 for the first piece

	next int     // the next piece's origin when own was computed
	own  squares // the error on the piece's own points

	// The least cost of this piece and all later ones is onward/2 + pull·a.
	onward squares
	pull   polynomial

	coefficients polynomial
	bend         float64 // the change in the leading coefficient
	held         float64 // the size of the bend at the last point where all signs were right
}

// A spline is a fit of joined pieces to a series.
type spline struct {
	*series
	pieces, spare []piece
	values        []float64
	// largestTerm is the largest number that was summed into the values.
	largestTerm float64
}

// newSpline returns a spline, not yet fitted, that bends at the given origins.
func (s *series) newSpline(bends []int) *spline {
	sp := &spline{series: s, pieces: make([]piece, len(bends)+1), values: make([]float64, len(s.x))}
	for j, origin := range bends {
		sp.pieces[j+1].origin = origin
	}
	return sp
}

func (sp *spline) bends() []int {
	origins := make([]int, len(sp.pieces)-1)
	for j := range origins {
		origins[j] = sp.pieces[j+1].origin
	}
	return origins
}

// after returns the origin and sign of the piece after the j-th.
func (sp *spline) after(j int) (origin int, sign float64) {
	if j+1 == len(sp.pieces) {
		return sp.lastOrigin(), 0
	}
	return sp.pieces[j+1].origin, sp.pieces[j+1].sign
}

// fit minimises half the squared error plus price·Σ sign·bend, by dynamic
// programming over the pieces. Each works in its own basis, so the conditioning
// does not worsen with the length of the series as that of the differences does.
func (sp *spline) fit(price float64) {
	sp.gatherCosts(price)
	k := sp.degree
	for j := range sp.pieces {
		p := &sp.pieces[j]
		a, free, leading := &p.coefficients, 0, 0.0
		*a = polynomial{}
		if j > 0 {
			b, m := &sp.pieces[j-1].coefficients, sp.shift(sp.pieces[j-1].origin, p.origin)
			a[0], a[1] = b[0]+m.linear*b[1]+m.quadratic*b[2], b[1]+m.slope*b[2]
			free, leading, a[k] = k, b[k], 0
		}
		for i := free; i <= k; i++ {
			f0, f1, _ := p.onward.term(i)
			a[i] = p.onward.target[i] - p.pull[i]/p.onward.weight[i] - f0*a[0] - f1*a[1]
		}
		p.bend = a[k] - leading
	}
}

// cover makes p run to the origin next, and brings its own error up to date.
func (s *series) cover(p *piece, next int) {
	if p.next != next {
		p.next, p.own = next, s.summarise(p.origin, next)
	}
}

// gatherCosts sets each piece's onward and pull, from the last to the first.
func (sp *spline) gatherCosts(price float64) {
	k := sp.degree
	for j := len(sp.pieces) - 1; j >= 0; j-- {
		p := &sp.pieces[j]
		next, nextSign := sp.after(j)
		sp.cover(p, next)
		p.onward, p.pull = p.own, polynomial{}
		if j+1 < len(sp.pieces) {
			later := &sp.pieces[j+1]
			sp.attach(&p.onward, &later.onward)
			var shared polynomial
			for i := range k {
				shared[i] = later.pull[i]
			}
			p.pull[0], p.pull[1], p.pull[2] = sp.shift(p.origin, next).back(shared[0], shared[1], 0)
		}
		p.pull[k] += price * (p.sign - nextSign)
		// Minimising over a coefficient passes its pull on to the lower ones.
		if k == 2 {
			p.pull[0] -= p.pull[2] * p.onward.l20
			p.pull[1] -= p.pull[2] * p.onward.l21
		}
		if k == 1 || j == 0 {
			p.pull[0] -= p.pull[1] * p.onward.l10
		}
	}
}

// evaluate sets the values. It returns how far they moved at most, and the gain
// in their sum of squares, which between two sign-consistent fits is twice the
// fall in the objective.
func (sp *spline) evaluate() (moved, gain float64) {
	sp.largestTerm = 0
	for j := range sp.pieces {
		p := &sp.pieces[j]
		a := &p.coefficients
		var linear, quadratic float64
		for i := sp.firstPoint(p.origin); i < p.next+sp.degree; i++ {
			linear, quadratic = sp.basis(p.origin, i)
			value, old := a[0]+a[1]*linear+a[2]*quadratic, sp.values[i]
			if step := math.Abs(value - old); step > moved {
				moved = step
			}
			gain += sp.w[i] * (value - old) * (value + old)
			sp.values[i] = value
		}
		sp.largestTerm = max(sp.largestTerm, math.Abs(a[0])+math.Abs(a[1]*linear)+math.Abs(a[2]*quadratic))
	}
	return moved, gain
}
