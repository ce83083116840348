package general

import (
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// The width of a leeway is a share of the length of the motion. It adapts within
	// these limits, which matter only to speed.
	leastShare, firstShare, mostShare = 1.0 / 1024, 1.0 / 16, 1.0
	// A leeway is used only if the levels follow from the misfit to this relative
	// error, since an outline will compute them so.
	outlineError = 1e-11
)

// A leeway lets a [watch] outlast knots where there are far more groups than rows.
//
// Every slack is then linear in the misfit, which one event hardly turns. While
// its motion stays within a width of what it was, each slack falls at a bounded
// rate: the old one, plus the width times the length of the slack's gradient.
// The motion is measured in the metric of the rows, and gradients in its inverse.
type leeway struct {
	system *wideSystem
	inUse  bool

	motion       []float64 // as it was when the watch began
	detour       []float64 // how far the misfit is from where that would have led
	width, share float64

	spreads []float64    // by node: the length of the gradient of its outflow
	gaps    []gapProfile // by edge
	work    []float64
}

// A profile says how a group answers to the misfit.
type profile struct {
	changed  int       // see group
	response []float64 // minus the gradient of the level
	length   float64   // of response
	spread   float64   // the sum of its nodes' spreads
}

// A gapProfile has the length of the difference of two neighbours' responses.
type gapProfile struct {
	changed int // 1 more than the later of theirs
	length  float64
}

// begin puts the leeway in use, and reports whether the system allows that.
func (l *leeway) begin(t *tracker, levelScale float64) bool {
	s := l.system
	if !s.byRow.canResolve() || slices.ContainsFunc(s.groups, func(f *group) bool {
		level := s.byRow.balance(f, -(t.lambda1*f.sign*f.l1 + t.lambda2*f.boundary), s.misfit)
		return !(math.Abs(level-f.level)*f.length <= outlineError*levelScale)
	}) {
		return false
	}
	if len(l.gaps) < len(t.sign) {
		l.gaps = make([]gapProfile, len(t.sign))
	}
	l.spreads, l.work = resize(l.spreads, len(s.columns)), resize(l.work, max(len(s.columns), s.rows))
	l.motion, l.detour = make([]float64, s.rows), make([]float64, s.rows)
	l.width = l.share * l.turned()
	copy(l.motion, s.motion)
	l.inUse, s.sparing = true, true
	return true
}

func (l *leeway) end() { l.inUse, l.system.sparing = false, false }

func (l *leeway) narrow() { l.share = max(0.8*l.share, leastShare) }

// turned returns how far the motion is from what it was.
func (l *leeway) turned() float64 {
	change := l.work[:len(l.motion)]
	for i, was := range l.motion {
		change[i] = (l.system.motion[i] - was) / l.system.perLength[i]
	}
	return norm(change)
}

func (l *leeway) advance(step float64) {
	for i, was := range l.motion {
		l.detour[i] += step * (l.system.motion[i] - was)
	}
}

// resolve finds the slopes of the groups that are awake, and reports whether the
// others may sleep on.
func (l *leeway) resolve(awake []*group) bool {
	if !l.system.byRow.canResolve() {
		return false
	}
	if l.system.byRow.resolve(awake); l.turned() <= l.width {
		return true
	}
	l.share = min(2*l.share, mostShare)
	return false
}

// catchUp adds the detour to a group that has been moved along its old slope.
func (l *leeway) catchUp(t *tracker, f *group) {
	s, rise := l.system, -vector.Dot(l.detour, f.profile.response)
	f.level, f.stale = f.level+rise, true
	if len(f.nodes) > 1 {
		s.correlate(l.work, f.nodes, l.detour)
		for _, k := range f.nodes {
			t.flows[k].amount -= l.work[k] + l.stiffness(f, k)*rise
		}
	}
	if f.active {
		f.slope = f.drive/(s.ridge*f.size()) - vector.Dot(f.profile.response, s.motion)
	}
}

// stiffness is how much of the pull on a node a change in its group's level takes up.
func (l *leeway) stiffness(f *group, k int32) float64 {
	if f.active {
		return l.system.ridge
	}
	return l.system.l1[k]
}

// profile returns that of f, having brought it and the nodes' spreads up to date.
func (l *leeway) profile(f *group) *profile {
	if f.profile != nil && f.profile.changed == f.changed {
		return f.profile
	}
	s, stiffness := l.system, f.l1
	if f.active {
		stiffness = s.ridge * f.size()
	}
	p := &profile{changed: f.changed, response: make([]float64, s.rows)}
	for _, k := range f.nodes {
		vector.AddScaled(p.response, 1/stiffness, s.columns[k])
	}
	p.length, f.profile = l.distance(p.response, 0, p.response), p
	if len(f.nodes) > 1 {
		for _, k := range f.nodes {
			l.spreads[k] = l.distance(s.columns[k], l.stiffness(f, k), p.response)
			p.spread += l.spreads[k]
		}
	}
	return p
}

// gapDoubt returns how far the slope of the gap across an edge may change.
func (l *leeway) gapDoubt(edge int32, above, below *group) float64 {
	gap := &l.gaps[edge]
	if changed := 1 + max(above.changed, below.changed); gap.changed != changed {
		*gap = gapProfile{changed, l.distance(l.profile(above).response, 1, l.profile(below).response)}
	}
	return gap.length * l.width
}

// distance returns the length of a - scale*b as a gradient.
func (l *leeway) distance(a []float64, scale float64, b []float64) float64 {
	perLength := l.system.perLength
	a, b, difference := a[:len(perLength)], b[:len(perLength)], l.work[:len(perLength)]
	for i, per := range perLength {
		difference[i] = (a[i] - scale*b[i]) * per
	}
	return norm(difference)
}
