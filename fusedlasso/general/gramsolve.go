package general

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

// maxDrift is the relative residual past which the factor is rebuilt.
const maxDrift = 1024 * epsilon

// solve rebuilds the factor if the residual shows that it has drifted.
func (s *gramSystem) solve(ctx context.Context, withResponse bool) error {
	if swept := !withResponse && s.solveBySweeping(ctx); !swept && (s.stale && s.tableau == nil || !s.attempt(withResponse)) {
		if err := s.rebuild(ctx); err != nil {
			return err
		}
		if !s.attempt(withResponse) {
			return errPrecision()
		}
	}
	for i, f := range s.groups {
		f.slope = s.solution[i]
	}
	if s.gram.precise {
		floats.Add(s.pulls.hi, s.pulls.lo)
	}
	return nil
}

// attempt solves with the factor as it is, and reports whether that was accurate.
func (s *gramSystem) attempt(withResponse bool) bool {
	s.solution = s.solution[:len(s.groups)]
	clear(s.solution)
	s.pulls.clear()
	if withResponse {
		s.pulls.addScaled(-1, s.gram.xty)
	}
	size := s.correct()
	if !s.gram.precise {
		if s.stale { // the tableau has served in its place, and is coarser
			s.correct()
		}
		return s.withinDrift()
	}
	// Each correction shrinks by about the same ratio: stop once the next
	// would be lost in rounding.
	last := size
	for range maxRefinements {
		next := s.correct()
		if next == 0 || next/last*next <= epsilon*size {
			return true
		}
		if !(next < last/2) {
			return false
		}
		last = next
	}
	return false
}

// correct is a step of iterative refinement, and returns its size. The pull is
// updated by the correction, not computed from the rounded solution, so it is
// accurate even where large coefficients cancel.
func (s *gramSystem) correct() float64 {
	correction := s.residual()
	if s.stale {
		s.tableau.solve(s.groups, correction)
	} else {
		s.factor.solve(correction)
	}
	floats.Add(s.solution, correction)
	share(s.gram.p, len(correction)*(len(s.pulls.hi)+2*len(s.pulls.lo)), func(from, to int) {
		if !s.gram.precise {
			vector.AddCombination(s.pulls.hi[from:to], correction, s.hi, from)
			return
		}
		for i, scale := range correction {
			s.pulls.slice(from, to).addScaled(scale, s.row(i).slice(from, to))
		}
	})
	return largestEffect(s.groups, correction)
}

func (s *gramSystem) residual() []float64 {
	residual := s.scratch[:len(s.groups)]
	for i, f := range s.groups {
		residual[i] = -s.pulls.sum(-f.drive, f.nodes)
	}
	return residual
}

// withinDrift compares the residual with what rounding alone would leave.
func (s *gramSystem) withinDrift() bool {
	total := totalEffect(s.groups, s.solution)
	for i, r := range s.residual() {
		if f := s.groups[i]; !(math.Abs(r) <= maxDrift*(total*f.span()+math.Abs(f.drive))) {
			return false
		}
	}
	return true
}
