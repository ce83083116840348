package graph

import "slices"

// singletons returns, in the memory of dst, a union-find forest of n sets.
func singletons(dst []int32, n int) []int32 {
	dst = slices.Grow(dst[:0], n)[:n]
	for i := range dst {
		dst[i] = int32(i)
	}
	return dst
}

// leader follows a union-find forest to its root, halving the way as it goes.
func leader(leaders []int32, i int32) int32 {
	for leaders[i] != i {
		leaders[i] = leaders[leaders[i]]
		i = leaders[i]
	}
	return i
}

// unite joins two sets under the lower of their leaders.
func unite(leaders []int32, i, j int32) {
	i, j = leader(leaders, i), leader(leaders, j)
	leaders[max(i, j)] = min(i, j)
}

// number gives each member of a forest that unite made the number of its set,
// in dst, which may be the forest itself. It returns how many sets there are.
func number(dst, leaders []int32) (count int32) {
	for i, up := range leaders {
		if int(up) == i {
			dst[i], count = count, count+1
		} else {
			dst[i] = dst[up]
		}
	}
	return count
}
