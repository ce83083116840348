package general

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/vector"
)

// The leeway is this share of the length of the motion. It adapts within these
// limits, which matter only to speed.
const leastLeeway, firstLeeway, mostLeeway = 1.0 / 256, 0.25, 4.0

// A watch that ends after fewer changes than this has cost more than it saved,
// and the next one waits for some more.
const leastChanges, pauseChanges = 4, 16

// A watch spares the tracker of wide data from visiting every group at every event.
//
// Every slack is linear in the misfit, which has only as many elements as there
// are rows. So while the motion stays within a leeway of what it was, each slack
// falls at a bounded rate. The groups and edges whose slack lasts until a horizon
// sleep. They wake when a neighbour changes, when the horizon comes, or when the
// motion strays, and then catch up exactly: no event is missed.
type watch struct {
	system *wideSystem // nil for other data, where nothing sleeps

	open         bool
	sleepers     []*group // some may have woken since
	activeAsleep bool
	keepActive   bool // active groups never sleep, since every level is to be recorded

	horizon, elapsed       float64
	motion                 []float64 // as it was when they fell asleep
	detour                 []float64 // how far the misfit is from where that would have led
	leeway, share          float64
	levelScale, slopeScale float64 // see activeScales

	opened, resume int // counts of the tracker's changes

	gaps          []gapProfile // by edge
	times, pushes []float64    // scratch
}

func (w *watch) timeLeft() float64 {
	if !w.open {
		return math.Inf(1)
	}
	return max(w.horizon-w.elapsed, math.SmallestNonzeroFloat64)
}

func (w *watch) advance(step float64) {
	if w.open {
		w.elapsed += step
		for i, was := range w.motion {
			w.detour[i] += step * (w.system.motion[i] - was)
		}
	}
}

// strayed reports whether the motion has left the leeway.
func (w *watch) strayed() bool {
	sum := 0.0
	for i, was := range w.motion {
		off := (w.system.motion[i] - was) / w.leeway
		if w.system.motion[i] != was {
			sum += off * off * w.system.metric[i]
		}
	}
	return !(sum <= 1)
}

// solveSlopes solves the system, and wakes the sleepers if it must.
func (t *tracker) solveSlopes(ctx context.Context) error {
	w := &t.watch
	if w.activeAsleep && !w.system.byRow.canResolve() {
		t.wakeAll()
	}
	if t.unsolved = false; w.activeAsleep {
		w.system.byRow.resolve(t.groups)
	} else if err := t.system.solve(ctx, false); err != nil {
		return err
	}
	if w.open && w.strayed() {
		w.share = min(2*w.share, mostLeeway)
		if t.wakeAll(); t.unsolved {
			return t.solveSlopes(ctx)
		}
	}
	return nil
}

func (t *tracker) wakeAtHorizon() {
	if w := &t.watch; w.open {
		w.share = max(0.8*w.share, leastLeeway)
		t.wakeAll()
	}
}

// wakeAll ends the watch. Slopes found during it are to be refined.
func (t *tracker) wakeAll() {
	w := &t.watch
	if !w.open {
		return
	}
	w.system.sparing = false
	for _, f := range w.sleepers {
		t.wake(f)
	}
	for e := range t.sign {
		t.list(int32(e))
	}
	if t.changes < w.opened+leastChanges && !w.activeAsleep {
		w.resume = t.changes + pauseChanges
	}
	t.unsolved = t.unsolved || w.activeAsleep
	w.open, w.activeAsleep, w.sleepers, w.levelScale, w.slopeScale = false, false, w.sleepers[:0], 0, 0
}

// wakeAround wakes a group that is about to change, its edges and its neighbours.
func (t *tracker) wakeAround(f *group) {
	if !t.watch.open {
		return
	}
	t.wake(f)
	for _, k := range f.nodes {
		if t.borders[k].whole == 0 { // any newer edge is awake
			continue
		}
		for _, to := range t.links.Of(k) {
			t.list(to.Edge)
			t.wake(t.groupOf[to.Node])
		}
	}
}

// wake moves a sleeping group along its old slope, and then by the detour.
func (t *tracker) wake(f *group) {
	if !f.asleep {
		return
	}
	w, s := &t.watch, t.watch.system
	f.drift(w.elapsed)
	f.asleep, f.stale, t.groups = false, true, append(t.groups, f)
	push := -vector.Dot(w.detour, f.profile.response)
	f.level += push
	if len(f.nodes) > 1 {
		s.correlate(w.pushes, f.nodes, w.detour)
		for _, k := range f.nodes {
			t.flows[k].amount -= w.pushes[k] + t.stiffness(f, k)*push
		}
	}
	if f.active {
		f.slope = s.byRow.balance(f, f.drive, s.motion)
	} else if s.sparing {
		s.pull(f) // so that a large neighbour that absorbs f need not compute its own again
	}
}

// stiffness is how much of the pull on a node a change in its group's level takes up.
func (t *tracker) stiffness(f *group, k int32) float64 {
	if f.active {
		return t.ridges[k]
	}
	return t.l1[k]
}
