package general

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// maxDrift is the relative residual past which the factor is rebuilt.
	maxDrift = 1024 * epsilon
	// The rider is solved for afresh this often, so that its rounding stays that of
	// one solve; and always in a system too small for the saving to matter.
	riderSolves, leastRiddenSize = 32, 64
	// Extending the rider reads a column of the factor, which is slow. Past this
	// many a whole solve is faster.
	maxRides = 4
)

// solve rebuilds the factor if the residual shows that it has drifted.
func (s *gramSystem) solve(ctx context.Context, withResponse bool) error {
	if s.stale || !s.attempt(withResponse) {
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
	s.solveTransposed(correction)
	s.factor.solveUpper(correction)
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

// solveTransposed is the factor's, from the rider as far as that stands for b.
func (s *gramSystem) solveTransposed(b []float64) {
	same := 0
	for same < len(s.ridden) && s.ridden[same] == b[same] {
		same++
	}
	s.solves++
	if len(b)-same > maxRides || len(b) < leastRiddenSize || s.solves%riderSolves == 0 || s.gram.precise || floats.Norm(b, 1) == 0 {
		s.ridden = append(s.ridden[:0], b...)
		s.factor.solveTransposed(b)
		copy(s.factor.rider, b)
		return
	}
	s.ridden = s.ridden[:same]
	for _, rhs := range b[same:] {
		s.ride(rhs)
	}
	copy(b, s.factor.rider)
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
	total := 0.0
	for i, f := range s.groups {
		total += f.span() * math.Abs(s.solution[i])
	}
	for i, r := range s.residual() {
		if f := s.groups[i]; !(math.Abs(r) <= maxDrift*(total*f.span()+math.Abs(f.drive))) {
			return false
		}
	}
	return true
}
