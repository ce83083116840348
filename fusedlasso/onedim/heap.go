package onedim

import "math"

// bucketSize is how many neighbouring boundaries share an entry of a heap.
const bucketSize = 8

// A heap is the queue of large pieces. Those arise where most groups stand
// still, as on a ramp, or where each fuse comes next to the last. So it leaves
// out what does not wait, and a run of neighbours costs one trip down the heap.
type heap struct {
	due     []float64 // by boundary
	entries []entry   // a binary heap: the earliest boundary of each bucket that has one waiting
	place   []int32   // by bucket, its index in entries, or -1
}

type entry struct {
	time     uint64 // its bits, which order as the time does
	boundary uint32
}

// newHeap returns a heap that keeps its times in due.
func newHeap(due []float64) *heap {
	buckets := (len(due) + bucketSize - 1) / bucketSize
	return &heap{due: due, entries: make([]entry, 0, buckets), place: make([]int32, buckets)}
}

func (h *heap) times() []float64 { return h.due[:cap(h.due)] }

func (h *heap) build(count int) {
	h.due, h.entries = h.due[:count], h.entries[:0]
	for bucket := range uint32((count + bucketSize - 1) / bucketSize) {
		h.place[bucket] = -1
		h.refresh(bucket)
	}
}

func (h *heap) first() (int32, float64) {
	if len(h.entries) == 0 {
		return 0, never
	}
	return int32(h.entries[0].boundary), math.Float64frombits(h.entries[0].time)
}

func (h *heap) remove(i int32) {
	h.due[i] = never
	h.refresh(uint32(i) / bucketSize)
}

func (h *heap) replace(i, left int32, leftTime float64, right int32, rightTime float64) {
	changed := func(neighbour int32, time float64) bool {
		before := h.due[neighbour]
		h.due[neighbour] = time
		return before != time && neighbour/bucketSize != i/bucketSize
	}
	if changed(left, leftTime) {
		h.refresh(uint32(left) / bucketSize)
	}
	if changed(right, rightTime) {
		h.refresh(uint32(right) / bucketSize)
	}
	h.remove(i)
}

// refresh brings a bucket's entry up to date.
func (h *heap) refresh(bucket uint32) {
	none := math.Float64bits(never)
	earliest, offset, start := none, 0, int(bucket)*bucketSize
	for k, time := range h.due[start:min(start+bucketSize, len(h.due))] {
		if bits := math.Float64bits(time); bits < earliest {
			earliest, offset = bits, k
		}
	}
	e, place := entry{earliest, uint32(start + offset)}, int(h.place[bucket])
	switch last := len(h.entries) - 1; {
	case earliest != none && place >= 0:
		h.settle(e, place)
	case earliest != none:
		h.entries = append(h.entries, e)
		h.settle(e, last+1)
	case place >= 0:
		e, h.entries, h.place[bucket] = h.entries[last], h.entries[:last], -1
		if place < last {
			h.settle(e, place)
		}
	}
}

// settle puts e where it belongs, starting from the free slot at hole.
func (h *heap) settle(e entry, hole int) {
	entries := h.entries
	for hole > 0 && e.time < entries[(hole-1)/2].time {
		h.put(entries[(hole-1)/2], hole)
		hole = (hole - 1) / 2
	}
	for child := 2*hole + 1; child < len(entries); hole, child = child, 2*child+1 {
		if child+1 < len(entries) && entries[child+1].time < entries[child].time {
			child++
		}
		if entries[child].time >= e.time {
			break
		}
		h.put(entries[child], hole)
	}
	h.put(e, hole)
}

func (h *heap) put(e entry, slot int) {
	h.entries[slot], h.place[e.boundary/bucketSize] = e, int32(slot)
}
