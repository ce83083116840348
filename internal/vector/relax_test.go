package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRelaxGivesTheNumbersOfItsTwin(t *testing.T) {
	had := hasAVX2
	defer func() { hasAVX2 = had }()
	for n := range 40 {
		var results [][]float32
		for _, hasAVX2 = range []bool{false, had} {
			random, memory := rand.New(rand.NewPCG(1, 0)), make([]float32, 3*n+2*RelaxWidth)
			for i := range memory {
				memory[i] = random.Float32()
			}
			Relax(memory[:n], memory[n:], memory[2*n:], memory[2*n+RelaxWidth:], 0.9)
			results = append(results, memory)
		}
		if !slices.Equal(results[0], results[1]) {
			t.Errorf("%d edges: the twin gives %v, the kernel %v", n, results[0], results[1])
		}
	}
	flows, values := []float32{0, 0}, []float32{4, 0, 0, 4}
	if Relax(flows, []float32{9, 1}, values[:2], values[2:], 0.5); !slices.Equal(append(flows, values...), []float32{2, -1, 2, 1, 2, 3}) {
		t.Errorf("flows %v and values %v", flows, values)
	}
}
