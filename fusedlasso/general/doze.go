package general

import (
	"math"
	"slices"
)

const (
	// A watch is not worth its cost for fewer groups than this. Nor is one that a
	// knot would end, until this many events have passed without a knot.
	leastWatched, leastCalm = 64, 2
	// This many times the root of the number of groups stay awake, which balances
	// the cost of an event against that of waking everything.
	awakePerRoot = 1.5
	// wakeEarly keeps a safe time clear of its own rounding.
	wakeEarly = 0.999
	// A slack within this many times its noise stays awake.
	clearOfNoise = 16
)

// doze starts a watch, if one would help. Every slope and push must be up to date.
func (t *tracker) doze(next candidate) {
	w := &t.watch
	if w.open || t.ground != nil || len(t.groups) < leastWatched || next.kind == 0 {
		return
	}
	levelScale, slopeScale := t.activeScales()
	if lenient := w.leeway != nil && w.leeway.begin(t, levelScale); !lenient {
		if w.calm++; w.calm < leastCalm || t.isKnot(next) {
			return
		}
	}
	times := t.safeTimes()
	w.horizon = max(2*next.step, lowQuantile(times, int(awakePerRoot*math.Sqrt(float64(len(t.groups))))))
	w.open, w.elapsed, w.levelScale, w.slopeScale = true, 0, levelScale, slopeScale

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
}

// isKnot reports whether an event changes the active groups.
func (t *tracker) isKnot(c candidate) bool {
	if c.kind == Fuse {
		c.group, _ = t.sides(c.edge)
	}
	return c.kind == Activate || c.group.active
}

// safeTimes returns how long each group, and then each edge, may sleep.
func (t *tracker) safeTimes() []float64 {
	w := &t.watch
	times, lenient := w.times[:0], w.lenient()
	for _, f := range t.groups {
		times = append(times, t.groupSafeTime(f, lenient))
	}
	for _, e := range t.edges {
		time, doubt := math.Inf(1), 0.0
		if above, below := t.sides(e); canMeet(above, below) {
			if lenient {
				doubt = w.leeway.gapDoubt(e, above, below)
			}
			time = gapBetween(above, below).safeTime(doubt)
		}
		times = append(times, time)
	}
	w.times = times
	return times
}

func (t *tracker) groupSafeTime(f *group, lenient bool) float64 {
	time, doubt := math.Inf(1), 0.0
	if l := t.watch.leeway; lenient {
		if f.active && !l.system.byRow.holds(f) { // a covariate
			return 0
		}
		doubt = l.profile(f).length * l.width
	}
	if !f.active {
		time = min(t.room(f, 1).safeTime(doubt), t.room(f, -1).safeTime(doubt))
	} else if f.sign != 0 {
		time = f.distanceFromZero().safeTime(doubt)
	}
	if len(f.nodes) > 1 {
		time = min(time, t.cuts.safeTime(t, f))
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

// lowQuantile returns a bound below which about count of the positive times lie.
func lowQuantile(times []float64, count int) float64 {
	const shift = 51 // leaves two bins for each power of 2
	var bins [1 << (63 - shift)]int32
	least := len(bins)
	for _, time := range times {
		if time > 0 {
			bin := int(math.Float64bits(time) >> shift)
			bins[bin]++
			least = min(least, bin)
		}
	}
	for bin := least; bin < len(bins); bin++ {
		if count -= int(bins[bin]); count < 0 {
			return math.Float64frombits(uint64(bin) << shift)
		}
	}
	return math.Inf(1)
}
