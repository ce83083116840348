package general

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/option"
)

const (
	// maxDrift is the relative residual past which the factor is rebuilt.
	maxDrift = 1024 * epsilon
	// maxRefinements allows for one bit gained a step.
	maxRefinements = 60
)

func errPrecision() error {
	return option.Errorf("the path cannot be followed in floating-point arithmetic: "+
		"X is too ill-conditioned (set %v), or the edge weights and penalties are too extreme", ridgeOption)
}

// system is the linear system of the active sets. Its matrix is the Gram matrix
// of the grouped design, which has one column, a sum of columns of X, for each.
type system struct {
	gram   *gram
	sets   []*set   // in the order of the factor's columns
	rows   []vector // X' times each grouped column
	factor *factor
	stale  bool // the factor is to be rebuilt, so updating it is pointless

	// The results of solve.
	solution []float64
	pull     vector // X'X times the solution, for every column of X

	scratch    []float64
	rebuilds   int
	refactored bool // for benchmarks: rebuild at every change instead of updating
}

func newSystem(g *gram) *system {
	return &system{gram: g, pull: newVector(g.p, g.precise), solution: make([]float64, g.p), scratch: make([]float64, g.p)}
}

// updating reports whether a change is to be applied to the factor.
func (s *system) updating() bool {
	s.stale = s.stale || s.refactored
	return !s.stale
}

func (s *system) add(f *set) {
	s.sets, s.rows = append(s.sets, f), append(s.rows, s.gram.sumRows(f.nodes))
	if s.updating() {
		s.stale = !s.addToFactor(len(s.sets) - 1)
	}
}

func (s *system) addToFactor(i int) bool {
	products := s.scratch[:i+1]
	for j := range products {
		products[j] = s.rows[i].sum(0, s.sets[j].nodes)
	}
	return s.factor.add(products)
}

func (s *system) remove(f *set) {
	i := slices.Index(s.sets, f)
	s.sets, s.rows = slices.Delete(s.sets, i, i+1), slices.Delete(s.rows, i, i+1)
	if s.updating() {
		s.factor.remove(i)
	}
}

// merge replaces the columns of kept and gone by their sum, which belongs to kept.
func (s *system) merge(kept, gone *set) {
	i, j := slices.Index(s.sets, kept), slices.Index(s.sets, gone)
	i, j = min(i, j), max(i, j)
	sum := newVector(s.gram.p, s.gram.precise)
	sum.addScaled(1, s.rows[i])
	sum.addScaled(1, s.rows[j])
	s.sets[j], s.rows[j] = kept, sum
	s.sets, s.rows = slices.Delete(s.sets, i, i+1), slices.Delete(s.rows, i, i+1)
	if s.updating() {
		s.factor.merge(i, j)
	}
}

func (s *system) rebuild(ctx context.Context) error {
	s.rebuilds++
	s.factor.size, s.stale = 0, false
	for i := range s.sets {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !s.addToFactor(i) {
			return errPrecision()
		}
	}
	return nil
}

// solve finds the solution and its pull for a right-hand side with one element
// a set. It rebuilds the factor if the residual shows that it has drifted.
func (s *system) solve(ctx context.Context, rhs vector) error {
	if !s.stale && s.attempt(rhs) {
		return nil
	}
	if err := s.rebuild(ctx); err != nil {
		return err
	}
	if !s.attempt(rhs) {
		return errPrecision()
	}
	return nil
}

// attempt solves with the factor as it is, and reports whether that was accurate.
func (s *system) attempt(rhs vector) bool {
	s.solution = s.solution[:len(s.sets)]
	clear(s.solution)
	s.pull.clear()
	size := s.correct(rhs)
	if !s.gram.precise {
		return s.withinDrift(rhs)
	}
	// Each correction shrinks by about the same ratio: stop once the next
	// would be lost in rounding.
	last := size
	for range maxRefinements {
		next := s.correct(rhs)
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
func (s *system) correct(rhs vector) float64 {
	correction := s.residual(rhs)
	s.factor.solve(correction)
	floats.Add(s.solution, correction)
	s.pull.addCombination(correction, s.rows)
	return s.size(correction)
}

func (s *system) residual(rhs vector) []float64 {
	residual := s.scratch[:len(s.sets)]
	for i, f := range s.sets {
		residual[i] = -s.pull.sum(-rhs.hi[i], f.nodes)
		if rhs.lo != nil {
			residual[i] += rhs.lo[i]
		}
	}
	return residual
}

// size returns the largest contribution of a set to X times coefficients.
func (s *system) size(coefficients []float64) float64 {
	size := 0.0
	for i, f := range s.sets {
		size = max(size, f.length*math.Abs(coefficients[i]))
	}
	return size
}

// withinDrift compares the residual with what rounding alone would leave.
func (s *system) withinDrift(rhs vector) bool {
	total := 0.0
	for i, f := range s.sets {
		total += f.length * math.Sqrt(float64(len(f.nodes))) * math.Abs(s.solution[i])
	}
	for i, r := range s.residual(rhs) {
		f := s.sets[i]
		if !(math.Abs(r) <= maxDrift*total*f.length*math.Sqrt(float64(len(f.nodes)))) {
			return false
		}
	}
	return true
}
