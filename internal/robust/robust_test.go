package robust

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRunningMedian(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		y := make([]float64, 1+random.IntN(30))
		for i := range y {
			y[i] = float64(random.IntN(10))
		}
		from, reach := random.IntN(len(y)), 2+random.IntN(4)
		got, width := make([]float64, len(y)-from), min(2*reach+1, len(y))
		RunningMedian(got, y, from, reach)
		for i := range got {
			window := y[min(max(from+i-reach, 0), len(y)-width):][:width]
			if want := slices.Sorted(slices.Values(window))[width/2]; got[i] != want {
				t.Fatalf("the median of %v is %v, not %v", window, want, got[i])
			}
		}
	}
}
