package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestStepsGiveTheNumbersOfTheirTwins(t *testing.T) {
	had := hasAVX2
	defer func() { hasAVX2 = had }()
	for n := range 40 {
		var results [][]float32
		for _, hasAVX2 = range []bool{false, had} {
			random, m := rand.New(rand.NewPCG(1, 0)), make([]float32, 7*n)
			for i := range m {
				m[i] = random.Float32()
			}
			StepFlows(m[:n], m[n:], m[2*n:], m[3*n:], m[4*n:], 3)
			StepValues(m[n:2*n], m, m[2*n:], m[3*n:], m[4*n:], m[5*n:], m[6*n:], 0.3)
			results = append(results, m)
		}
		if !slices.Equal(results[0], results[1]) {
			t.Errorf("%d elements: the twins give %v, the kernels %v", n, results[0], results[1])
		}
	}
}

func TestStepsWorkedByHand(t *testing.T) {
	flows, values := []float32{1, 0}, []float32{4, 0, 4}
	StepFlows(flows, []float32{9, 1}, []float32{2, 2}, values, values[1:], 0.25)
	StepValues(values[1:2], []float32{5}, []float32{0.5}, flows, flows[1:], []float32{7}, []float32{5}, 0.25)
	if !slices.Equal(append(flows, values...), []float32{3, -1, 4, 2, 4}) {
		t.Errorf("flows %v and values %v", flows, values)
	}
}
