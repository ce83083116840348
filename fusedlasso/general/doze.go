package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// A watch is not worth its cost for fewer groups than this.
	leastWatched = 96
	// Larger groups are nearly always close to a split, and do not sleep.
	largestSleeper = 128
	// This many times the root of the number of groups stay awake, which balances
	// the cost of an event against that of waking everything.
	awakePerRoot = 2
	// wakeEarly keeps a safe time clear of its own rounding.
	wakeEarly = 0.999
	// A slack within this many times its noise is watched.
	clearOfNoise = 16
	// Active groups sleep only if their levels follow from the misfit to this
	// relative error, since a stored path will compute them so.
	outlineError = 1e-11
)

// A profile says how a group answers to the misfit. Its lengths are in the
// inverse of the metric, so that times the leeway they bound a rate.
type profile struct {
	changed  int       // see group
	response []float64 // the level falls by the product of this with a change in the misfit
	length   float64   // of response
	spread   float64   // the same bound for the outflow of any part of the group
}

// A gapProfile has the length of the difference of two neighbours' responses.
type gapProfile struct {
	changed int // 1 more than the later of theirs
	length  float64
}

// doze starts a watch, if one would help. Every slope and push must be up to date.
func (t *tracker) doze(next candidate) {
	w := &t.watch
	if w.system == nil || w.open || len(t.groups) < leastWatched || next.kind == 0 {
		return
	}
	w.levelScale, w.slopeScale = t.activeScales()
	active := !w.keepActive && w.system.byRow.canResolve() && t.levelsFollowMisfit()
	if !active && (t.changes < w.resume || len(t.groups)-len(w.system.groups) < leastWatched) {
		w.levelScale, w.slopeScale = 0, 0
		return
	}
	w.begin(t)
	times := t.safeTimes(active)
	w.horizon = max(2*next.step, lowQuantile(times, int(awakePerRoot*math.Sqrt(float64(len(t.groups))))))

	groupTimes, edgeTimes := times[:len(t.groups)], times[len(t.groups):]
	for i, f := range t.groups {
		f.asleep = groupTimes[i] >= w.horizon
	}
	awake := t.edges[:0]
	for i, e := range t.edges {
		if t.listed[e] = !(edgeTimes[i] >= w.horizon); t.listed[e] {
			above, below := t.sides(e)
			above.asleep, below.asleep, awake = false, false, append(awake, e)
		}
	}
	t.edges, t.groups = awake, slices.DeleteFunc(t.groups, func(f *group) bool {
		if f.asleep {
			w.sleepers = append(w.sleepers, f)
		}
		return f.asleep
	})
	w.activeAsleep = active
}

func (w *watch) begin(t *tracker) {
	s := w.system
	if len(w.gaps) < len(t.sign) {
		w.gaps = make([]gapProfile, len(t.sign))
	}
	w.pushes, w.detour = resize(w.pushes, len(t.groupOf)), resize(w.detour, s.rows)
	clear(w.detour)
	w.motion, w.share = append(w.motion[:0], s.motion[:s.rows]...), cmp.Or(w.share, firstLeeway)
	weighted := slices.Clone(w.motion)
	for i, m := range s.metric {
		weighted[i] *= math.Sqrt(m)
	}
	w.leeway, w.elapsed, w.opened = w.share*norm(weighted), 0, t.changes
	w.open, s.sparing = true, true
}

// levelsFollowMisfit compares the carried levels with those that the misfit gives.
func (t *tracker) levelsFollowMisfit() bool {
	s := t.watch.system
	return !slices.ContainsFunc(s.groups, func(f *group) bool {
		level := s.byRow.balance(f, -(t.lambda1*f.sign*f.l1 + t.lambda2*f.boundary), s.misfit)
		return !(math.Abs(level-f.level)*f.length <= outlineError*t.watch.levelScale)
	})
}

// safeTimes returns how long each group, and then each edge, may sleep.
func (t *tracker) safeTimes(active bool) []float64 {
	w := &t.watch
	canSleep := func(f *group) bool {
		return len(f.nodes) <= largestSleeper && (!f.active || active && w.system.byRow.holds(f))
	}
	w.times = w.times[:0]
	for _, f := range t.groups {
		time := 0.0
		if canSleep(f) {
			time = t.groupSafeTime(f)
		}
		w.times = append(w.times, time)
	}
	for _, e := range t.edges {
		time := 0.0
		if above, below := t.sides(e); !canMeet(above, below) {
			time = math.Inf(1)
		} else if canSleep(above) && canSleep(below) {
			gap := &w.gaps[e]
			if changed := 1 + max(above.changed, below.changed); gap.changed != changed {
				*gap = gapProfile{changed, w.distance(above.profile.response, 1, below.profile.response)}
			}
			time = gapBetween(above, below).safeTime(gap.length * w.leeway)
		}
		w.times = append(w.times, time)
	}
	return w.times
}

func (t *tracker) groupSafeTime(f *group) float64 {
	if f.profile == nil || f.profile.changed != f.changed {
		f.profile = t.newProfile(f)
	}
	time, doubt := math.Inf(1), f.profile.length*t.watch.leeway
	if !f.active {
		time = min(t.room(f, 1).safeTime(doubt), t.room(f, -1).safeTime(doubt))
	} else if f.sign != 0 {
		time = f.distanceFromZero().safeTime(doubt)
	}
	if len(f.nodes) > 1 && time > 0 {
		time = min(time, wakeEarly*t.cuts.safeTime(t, f, f.profile.spread*t.watch.leeway))
	}
	return time
}

// safeTime returns how long the slack lasts if its slope may be off by doubt.
func (s slack) safeTime(doubt float64) float64 {
	value, rate := s.value-clearOfNoise*s.valueNoise, doubt+s.slopeNoise-s.slope
	switch {
	case value > 0 && rate > 0:
		return wakeEarly * value / rate
	case value > 0 && rate <= 0:
		return math.Inf(1)
	}
	return 0
}

func (t *tracker) newProfile(f *group) *profile {
	w, s := &t.watch, t.watch.system
	stiffness := f.l1
	if f.active {
		stiffness = s.ridge * f.size()
	}
	p := &profile{changed: f.changed, response: make([]float64, s.rows)}
	for _, k := range f.nodes {
		vector.AddScaled(p.response, 1/stiffness, s.columns[k])
	}
	p.length = w.distance(p.response, 0, p.response)
	if len(f.nodes) > 1 {
		for _, k := range f.nodes { // a part and the rest have opposite outflows, so half will do
			p.spread += w.distance(s.columns[k], t.stiffness(f, k), p.response) / 2
		}
	}
	return p
}

// distance returns the length of a - scale*b in the inverse of the metric.
func (w *watch) distance(a []float64, scale float64, b []float64) float64 {
	sum, metric := 0.0, w.system.metric
	a, b = a[:len(metric)], b[:len(metric)]
	for i, m := range metric {
		d := a[i] - scale*b[i]
		sum += d * (d / m)
	}
	return math.Sqrt(sum)
}

// lowQuantile returns a bound below which about count of the positive times lie.
func lowQuantile(times []float64, count int) float64 {
	const shift = 51 // leaves two bins for each power of 2
	var bins [1 << (63 - shift)]int32
	for _, time := range times {
		if time > 0 {
			bins[math.Float64bits(time)>>shift]++
		}
	}
	for bin, n := range bins {
		if count -= int(n); count < 0 {
			return math.Float64frombits(uint64(bin) << shift)
		}
	}
	return math.Inf(1)
}
