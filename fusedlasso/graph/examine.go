package graph

// examine books the next event of a group, and notes those that are due.
func (t *forestTracker) examine(slot int32) {
	g := &t.groups[slot]
	if g.root == none {
		return
	}
	if g.next != none && t.isDue(t.timeOf(g, &t.arcs[g.next])) {
		t.noteDue(slot, g.next)
		g.next = none
		return
	}
	t.renewWatch(g)
	next := forecast{time: never, arc: none}
	if g.watch != nil {
		t.examineWatched(slot, &next)
	} else {
		t.examineAll(slot, &next)
	}
	if g.next = next.arc; g.awake {
		g.next = none
	} else {
		t.events.set(slot, next.time)
	}
}

// A forecast is the earliest of some events, with its arc unless there is a tie.
type forecast struct {
	time float64
	arc  int32
}

func (f *forecast) consider(a int32, time float64) {
	switch {
	case time*(1+2*sameTime) < f.time:
		*f = forecast{time, a}
	case time <= f.time*(1+2*sameTime):
		*f = forecast{min(time, f.time), none}
	}
}

// examineAll looks at every arc of a small group. It leaves a later hit with a
// large group to that group, which keeps the time up to date.
func (t *forestTracker) examineAll(slot int32, next *forecast) {
	g := &t.groups[slot]
	t.listed = append(t.listed[:0], g.root)
	for i := 0; i < len(t.listed); i++ {
		for a, end := t.first[t.listed[i]], t.first[t.listed[i]+1]; a < end; a++ {
			arc := &t.arcs[a]
			if arc.role == toChild {
				t.listed = append(t.listed, arc.head)
				continue
			}
			otherSlot := t.groupOf[arc.head]
			if otherSlot == slot && arc.role == outside {
				continue
			}
			time, other := t.timeOf(g, arc), &t.groups[otherSlot]
			if t.isDue(time) {
				t.noteDue(slot, a)
			}
			if other.watch == nil {
				next.consider(a, time)
				continue
			}
			other.watch.hasten(arc.twin, t.soonestHit(g, other, arc))
			theirs := forecast{t.events.timeOf(otherSlot), other.next}
			if theirs.consider(arc.twin, time); !other.awake {
				other.next = theirs.arc
				t.events.set(otherSlot, theirs.time)
			}
		}
	}
}

// examineWatched walks a large group's heap as far down as could matter. It gives
// new times to the arcs whose old ones have passed.
func (t *forestTracker) examineWatched(slot int32, next *forecast) {
	g := &t.groups[slot]
	entries, ahead, passed := g.watch.entries, append(t.listed[:0], 0), t.passed[:0]
	horizon := t.end * (1 + 2*sameTime)
	for i := 0; i < len(ahead); i++ {
		// The heap's root comes alone, and the others four at a time.
		first := int(ahead[i])
		for k, e := range entries[first:min(first+min(1+children*first, children), len(entries))] {
			if e.time > horizon {
				continue
			}
			g.watch.looks++
			time := t.timeOf(g, &t.arcs[e.item])
			if time <= horizon {
				next.consider(e.item, time)
				horizon = min(horizon, time*(1+2*sameTime))
			}
			if t.isDue(time) {
				t.noteDue(slot, e.item)
			} else if e.time <= t.now {
				passed = append(passed, e.item)
			}
			if child := children*(first+k) + 1; child < len(entries) {
				ahead = append(ahead, int32(child))
			}
		}
	}
	for _, a := range passed {
		g.watch.set(a, t.soonest(g, &t.arcs[a]))
	}
	g.watch.looks += int32(len(passed))
	t.listed, t.passed = ahead, passed
}

func (t *forestTracker) noteDue(slot, a int32) {
	if t.wake(slot); t.arcs[a].role == outside {
		t.hits = append(t.hits, a)
	} else {
		t.filled = append(t.filled, a)
	}
}
