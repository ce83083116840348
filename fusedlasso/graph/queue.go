package graph

import "math"

// never is the time of an event that does not come.
var never = math.Inf(1)

// A queue is a min-heap of numbered items, each with a time. Several queues
// may share place, so long as no item is in two of them.
type queue struct {
	entries []entry
	place   []int32 // by item: its index in entries, if it is there
}

type entry struct {
	time float64
	item int32
}

// children is the heap's fan-out: four entries fill a cache line.
const children = 4

func newQueue(items int) queue { return queue{make([]entry, 0, items), make([]int32, items)} }

// first returns the earliest item, or a time of never if there is none.
func (q *queue) first() entry {
	if len(q.entries) == 0 {
		return entry{time: never}
	}
	return q.entries[0]
}

func (q *queue) pop() entry {
	first := q.entries[0]
	q.set(first.item, never)
	return first
}

// set gives an item a time. A time of never removes it.
func (q *queue) set(item int32, time float64) {
	at, last := int(q.place[item]), len(q.entries)-1
	present := at <= last && q.entries[at].item == item
	switch {
	case present && time < never:
		q.settle(entry{time, item}, at)
	case present:
		moved := q.entries[last]
		if q.entries = q.entries[:last]; at < last {
			q.settle(moved, at)
		}
	case time < never:
		q.entries = append(q.entries, entry{})
		q.settle(entry{time, item}, last+1)
	}
}

// timeOf returns an item's time, which is never if it is not there.
func (q *queue) timeOf(item int32) float64 {
	if at := int(q.place[item]); at < len(q.entries) && q.entries[at].item == item {
		return q.entries[at].time
	}
	return never
}

// hasten gives an item a time, unless it has an earlier one.
func (q *queue) hasten(item int32, time float64) {
	if time < q.timeOf(item) {
		q.set(item, time)
	}
}

// settle puts e where it belongs, starting from the free slot at hole.
func (q *queue) settle(e entry, hole int) {
	entries, start := q.entries, hole
	for hole > 0 {
		parent := int(uint(hole-1) / children)
		if e.time >= entries[parent].time {
			break
		}
		q.put(entries[parent], hole)
		hole = parent
	}
	for child := children*hole + 1; hole >= start && child < len(entries); child = children*hole + 1 {
		least := child + earliest(entries[child:])
		if entries[least].time >= e.time {
			break
		}
		q.put(entries[least], hole)
		hole = least
	}
	q.put(e, hole)
}

// earliest returns the index of the least of the first four times, with no branch
// to mispredict. Times are not negative, so their bits order as they do. The index
// takes the place of the last two, which misorders only times well within a tie.
func earliest(entries []entry) int {
	last := len(entries) - 1
	key := func(k int) uint64 { return math.Float64bits(entries[k].time)<<1&^7 | uint64(k) }
	if last < children-1 {
		return int(min(key(0), key(last/2), key(last)) & 7)
	}
	return int(min(key(0), key(1), key(2), key(3)) & 7)
}

func (q *queue) put(e entry, slot int) { q.entries[slot], q.place[e.item] = e, int32(slot) }
