package general

import (
	"context"
	"math"
)

// A watch spares the tracker from visiting every group at every event. The groups
// and edges whose slack lasts until a horizon sleep. They wake when a neighbour
// changes or when the horizon comes, and then catch up exactly: no event is missed.
//
// A knot changes every slope, so it ends the watch, unless that has a [leeway].
type watch struct {
	open     bool
	sleepers []*group // some may have woken since
	leeway   *leeway  // nil but for wide data

	horizon, elapsed       float64
	levelScale, slopeScale float64 // see activeScales
	calm                   int     // the events since the last knot

	times []float64 // scratch
}

// lenient reports whether the watch is open and can outlast a knot.
func (w *watch) lenient() bool { return w.leeway != nil && w.leeway.inUse }

func (w *watch) canBeLenient() bool { return w.leeway != nil && w.leeway.system.byRow.canResolve() }

func (w *watch) timeLeft() float64 {
	if !w.open {
		return math.Inf(1)
	}
	return max(w.horizon-w.elapsed, math.SmallestNonzeroFloat64)
}

func (w *watch) advance(step float64) {
	if w.elapsed += step; w.lenient() {
		w.leeway.advance(step)
	}
}

// solveSlopes solves the system, and wakes the sleepers if it must.
func (t *tracker) solveSlopes(ctx context.Context) error {
	if t.watch.lenient() && t.watch.leeway.resolve(t.groups) {
		t.unsolved = false
		return nil
	}
	t.wakeAll()
	t.unsolved, t.watch.calm = false, 0
	return t.system.solve(ctx, false)
}

func (t *tracker) wakeAtHorizon() {
	if t.watch.lenient() {
		t.watch.leeway.narrow()
	}
	t.wakeAll()
}

// wakeAll ends the watch. After a lenient one, every slope is to be found afresh.
func (t *tracker) wakeAll() {
	w := &t.watch
	if !w.open {
		return
	}
	for _, f := range w.sleepers {
		t.catchUp(f)
	}
	for e := range t.sign {
		t.list(int32(e))
	}
	if w.lenient() {
		w.leeway.end()
		t.unsolved = true
	}
	w.open, w.sleepers, w.levelScale, w.slopeScale = false, w.sleepers[:0], 0, 0
}

// wakeAround wakes a group that is about to change, its edges and its neighbours.
func (t *tracker) wakeAround(f *group) {
	if !t.watch.open {
		return
	}
	t.catchUp(f)
	for _, k := range f.nodes {
		if t.borders[k].whole == 0 { // any newer edge is awake
			continue
		}
		for _, to := range t.links.Of(k) {
			t.list(to.Edge)
			t.catchUp(t.groupOf[to.Node])
		}
	}
}

// catchUp wakes a group, if it sleeps, and moves it to the present.
func (t *tracker) catchUp(f *group) {
	if !f.asleep {
		return
	}
	f.drift(t.watch.elapsed)
	f.asleep, t.groups = false, append(t.groups, f)
	if t.watch.lenient() {
		t.watch.leeway.catchUp(t, f)
	}
}
