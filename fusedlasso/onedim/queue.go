package onedim

import "math"

// A queue orders the boundaries of a piece by hitting time. A time of +Inf
// means that the boundary is not waiting.
type queue interface {
	// times is where the caller puts the first hitting times, before build.
	times() []float64
	build(count int)
	// first returns the earliest boundary and its time, which is +Inf if none waits.
	first() (i int32, time float64)
	remove(i int32)
	// replace removes i, which has fused, and gives its neighbours new times.
	replace(i, left int32, leftTime float64, right int32, rightTime float64)
}

func newQueue(size int) queue {
	if size <= tournamentSize {
		return new(tournament)
	}
	return &heap{due: make([]float64, size), place: make([]int32, size), order: make([]int32, 0, size)}
}

const (
	tournamentRounds = 8
	tournamentSize   = 1 << tournamentRounds
)

// A tournament is the queue of small pieces, where nearly all the work is done.
// It fits in the first-level cache and has no branch to mispredict. A key is a
// time's bits with the boundary's index in place of the last few, which
// misorders only times that are well within a tie.
type tournament struct {
	keys [2 * tournamentSize]uint64 // node k holds the lesser of 2k and 2k+1
	due  [tournamentSize]float64
}

func key(i int32, time float64) uint64 {
	return math.Float64bits(time)&^(tournamentSize-1) | uint64(i)
}

func (t *tournament) times() []float64 { return t.due[:] }

func (t *tournament) build(count int) {
	for i := count; i < tournamentSize; i++ {
		t.due[i] = math.Inf(1)
	}
	for i, time := range &t.due {
		t.keys[tournamentSize+i] = key(int32(i), time)
	}
	for k := tournamentSize - 1; k > 0; k-- {
		t.keys[k] = min(t.keys[2*k], t.keys[2*k+1])
	}
}

func (t *tournament) first() (int32, float64) {
	i := t.keys[1] % tournamentSize
	return int32(i), t.due[i]
}

func (t *tournament) set(i int32, time float64) {
	k := uint(i) % tournamentSize
	t.due[k] = time
	winner := key(i, time)
	for k += tournamentSize; k > 1; k /= 2 {
		t.keys[k%(2*tournamentSize)] = winner
		winner = min(winner, t.keys[(k^1)%(2*tournamentSize)])
	}
	t.keys[1] = winner
}

func (t *tournament) remove(i int32) { t.set(i, math.Inf(1)) }

func (t *tournament) replace(i, left int32, leftTime float64, right int32, rightTime float64) {
	t.remove(i)
	t.set(left, leftTime)
	t.set(right, rightTime)
}

// A heap is the queue of large pieces. Those arise where the signal is smooth,
// so that most groups stand still, and it holds only the few that wait.
type heap struct {
	due   []float64 // by boundary
	place []int32   // by boundary, its index in order if it waits
	order []int32   // a binary heap of the boundaries that wait
}

func waits(time float64) bool { return time <= math.MaxFloat64 }

func (h *heap) times() []float64 { return h.due }

func (h *heap) build(count int) {
	h.order = h.order[:0]
	for i, time := range h.due[:count] {
		if waits(time) {
			h.push(int32(i))
		}
	}
}

func (h *heap) first() (int32, float64) {
	if len(h.order) == 0 {
		return 0, math.Inf(1)
	}
	return h.order[0], h.due[h.order[0]]
}

func (h *heap) remove(i int32) { h.set(i, math.Inf(1)) }

func (h *heap) replace(i, left int32, leftTime float64, right int32, rightTime float64) {
	h.remove(i)
	h.set(left, leftTime)
	h.set(right, rightTime)
}

func (h *heap) set(i int32, time float64) {
	waited := waits(h.due[i])
	h.due[i] = time
	switch {
	case waited && waits(time):
		h.settle(i, int(h.place[i]))
	case waits(time):
		h.push(i)
	case waited:
		last := h.order[len(h.order)-1]
		h.order = h.order[:len(h.order)-1]
		if last != i {
			h.settle(last, int(h.place[i]))
		}
	}
}

func (h *heap) push(i int32) {
	h.order = append(h.order, i)
	h.settle(i, len(h.order)-1)
}

// settle puts boundary i where it belongs, starting from the free slot at hole.
func (h *heap) settle(i int32, hole int) {
	order, time := h.order, h.due[i]
	fillFrom := func(slot int) {
		order[hole] = order[slot]
		h.place[order[hole]] = int32(hole)
		hole = slot
	}
	for hole > 0 && time < h.due[order[(hole-1)/2]] {
		fillFrom((hole - 1) / 2)
	}
	for child := 2*hole + 1; child < len(order); child = 2*hole + 1 {
		if child+1 < len(order) && h.due[order[child+1]] < h.due[order[child]] {
			child++
		}
		if h.due[order[child]] >= time {
			break
		}
		fillFrom(child)
	}
	order[hole], h.place[i] = i, int32(hole)
}
