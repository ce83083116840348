package general

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

// A form is a way to solve the equations of a wideSystem, which are
//
//	motion = Σ column * slope,   column'motion + ridge * size * slope = drive.
//
// The group form eliminates the motion, and has an equation for each group. The
// row form eliminates the slopes, and has one for each row.
type form interface {
	rebuild(ctx context.Context) (ok bool, err error)
	// These are called while the system lists the groups, and report success.
	add(f *group) bool
	remove(f *group) bool
	merge(f, g *group) bool
	// attempt solves with the factor as it is, and reports whether that was accurate.
	attempt(withResponse bool) bool
}

// wideSystem is the [system] of data with more columns than rows. Its solves are
// refined on both equations, which is as accurate as an orthogonal factorisation
// and needs no extra precision.
type wideSystem struct {
	*wide
	groups []*group // the active ones, but for the covariates
	sums   [][]float64
	free   []*group // the covariates

	form    form
	byGroup groupForm
	byRow   rowForm
	stale   bool // the form's factor is to be rebuilt

	misfit []float64 // X b - y; after the rows, minus the covariates' coefficients
	motion []float64 // its slope

	solution                []float64
	slopeError, motionError float64 // as the last refinement estimates them

	solves   int
	pulls    []float64
	allPulls int  // the last solve for which every pull was computed
	sparing  bool // most groups are asleep, so pulls are computed for one at a time
}

func (w *wide) newSystem() system {
	s := &wideSystem{
		wide: w, free: make([]*group, len(w.covariates)), pulls: make([]float64, len(w.columns)),
		misfit: make([]float64, len(w.y)), motion: make([]float64, len(w.y)), stale: true,
	}
	s.byGroup.wideSystem, s.byRow.wideSystem, s.form = s, s, &s.byGroup
	return s
}

// The row form needs clearly more groups than rows to be well conditioned. The
// limits differ so that the forms do not alternate.
func (w *wide) leastForRowForm() int  { return w.rows*3/2 + 4 }
func (w *wide) mostForGroupForm() int { return w.rows*2 + 8 }

func (s *wideSystem) fill(groups []*group) {
	for _, f := range groups {
		s.add(f)
	}
}

func (s *wideSystem) add(f *group) {
	if place, ok := s.covariate(int(f.nodes[0])); ok {
		s.free[place] = f
		return
	}
	f.slot, f.counted = len(s.groups), 0
	s.groups, s.sums = append(s.groups, f), append(s.sums, s.sumColumns(f.nodes))
	s.stale = s.stale || !s.form.add(f)
}

func (s *wideSystem) remove(f *group) {
	s.stale = s.stale || !s.form.remove(f)
	s.vacate(f.slot)
}

func (s *wideSystem) merge(kept, gone *group) {
	s.stale = s.stale || !s.form.merge(kept, gone)
	sum := s.sums[kept.slot]
	if len(kept.nodes) == 1 { // that column belongs to X
		sum = slices.Clone(sum)
	}
	vector.AddScaled(sum, 1, s.sums[gone.slot])
	i, j := min(kept.slot, gone.slot), max(kept.slot, gone.slot)
	s.groups[j], s.sums[j], kept.slot, kept.counted = kept, sum, j, 0
	s.vacate(i)
}

// vacate takes a slot out of the lists. Only the group form needs their order.
func (s *wideSystem) vacate(i int) {
	if last := len(s.groups) - 1; s.form == &s.byRow && i < last {
		s.groups[i], s.sums[i] = s.groups[last], s.sums[last]
		s.groups[i].slot, i = i, last
	}
	s.groups, s.sums = slices.Delete(s.groups, i, i+1), slices.Delete(s.sums, i, i+1)
	for ; i < len(s.groups); i++ {
		s.groups[i].slot = i
	}
}

func (s *wideSystem) solve(ctx context.Context, withResponse bool) error {
	if k := len(s.groups); k > s.mostForGroupForm() && s.form != &s.byRow {
		s.form, s.stale = &s.byRow, true
	} else if k < s.leastForRowForm() && s.form != &s.byGroup {
		s.form, s.stale = &s.byGroup, true
	}
	s.solves++
	s.solution = resize(s.solution, len(s.groups))
	if s.stale || !s.form.attempt(withResponse) {
		if ok, err := s.form.rebuild(ctx); err != nil {
			return err
		} else if !ok || !s.form.attempt(withResponse) {
			return errPrecision()
		}
		s.stale = false
	}
	for i, f := range s.groups {
		f.slope = s.solution[i]
	}
	s.moveCovariates()
	if withResponse {
		copy(s.misfit, s.motion)
	}
	return nil
}

// converged reports whether a residual, relative to its terms, is only rounding.
// That is usually slight, but the errors of many equal terms do not cancel.
func (s *wideSystem) converged(residual, last float64) bool {
	const slight = 8 * epsilon
	return residual <= slight || residual > last/2 && residual <= maxDrift+float64(len(s.groups))*epsilon
}

func resize(values []float64, n int) []float64 { return slices.Grow(values[:0], n)[:n] }

func (s *wideSystem) moveCovariates() {
	for j, f := range s.free {
		f.slope = -s.motion[s.rows+j]
	}
}

func (s *wideSystem) pull(f *group) []float64 {
	switch {
	case s.allPulls == s.solves || f.pulled == s.solves:
	case s.sparing:
		s.correlate(s.pulls, f.nodes, s.motion)
	default:
		s.correlateAll(s.pulls, s.motion)
		s.allPulls = s.solves
	}
	f.pulled = s.solves
	return s.pulls
}

// noise allows for several times the errors that refinement has estimated. That of
// the slopes lies where only the ridge holds them, and can be large. It does no
// harm to take it for real, unless that makes a cycle, whereas a gap that is
// thought to stand still would close unnoticed.
func (s *wideSystem) noise(largest float64, cycled bool) (slopes, pull float64) {
	const allowance = 8 / minTolerance
	if cycled {
		largest += allowance * s.slopeError
	}
	return largest, norm(s.motion[:s.rows]) + allowance*s.motionError
}

func (s *wideSystem) advance(step float64) { vector.AddScaled(s.misfit, step, s.motion) }

func (s *wideSystem) rss(*tracker, float64) [3]float64 {
	misfit, motion := s.misfit[:s.rows], s.motion[:s.rows]
	return [3]float64{vector.Dot(misfit, misfit), 2 * vector.Dot(misfit, motion), vector.Dot(motion, motion)}
}

func (s *wideSystem) gradient(beta []float64) []float64 {
	misfit, gradient := make([]float64, len(s.y)), make([]float64, len(beta))
	vector.AddCombination(misfit, beta, s.columns, 0)
	floats.Sub(misfit, s.y)
	s.correlateAll(gradient, misfit)
	vector.AddScaled(gradient, s.ridge, beta)
	for j, k := range s.covariates {
		gradient[k] = s.lengths[k] * s.lengths[k] * (beta[k] + misfit[s.rows+j])
	}
	return gradient
}
