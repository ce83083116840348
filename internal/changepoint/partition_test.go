package changepoint

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPartitionIsOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		prefixes, penalty := []prefix{{}}, 5*random.Float64()
		for range 1 + random.IntN(40) {
			last, weight, value := prefixes[len(prefixes)-1], float64(1+random.IntN(3)), random.NormFloat64()
			if trial%2 == 0 {
				value = math.Round(value)
			}
			prefixes = append(prefixes, prefix{last.weight + weight, last.sum + weight*value})
		}
		cost := func(start, end int) float64 {
			sum := prefixes[end].sum - prefixes[start].sum
			return penalty - sum*sum/(prefixes[end].weight-prefixes[start].weight)
		}
		best := make([]float64, len(prefixes))
		for end := 1; end < len(best); end++ {
			best[end] = math.Inf(1)
			for start := range end {
				best[end] = min(best[end], best[start]+cost(start, end))
			}
		}
		got, starts := 0.0, partition(prefixes, penalty)
		for end := len(starts) - 1; end > 0; end = starts[end] {
			got += cost(starts[end], end)
		}
		if want := best[len(best)-1]; math.Abs(got-want) > 1e-9 {
			t.Fatalf("trial %d: cost %v, but %v is possible", trial, got, want)
		}
	}
}
