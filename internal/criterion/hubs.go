package criterion

import (
	"iter"
	"slices"
)

const (
	// A graph is even if no node has more than evenDegrees times the mean degree,
	// which takes in every chain and grid.
	evenDegrees = 2
	// A node is a hub to a neighbour if it has hubRatio times as many edges, and
	// at least fewestSpokes.
	hubRatio     = 4
	fewestSpokes = 8
)

// GraphNoise is [Noise] for a graph that may have hubs, whose own values would
// otherwise enter a large share of the differences. Each edge counts as one
// over the larger degree of its ends, so that no node counts for more than one.
// And a hub's neighbours are compared with each other, not with the hub, since
// in a star there is no other edge to go by.
func GraphNoise(y, weights []float64, pairs iter.Seq2[int, int]) float64 {
	degrees, ends := make([]int32, len(y)), 0
	for u, v := range pairs {
		degrees[u]++
		degrees[v]++
		ends += 2
	}
	if ends == 0 || float64(slices.Max(degrees))*float64(len(y)) <= evenDegrees*float64(ends) {
		return Noise(y, weights, pairs)
	}
	var d differences
	lastSpoke := slices.Repeat([]int32{-1}, len(y))
	for u, v := range pairs {
		if degrees[u] < degrees[v] {
			u, v = v, u
		}
		degree := degrees[u]
		if degree >= max(hubRatio*degrees[v], fewestSpokes) {
			if u, lastSpoke[u] = int(lastSpoke[u]), int32(v); u < 0 {
				continue
			}
		}
		if size, finite := difference(y, weights, u, v); finite {
			d.sizes, d.shares = append(d.sizes, size), append(d.shares, 1/float64(degree))
		}
	}
	return d.noise(y, pairs)
}

// evenSample returns sizes drawn at even steps of their summed shares.
func (d differences) evenSample() []float64 {
	if d.shares == nil {
		return d.sizes
	}
	total := 0.0
	for _, share := range d.shares {
		total += share
	}
	sample, step := make([]float64, 0, len(d.sizes)), total/float64(len(d.sizes))
	credit := step / 2
	for i, share := range d.shares {
		for credit += share; credit >= step; credit -= step {
			sample = append(sample, d.sizes[i])
		}
	}
	return sample
}
