package graph

import (
	"math"
	"slices"
)

// sampleSize values show what is typical of many.
const sampleSize = 255

// scattered returns the k-th of a sequence of places below n. Golden-ratio
// strides spread them evenly without locking on to a period.
func scattered(k, n int) int {
	_, share := math.Modf(float64(k) * math.Phi)
	return int(share * float64(n))
}

// spread returns a copy of at most count of the values, from all over.
func spread[T any](values []T, count int) []T {
	if len(values) <= count {
		return slices.Clone(values)
	}
	sample := make([]T, count)
	for k := range sample {
		sample[k] = values[scattered(k, len(values))]
	}
	return sample
}

// sampleQuantile returns a value that has about the given share of them below it.
func sampleQuantile[T float64 | uint64](values []T, share float64) T {
	sample := spread(values, sampleSize)
	slices.Sort(sample)
	return sample[int(share*float64(len(sample)))]
}
