package graph

import (
	"cmp"
	"context"

	"github.com/fusepath/fusepath/internal/parallel"
)

// A rankTracker follows the path on a complete graph. Only groups that are next
// to each other in the ranking can meet. With equal weights none ever splits
// (Hocking, Joulin, Bach and Vert, "Clusterpath", 2011). With unequal ones a
// light node may overtake a heavy one: the two fuse, and soon split.
type rankTracker struct {
	clock
	ranking
	groups   []rankGroup // by the place of their lowest member
	hits     queue       // by group: when it meets the one below
	checks   queue       // by group: until when it is known to hold together
	from, to int32       // the places being followed
	moved    []int32     // scratch
}

type rankGroup struct {
	course
	below, end int32 // the places where the next groups down and up start
	cut        int32 // if not 0, where it splits when its check is due
	label      int32
}

func followRanking(ctx context.Context, c clock) (*Path, error) {
	t := &rankTracker{clock: c, ranking: newRanking(c.problem), groups: make([]rankGroup, c.n), hits: newQueue(c.n), checks: newQueue(c.n)}
	err := parallel.Spans(ctx, t.n, windowSize, func(start, end int) {
		for i := start; i < end; i++ {
			g := &t.groups[i]
			*g = rankGroup{course: t.courseOf(i, i+1), below: int32(i - 1), end: int32(i + 1), label: t.members[i].node}
			t.path.start[g.label] = t.lineOf(&g.course)
		}
	})
	if err != nil {
		return nil, err
	}
	for i := int32(1); int(i) < t.n; i++ {
		if t.members[i-1].y == t.members[i].y {
			t.fuse(i)
		}
	}
	if t.even {
		if err := t.runEpochs(ctx); err != nil {
			return nil, err
		}
	}
	return t.path, t.run(ctx, 0, int32(t.n))
}

// run follows the groups from place start to end-1, to the end of the clock.
func (t *rankTracker) run(ctx context.Context, start, end int32) error {
	t.from, t.to = start, end
	for place := start; place < end; place = t.groups[place].end {
		t.scheduleHit(place)
	}
	for t.moveTo(t.next()) {
		for round := 1; t.isDue(t.next()); round++ {
			if err := cmp.Or(ctx.Err(), t.persist(round)); err != nil {
				return err
			}
			t.runRound()
		}
	}
	return ctx.Err()
}

func (t *rankTracker) next() float64 { return min(t.hits.first().time, t.checks.first().time) }

// runRound fuses all groups that collide, and splits the results as far as they go.
func (t *rankTracker) runRound() {
	for t.isDue(t.hits.first().time) {
		t.moved = t.moved[:0]
		for t.isDue(t.hits.first().time) {
			t.moved = append(t.moved, t.hits.pop().item)
		}
		for _, start := range t.moved {
			t.fuse(start)
		}
	}
	for t.isDue(t.checks.first().time) {
		if start := t.checks.pop().item; t.groups[start].cut > 0 {
			t.split(start)
		} else {
			t.checks.set(start, t.findViolation(start))
		}
	}
}

// scheduleHit finds when the group at start, if there is one, meets the one below.
func (t *rankTracker) scheduleHit(start int32) {
	if t.from < start && start < t.to {
		g := &t.groups[start]
		t.hits.set(start, t.hittingTime(&g.course, &t.groups[g.below].course, 1))
	}
}

// changed books the events of a group that has a new course or a new end.
func (t *rankTracker) changed(start int32) {
	g := &t.groups[start]
	if g.cut = 0; int(g.end) < t.n {
		t.groups[g.end].below = start
	}
	t.scheduleHit(start)
	t.scheduleHit(g.end)
	if !t.even {
		t.checks.set(start, t.now)
	}
}

// stepOf describes an event between two neighbouring groups, the larger first.
func (t *rankTracker) stepOf(kind EventKind, a, b int32) (s step, larger, smaller int32) {
	if t.groups[a].end-a < t.groups[b].end-b {
		a, b = b, a
	}
	return step{
		kind:   kind,
		labels: [2]int32{t.groups[a].label, t.groups[b].label},
		nodes:  [2]int32{t.members[a].node, t.members[b].node},
		sizes:  [2]int32{t.groups[a].end - a, t.groups[b].end - b},
	}, a, b
}

// fuse joins the group at place upper to the one below.
func (t *rankTracker) fuse(upper int32) {
	start := t.groups[upper].below
	s, _, _ := t.stepOf(Fuse, start, upper)
	g := &t.groups[start]
	g.absorb(t.groups[upper].course)
	g.end, g.label = t.groups[upper].end, s.labels[0]
	t.setSlope(&g.course, int(start), int(g.end))
	s.lines[0] = t.lineOf(&g.course)
	t.record(s, nil)
	t.hits.set(upper, never)
	if !t.even {
		t.checks.set(upper, never)
	}
	t.changed(start)
}

func (t *rankTracker) split(start int32) {
	g := &t.groups[start]
	cut := g.cut
	t.groups[cut] = rankGroup{course: t.courseOf(int(cut), int(g.end)), below: start, end: g.end, label: g.label}
	g.course, g.end = t.courseOf(int(start), int(cut)), cut
	s, larger, smaller := t.stepOf(Split, start, cut)
	s.labels[1] = t.path.newLabel()
	s.lines = [2]line{t.lineOf(&t.groups[larger].course), t.lineOf(&t.groups[smaller].course)}
	t.groups[smaller].label, t.moved = s.labels[1], t.moved[:0]
	for _, m := range t.members[smaller:t.groups[smaller].end] {
		t.moved = append(t.moved, m.node)
	}
	t.record(s, t.moved)
	t.changed(start)
	t.changed(cut)
}

// findViolation is [tracker.findViolation] with a sort for the maximum flow.
func (t *rankTracker) findViolation(place int32) float64 {
	g := &t.groups[place]
	start, end := int(place), int(g.end)
	if end-start == 1 || end-start >= t.maxSplitSize || t.now >= t.end {
		return never
	}
	until := t.end
	if start > 0 {
		until = min(until, t.hittingTime(&g.course, &t.groups[g.below].course, 1))
	}
	if end < t.n {
		until = min(until, t.hittingTime(&g.course, &t.groups[end].course, -1))
	}
	if until = max(until, t.now*(1+minLookAhead)); until == 0 || end-start == 2 {
		until = never
	}
	for proposed := never; !t.isDue(until); {
		cut := t.weakestCut(&g.course, start, end, until)
		time := t.partingTime(start, cut, end)
		if time >= until*(1-sameTime) {
			if g.cut > 0 { // the last sort may have moved members over the cut
				t.weakestCut(&g.course, start, end, proposed)
			}
			return until
		}
		g.cut, proposed, until = int32(cut), until, time
	}
	return t.now
}

// partingTime returns when the members from cut on would rise from those below.
func (t *rankTracker) partingTime(start, cut, end int) float64 {
	if cut == start || cut == end {
		return never
	}
	lower, upper := t.courseOf(start, cut), t.courseOf(cut, end)
	return leavingTime(&lower, &upper, 1)
}
