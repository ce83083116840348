package general

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// gramSystem is the [system] of data with at least as many rows as columns.
type gramSystem struct {
	gram   *gram
	groups []*group    // in the order of the factor's columns
	hi, lo [][]float64 // X' times each grouped column
	factor *factor
	stale  bool // the factor is to be rebuilt, so updating it is pointless

	sweeper

	// The results of solve.
	solution []float64
	pulls    extended

	scratch    []float64
	rebuilds   int
	refactored bool // for benchmarks: rebuild at every change instead of updating
}

func (g *gram) newSystem() system {
	return &gramSystem{
		gram: g, factor: newFactor(g.p), pulls: newExtended(g.p, g.precise),
		solution: make([]float64, g.p), scratch: make([]float64, g.p),
		sweeper: sweeper{barred: g.p < leastSweptColumns || !g.suitsSweeping()},
	}
}

func (s *gramSystem) row(i int) extended { return extended{s.hi[i], s.lo[i]} }

func (s *gramSystem) appendRow(f *group) {
	row := s.gram.sumRows(f.nodes)
	s.groups, s.hi, s.lo = append(s.groups, f), append(s.hi, row.hi), append(s.lo, row.lo)
}

func (s *gramSystem) deleteRow(i int) {
	s.groups, s.hi, s.lo = slices.Delete(s.groups, i, i+1), slices.Delete(s.hi, i, i+1), slices.Delete(s.lo, i, i+1)
}

// updating reports whether a change is to be applied to the factor.
func (s *gramSystem) updating() bool {
	s.stale = s.stale || s.refactored || s.tableau != nil
	return !s.stale
}

func (s *gramSystem) fill(groups []*group) {
	s.factor.copyFrom(s.gram.factor)
	for _, f := range groups {
		s.appendRow(f)
	}
}

func (s *gramSystem) add(f *group) {
	if s.tableau != nil {
		s.tableau.add(f)
	}
	s.appendRow(f)
	if last := len(s.groups) - 1; s.updating() {
		products := s.scratch[:last+1]
		s.multiply(products, last, s.groups)
		s.stale = !s.factor.add(products)
	}
}

// multiply writes the products of grouped column i with those of some groups.
func (s *gramSystem) multiply(products []float64, i int, groups []*group) {
	row := s.row(i)
	for j, f := range groups {
		products[j] = row.sum(0, f.nodes)
	}
}

func (s *gramSystem) remove(f *group) {
	if s.tableau != nil {
		s.tableau.merge(nil, f)
	}
	i := slices.Index(s.groups, f)
	if s.updating() {
		s.factor.remove(i)
	}
	s.deleteRow(i)
}

func (s *gramSystem) merge(kept, gone *group) {
	if s.tableau != nil {
		s.tableau.merge(kept, gone)
	}
	i, j := slices.Index(s.groups, kept), slices.Index(s.groups, gone)
	sum := s.row(i)
	if len(kept.nodes) == 1 { // that row belongs to X'X
		sum = extended{slices.Clone(sum.hi), slices.Clone(sum.lo)}
	}
	sum.addScaled(1, s.row(j))
	i, j = min(i, j), max(i, j)
	s.groups[j], s.hi[j], s.lo[j] = kept, sum.hi, sum.lo
	if s.updating() {
		s.factor.merge(i, j)
	}
	s.deleteRow(i)
}

func (s *gramSystem) rebuild(ctx context.Context) error {
	s.rebuilds++
	s.factor.size, s.stale = len(s.groups), false
	for i := range s.groups {
		s.multiply(s.factor.row(i)[i:], i, s.groups[i:])
	}
	ok, err := s.factor.decompose(ctx)
	if !ok && err == nil {
		return errPrecision()
	}
	return err
}

func (s *gramSystem) pull(*group) []float64 { return s.pulls.hi }

func (s *gramSystem) noise(largest float64, _ bool) (slopes, pull float64) {
	if s.gram.precise {
		return largest, largest * math.Sqrt(epsilon)
	}
	if s.tableau != nil {
		largest *= sweepNoise
	}
	return largest, largest
}

func (s *gramSystem) advance(float64) {}

// At an optimum the loss's gradient is minus the penalties', which gives the
// residual sum of squares without the data.
func (s *gramSystem) rss(t *tracker, last float64) [3]float64 {
	rss := [3]float64{last}
	for _, f := range s.groups {
		ridge := f.size() * s.gram.ridges[f.nodes[0]]
		rss[1] -= 2 * f.slope * (t.lambda1*f.sign*f.l1 + ridge*f.level + t.lambda2*f.boundary)
		rss[2] -= f.slope * (ridge*f.slope - f.drive)
	}
	return rss
}

func (s *gramSystem) gradient(beta []float64) []float64 {
	gradient := make([]float64, len(beta))
	s.gram.multiply(gradient, beta)
	floats.Sub(gradient, s.gram.xty.hi)
	return gradient
}
