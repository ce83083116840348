package onedim

import "math"

// never is the hitting time of a boundary that is not waiting to fuse.
var never = math.Inf(1)

// A queue orders the boundaries of a piece by hitting time.
type queue interface {
	// times is where the caller puts the first hitting times, before build.
	times() []float64
	build(count int)
	// first returns the earliest boundary and its time, which is never if none waits.
	first() (i int32, time float64)
	remove(i int32)
	// replace removes i, which has fused, and gives its neighbours new times.
	replace(i, left int32, leftTime float64, right int32, rightTime float64)
}

const tournamentSize = 256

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
		t.due[i] = never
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

// set replays boundary i's eight matches, unrolled because they are the hot spot.
func (t *tournament) set(i int32, time float64) {
	leaf := tournamentSize + uint(uint8(i))
	t.due[uint8(i)] = time
	winner := t.play(leaf, key(i, time))
	winner = t.play(leaf>>1, winner)
	winner = t.play(leaf>>2, winner)
	winner = t.play(leaf>>3, winner)
	winner = t.play(leaf>>4, winner)
	winner = t.play(leaf>>5, winner)
	winner = t.play(leaf>>6, winner)
	t.keys[1] = t.play(leaf>>7, winner)
}

// play puts a key at a node, and returns the lesser of it and its sibling.
func (t *tournament) play(node uint, key uint64) uint64 {
	t.keys[node] = key
	return min(key, t.keys[node^1])
}

func (t *tournament) remove(i int32) { t.set(i, never) }

func (t *tournament) replace(i, left int32, leftTime float64, right int32, rightTime float64) {
	t.remove(i)
	t.set(left, leftTime)
	t.set(right, rightTime)
}
