package trend

import "math"

// A violation is a place where a bend of this sign would lower the objective.
type violation struct {
	origin       int
	sign, excess float64
}

// violations returns the worst of each run of places at which the dual solution
// exceeds the price, from the last to the first. With none, the fit is optimal.
// If doubtful is set, it returns every place where rounding leaves that open.
//
// The dual at an origin is the sum of the later residuals times the leading
// term about it. Summed along the whole series it would drown in rounding, so
// it starts afresh at each bend.
func (sp *spline) violations(price float64, doubtful bool) (found []violation) {
	k := sp.degree
	for j := len(sp.pieces) - 1; j >= 0; j-- {
		next, nextSign := sp.after(j)
		sums, doubt := sp.momentsAfter(j)
		above, below, runSign := price*(nextSign-1), price*(-nextSign-1), 0.0
		for origin := next - 1; origin > sp.pieces[j].origin; origin-- {
			i := origin + k
			sp.stepBack(&sums, origin, sp.w[i]*(sp.y[i]-sp.values[i]))
			sp.stepBack(&doubt, origin, sp.w[i]*rounding)
			v := violation{origin, 1, above + sums[k]}
			if below-sums[k] > v.excess {
				v.sign, v.excess = -1, below-sums[k]
			}
			switch {
			case doubtful && v.excess > -doubt[k]:
				found = append(found, v)
			case v.excess <= doubt[k]:
				v.sign = 0
			case v.sign != runSign:
				found = append(found, v)
			case v.excess > found[len(found)-1].excess:
				found[len(found)-1] = v
			}
			runSign = v.sign
		}
	}
	return found
}

// momentsAfter returns the sums of the residuals after the j-th piece times each
// term but the leading one, and their rounding errors. They are the gradient of
// the onward cost.
func (sp *spline) momentsAfter(j int) (sums, doubt polynomial) {
	if j+1 == len(sp.pieces) {
		return sums, doubt
	}
	p := &sp.pieces[j+1]
	for i := range sp.degree {
		f0, f1, _ := p.onward.term(i)
		fitted, weight := f0*p.coefficients[0]+f1*p.coefficients[1], p.onward.weight[i]
		sums[i] -= p.pull[i]
		for m, f := range [...]float64{f0, f1} {
			sums[m] += weight * f * (p.onward.target[i] - fitted)
			doubt[m] += weight * math.Abs(f*fitted) * rounding
		}
	}
	return sums, doubt
}

// stepBack moves sums of residuals times terms from origin+1 to origin, and
// includes the residual of the point that this brings in.
func (s *series) stepBack(sums *polynomial, origin int, residual float64) {
	x := s.x[origin:]
	sums[0] += residual
	if s.degree == 2 {
		sums[1] += residual * (x[2] - x[1])
		sums[2] += sums[1] * (x[2] - x[0])
	}
	if s.degree > 0 {
		sums[1] += sums[0] * (x[1] - x[0])
	}
}

// plainBends guesses the bends of a spline that has none yet: those that the
// penalty could not flatten if each stood alone. It saves rounds at a small price.
func (sp *spline) plainBends(price float64) (found []violation) {
	if len(sp.pieces) > 1 {
		return nil
	}
	for origin := sp.lastOrigin() - 1; origin > 0; origin-- {
		// The bend is a divided difference of these points, times their span.
		x := sp.x[origin-1 : origin+sp.degree+1]
		var bend, give float64
		for i := range x {
			product := 1.0
			for m := range x {
				if m != i {
					product *= x[i] - x[m]
				}
			}
			factor := (x[len(x)-1] - x[0]) / product
			bend += factor * sp.y[origin-1+i]
			give += factor * factor / sp.w[origin-1+i]
		}
		if math.Abs(bend) > price*give {
			found = append(found, violation{origin: origin, sign: math.Copysign(1, bend)})
		}
	}
	return found
}
