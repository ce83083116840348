package changepoint

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Cluster returns the ends of the clusters of means, which rise. They are those
// of rows observations, whose squared error about them is within.
//
// The best cut of any sample lowers its squared error by much, so a partition
// pays for saying which mean is in which cluster as well as for its levels: the
// integrated completed likelihood of Biernacki, Celeux and Govaert (2000),
// https://doi.org/10.1109/34.865189.
func Cluster(means, weights []float64, within float64, rows int) []int {
	count := len(means)
	y := slices.Clone(means)
	for i := range y {
		y[i] -= means[count/2]
	}
	total := measure(y, weights, []int{count})[0].squares
	candidates := clusterCandidates(y)
	best, least := []int{count}, math.Inf(1)
	perCluster := math.Log(float64(rows))
	if rows == count { // the noise must be guessed from the clusters themselves
		perCluster *= 2
		within += roundingError(y, weights)
	}
	for penalty, last := 2*total, 0; penalty > 1e-12*total; penalty /= penaltyGrowth {
		ends := endsOfRuns(Partition(y, weights, candidates, penalty))
		if len(ends) == last {
			continue
		}
		if last = len(ends); 2*last > rows && last > 1 || last > 4*len(best)+40 {
			break
		}
		squares, cost := within, perCluster*float64(last)
		for _, s := range measure(y, weights, ends) {
			size := float64(s.End - s.Start)
			squares, cost = squares+s.squares, cost+2*size*math.Log(float64(count)/size)
		}
		if cost += float64(rows) * math.Log(squares/float64(max(rows-last, 1))); cost < least {
			best, least = ends, cost
		}
	}
	return best
}

// roundingError returns the squared error that rounding has hidden in rising
// values. Without it, each set of ties would be a perfect cluster.
func roundingError(y, weights []float64) float64 {
	ends := EndsOfEqual(y)
	if len(ends) == len(y) || len(ends) < fewestRounded {
		return 0
	}
	gaps := make([]float64, len(ends)-1)
	for k := range gaps {
		gaps[k] = y[ends[k]] - y[ends[k]-1]
	}
	step := medianOfPositive(gaps)
	return floats.Sum(weights) * step * step / 12
}

// clusterCandidates returns where rising values may be cut: anywhere among few, and
// among many at even steps of their rank and of their size, which finds every wide gap.
func clusterCandidates(y []float64) []int {
	width, stride := (y[len(y)-1]-y[0])/sampleSize, len(y)/sampleSize+1
	last := 0
	return slices.DeleteFunc(EndsOfEqual(y), func(end int) bool {
		if end < len(y) && end-last < stride && y[end]-y[last] < width {
			return true
		}
		last = end
		return false
	})
}
