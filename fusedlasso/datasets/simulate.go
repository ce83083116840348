// Package datasets provides data to try the solvers on: two real CGH arrays,
// and simulators after those of Hoefling (2010).
//
// Every simulator draws a truth that is 0, 1 or 2 on about 60, 20 and 20 % of
// its entries, and adds Gaussian noise. The same seed gives the same data. A
// size below 1 gives nil results, which every solver refuses as empty.
package datasets

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	signalNoise     = 0.2
	regressionNoise = 1
	shortestRun     = 10
	longestRun      = 1000
	blockLength     = 20
)

// levels holds each level as often as it should be drawn.
var levels = [...]float64{0, 0, 0, 1, 2}

// Signal returns n points in runs of 10 to 1,000 at one level, with noise of
// standard deviation 0.2, and the levels themselves. Below 5,000 points the
// longest run is n/5, and any signal of more than 10 points has a step.
func Signal(n int, seed uint64) (y, truth []float64) {
	if n < 1 {
		return nil, nil
	}
	random := newRandom(seed)
	longest := min(max(n/5, shortestRun), longestRun)
	truth = make([]float64, n)
	for flat := true; flat; {
		for start := 0; start < n; {
			end := min(start+between(random, shortestRun, longest), n)
			fill(truth[start:end], levels[random.IntN(len(levels))])
			start = end
		}
		flat = n > longest && slices.Min(truth) == slices.Max(truth)
	}
	return addNoise(random, truth, signalNoise), truth
}

// Picture returns an n x n image in row-major order, with noise of standard
// deviation 0.2, and the clean image. Rectangles with sides between n/10 and
// n/3 are painted 1 or 2 on a ground of zeros until each level covers 20 %.
func Picture(n int, seed uint64) (y, truth []float64) {
	if n < 1 {
		return nil, nil
	}
	random := newRandom(seed)
	side := func() int { return between(random, max(n/10, 1), max(n/3, 1)) }
	truth = make([]float64, n*n)
	area := [3]int{n * n, 0, 0}
	for min(area[1], area[2]) < n*n/5 {
		level := 1
		if area[2] < area[1] {
			level = 2
		}
		height, width := side(), side()
		top, left := random.IntN(n-height+1), random.IntN(n-width+1)
		for row := top; row < top+height; row++ {
			for i := row*n + left; i < row*n+left+width; i++ {
				area[int(truth[i])]--
				area[level]++
				truth[i] = float64(level)
			}
		}
	}
	return addNoise(random, truth, signalNoise), truth
}

// Regression returns a standard Gaussian n x p design x, the response
// y = x·truth + noise of standard deviation 1, and the coefficients, which are
// constant on blocks of 20. Each five blocks hold the levels 0, 0, 0, 1 and 2 in
// random order. Below 100 columns the blocks shrink to p/5.
func Regression(n, p int, seed uint64) (x *mat.Dense, y, truth []float64) {
	if n < 1 || p < 1 {
		return nil, nil, nil
	}
	random := newRandom(seed)
	length := min(max(p/len(levels), 1), blockLength)
	truth = make([]float64, p)
	for start := 0; start < p; {
		for _, k := range random.Perm(len(levels)) {
			end := min(start+length, p)
			fill(truth[start:end], levels[k])
			start = end
		}
	}
	x = mat.NewDense(n, p, addNoise(random, make([]float64, n*p), 1))
	mean := make([]float64, n)
	mat.NewVecDense(n, mean).MulVec(x, mat.NewVecDense(p, truth))
	return x, addNoise(random, mean, regressionNoise), truth
}

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// between draws an integer from low to high, both included.
func between(random *rand.Rand, low, high int) int { return low + random.IntN(high-low+1) }

func fill(values []float64, level float64) {
	for i := range values {
		values[i] = level
	}
}

func addNoise(random *rand.Rand, truth []float64, sd float64) []float64 {
	noisy := make([]float64, len(truth))
	for i, v := range truth {
		// The conversion forbids a fused multiply-add, which some processors would round differently.
		noisy[i] = v + float64(sd*random.NormFloat64())
	}
	return noisy
}
