package trend

// negligibleWeight is below any that checked input can give. Rounding leaves such
// weights where there should be none, and their inverses would overflow.
const negligibleWeight = 1e-250

// squares is a sum of squares in the coefficients a of a polynomial, reduced to
//
//	rest + weight[0]·(a[0] - target[0])²
//	     + weight[1]·(a[1] + l10·a[0] - target[1])²
//	     + weight[2]·(a[2] + l21·a[1] + l20·a[0] - target[2])²
//
// Only one term holds the leading coefficient, so dropping that term minimises
// over it. That is all that a bend does.
type squares struct {
	origin         int
	weight, target polynomial
	l10, l20, l21  float64
	rest           float64
}

// add includes weight·(f0·a[0] + f1·a[1] + f2·a[2] - target)². It uses Givens
// rotations without square roots, which keep the digits that the normal
// equations lose on uneven positions and weights. Most of the time is spent
// here, so the three rotations are written out.
func (q *squares) add(f0, f1, f2, target, weight float64) {
	if f2 != 0 {
		keep, take := rotation(&q.weight[2], f2, weight)
		f0, q.l20 = f0-f2*q.l20, keep*q.l20+take*f0
		f1, q.l21 = f1-f2*q.l21, keep*q.l21+take*f1
		target, q.target[2], weight = target-f2*q.target[2], keep*q.target[2]+take*target, weight*keep
	}
	if f1 != 0 && weight != 0 {
		keep, take := rotation(&q.weight[1], f1, weight)
		f0, q.l10 = f0-f1*q.l10, keep*q.l10+take*f0
		target, q.target[1], weight = target-f1*q.target[1], keep*q.target[1]+take*target, weight*keep
	}
	if f0 != 0 && weight != 0 {
		keep, take := rotation(&q.weight[0], f0, weight)
		target, q.target[0], weight = target-f0*q.target[0], keep*q.target[0]+take*target, weight*keep
	}
	q.rest += weight * target * target
}

// rotation adds a row's weight to a term's, and returns the shares of the two in the new term.
func rotation(termWeight *float64, pivot, weight float64) (keep, take float64) {
	total := *termWeight + weight*pivot*pivot
	if total < negligibleWeight {
		return 1, 0
	}
	keep, *termWeight = *termWeight/total, total
	return keep, weight * pivot / total
}

// term returns the linear form in the i-th square.
func (q *squares) term(i int) (f0, f1, f2 float64) {
	switch i {
	case 0:
		return 1, 0, 0
	case 1:
		return q.l10, 1, 0
	}
	return q.l20, q.l21, 1
}

// summarise returns the squared error of one polynomial on the points that are
// its own if it runs from one origin to the next.
func (s *series) summarise(origin, next int) squares {
	q := squares{origin: origin}
	for i := s.firstPoint(origin); i < next+s.degree; i++ {
		linear, quadratic := s.basis(origin, i)
		q.add(1, linear, quadratic, s.y[i], s.w[i])
	}
	return q
}

// extend adds other to q, as the error of the same polynomial on more points.
func (s *series) extend(q, other *squares) { s.addTerms(q, other, s.degree+1) }

// attach adds to q the least error of other, a piece that joins q's at other's origin.
func (s *series) attach(q, other *squares) { s.addTerms(q, other, s.degree) }

func (s *series) addTerms(q, other *squares, count int) {
	q.rest += other.rest
	shift := s.shift(q.origin, other.origin)
	for i := range count {
		if other.weight[i] != 0 {
			f0, f1, f2 := shift.back(other.term(i))
			q.add(f0, f1, f2, other.target[i], other.weight[i])
		}
	}
}
