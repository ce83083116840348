package graph

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"
)

// orderOf returns the indices of the values in increasing order, stably. It sorts
// plain integers, twice as fast as pairs: each is a value's leading bits and its index.
func orderOf(values []float64) []int32 {
	mask := uint64(1)<<bits.Len(uint(len(values))) - 1
	keys := make([]uint64, len(values))
	for i, v := range values {
		raw := math.Float64bits(v)
		keys[i] = (raw^(uint64(int64(raw)>>63)|1<<63))&^mask | uint64(i)
	}
	sortAtOnce(keys)
	order, start := make([]int32, len(values)), 0
	for i, key := range keys {
		order[i] = int32(key & mask)
		if i+1 < len(keys) && keys[i+1]^key <= mask {
			continue
		}
		if i > start {
			slices.SortFunc(order[start:i+1], func(u, v int32) int { return cmp.Or(cmp.Compare(values[u], values[v]), int(u-v)) })
		}
		start = i + 1
	}
	return order
}

// leastSharedSort is the length from which a sort is worth a second goroutine.
const leastSharedSort = 1 << 16

// sortAtOnce sorts distinct keys. It parts them at a sample's median, with no
// branch, and sorts the two sides concurrently.
func sortAtOnce(keys []uint64) {
	if len(keys) < leastSharedSort {
		slices.Sort(keys)
		return
	}
	pivot, below := sampleQuantile(keys, 0.5), 0
	for i, key := range keys {
		keys[i], keys[below] = keys[below], key
		if key < pivot {
			below++
		}
	}
	var lower sync.WaitGroup
	lower.Go(func() { sortAtOnce(keys[:below]) })
	sortAtOnce(keys[below:])
	lower.Wait()
}
