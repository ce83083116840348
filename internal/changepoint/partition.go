package changepoint

import (
	"math"
	"slices"
)

// A Run is the rows from Start to before End, with their total weight and weighted mean.
type Run struct {
	Start, End   int
	Weight, Mean float64
}

// Partition picks among candidates the changes that minimise the weighted
// squared error of y plus penalty for each. The candidates are the rows, in
// rising order, at which a run may end; the last is len(y). Weights may be nil.
func Partition(y, weights []float64, candidates []int, penalty float64) []Run {
	prefixes, row := make([]prefix, len(candidates)+1), 0
	var total prefix
	for k, end := range candidates {
		for ; row < end; row++ {
			weight := 1.0
			if weights != nil {
				weight = weights[row]
			}
			total.weight += weight
			total.sum += weight * y[row]
		}
		prefixes[k+1] = total
	}
	starts := partition(prefixes, penalty)
	var runs []Run
	for end := len(candidates); end > 0; end = starts[end] {
		first, last := prefixes[starts[end]], prefixes[end]
		run := Run{End: candidates[end-1], Weight: last.weight - first.weight}
		if run.Mean = (last.sum - first.sum) / run.Weight; starts[end] > 0 {
			run.Start = candidates[starts[end]-1]
		}
		runs = append(runs, run)
	}
	slices.Reverse(runs)
	return runs
}

// A prefix holds the sums of weights and of weighted values before one candidate change.
type prefix struct{ weight, sum float64 }

// A piece is a range of levels for the last segment over which one start for that segment is best.
type piece struct {
	low, high float64
	start     int
}

// partition picks among candidates the changes that minimise the weighted
// squared error plus penalty for each. prefixes[0] and the last prefix are the
// two ends. It returns, for each candidate, the start of the segment that
// ends there in the best partition up to it.
//
// This is dynamic programming with functional pruning (Maidstone, Hocking,
// Rigaill and Fearnhead, 2017, https://doi.org/10.1007/s11222-016-9636-3): a
// start is dropped once it is best at no level. The optimum is exact, and the time close to linear.
func partition(prefixes []prefix, penalty float64) (starts []int) {
	starts = make([]int, len(prefixes))
	cost := make([]float64, len(prefixes)) // up to each candidate, with a change there
	pieces, spare := []piece{{math.Inf(-1), math.Inf(1), 0}}, []piece(nil)
	for end := 1; end < len(prefixes); end++ {
		// lastSegment is the parabola least + weight*(level-mean)^2.
		lastSegment := func(start int) (least, weight, mean float64) {
			weight = prefixes[end].weight - prefixes[start].weight
			sum := prefixes[end].sum - prefixes[start].sum
			mean = sum / weight
			return cost[start] - sum*mean, weight, mean
		}
		best := math.Inf(1)
		for _, p := range pieces {
			if least, _, _ := lastSegment(p.start); least < best {
				best, starts[end] = least, p.start
			}
		}
		cost[end] = best + penalty

		spare = spare[:0]
		covered := math.Inf(-1)
		for _, p := range pieces {
			least, weight, mean := lastSegment(p.start)
			reach := math.Sqrt((cost[end] - least) / weight) // NaN, and so dropped, if it lies above everywhere
			if low, high := max(p.low, mean-reach), min(p.high, mean+reach); low <= high {
				if covered < low {
					spare = append(spare, piece{covered, low, end})
				}
				spare, covered = append(spare, piece{low, high, p.start}), high
			}
		}
		pieces, spare = append(spare, piece{covered, math.Inf(1), end}), pieces
	}
	return starts
}
