package general

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// A tableau does not repay its overhead for fewer columns than this.
	leastSweptColumns = 128
	// An event costs a tableau the same for any number of groups. It beats the factor
	// from one group in this many columns, and is dropped at half of that.
	columnsPerSweptGroup = 8
	// Sweeping this many groups costs about as much as one solve with the factor.
	sweepsPerSolve = 64
	// Every equation is checked once in this many solves, and a few at each.
	auditEvery, spotChecks = 128, 2
	// The result is computed afresh once it has shrunk so much, as its rounding has not.
	mostShrinkage = 32
	// A tableau gathers about this many times the rounding of one solve.
	sweepNoise = 16
	// Columns of very different lengths would confine its errors to a few equations.
	mostSweptLengthRatio = 100
)

// sweeper runs a [tableau] in place of a gramSystem's factor while that is faster.
// An explicit inverse is less accurate than a factor, so its residuals are held to
// the factor's limit, and at the first excess the factor takes over for good.
type sweeper struct {
	tableau *tableau // nil while the factor serves
	barred  bool
	waited  int // solves that a tableau would have made faster

	sinceAudit int
	largest    float64 // the greatest effect of a slope since then
	spot       int     // the last node checked
	work       []float64
}

func (g *gram) suitsSweeping() bool {
	return !g.precise && floats.Max(g.lengths) <= mostSweptLengthRatio*floats.Min(g.lengths)
}

// solveBySweeping reports whether a tableau has given the solution and the pulls.
func (s *gramSystem) solveBySweeping(ctx context.Context) bool {
	p, share := s.gram.p, len(s.groups)*columnsPerSweptGroup
	if s.barred || s.tableau == nil && share < p || 2*share < p {
		s.tableau, s.waited = nil, 0
		return false
	}
	if s.tableau == nil {
		if s.waited++; s.waited*sweepsPerSolve <= len(s.groups) {
			return false
		}
		s.tableau, s.sinceAudit, s.work = newTableau(s.gram), auditEvery, resize(s.work, p)
		for _, f := range s.groups {
			if ctx.Err() != nil {
				s.tableau = nil
				return false
			}
			s.tableau.add(f)
		}
	}
	if !s.sweptAccurately() {
		s.tableau, s.barred = nil, true
	}
	return !s.barred
}

func (s *gramSystem) sweptAccurately() bool {
	s.solution = s.solution[:len(s.groups)]
	if s.sinceAudit++; s.sinceAudit <= auditEvery {
		s.tableau.count(s.groups, false)
		s.tableau.read(s.groups, s.solution, s.pulls.hi)
		if size := largestEffect(s.groups, s.solution); mostShrinkage*size >= s.largest {
			s.largest = max(s.largest, size)
			return s.checkPulls(spotChecks)
		}
	}
	s.tableau.count(s.groups, true)
	s.tableau.read(s.groups, s.solution, s.pulls.hi)
	s.sinceAudit, s.largest = 0, largestEffect(s.groups, s.solution)
	return s.checkPulls(s.gram.p)
}

// checkPulls compares the pulls on the next few nodes with X'X times the slopes.
func (s *gramSystem) checkPulls(count int) bool {
	clear(s.work)
	for i, f := range s.groups {
		for _, k := range f.nodes {
			s.work[k] = s.solution[i]
		}
	}
	limit := maxDrift * totalEffect(s.groups, s.solution)
	for range count {
		s.spot = (s.spot + 1) % s.gram.p
		if !(math.Abs(vector.Dot(s.work, s.gram.rows[s.spot].hi)-s.pulls.hi[s.spot]) <= limit*s.gram.lengths[s.spot]) {
			return false
		}
	}
	return true
}
