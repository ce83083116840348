package criterion

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestHubsDoNotInflateTheNoise(t *testing.T) {
	const n = 2000
	for _, c := range []struct {
		name string
		hubs int
		rim  bool
	}{{"star", 1, false}, {"wheel", 1, true}, {"wheel with five hubs", 5, true}} {
		random, y := rand.New(rand.NewPCG(1, 0)), make([]float64, n)
		for v := range y {
			if y[v] = random.NormFloat64(); v < c.hubs {
				y[v] = 5
			}
		}
		pairs := func(yield func(int, int) bool) {
			for v := c.hubs; v < n; v++ {
				for hub := range c.hubs {
					yield(hub, v)
				}
				if c.rim && v > c.hubs {
					yield(v-1, v)
				}
			}
		}
		if sigma := GraphNoise(y, nil, pairs); math.Abs(sigma-1) > 0.06 {
			t.Errorf("%s: the noise is %v, want 1", c.name, sigma)
		}
	}
}
