// Package reference gives tests an outside opinion: small problems solved from
// the dual by bounded least squares, with no path algorithm, each checked by
// its duality gap.
package reference

import (
	_ "embed" // for the solutions
	"encoding/json"
	"math"
	"testing"
)

var (
	//go:embed solutions.json
	solutions []byte
	//go:embed beyond.json
	beyond []byte
)

// Problem is one input with its solutions at several penalties.
type Problem struct {
	Solver, Name  string
	Y, Weights    []float64
	L1Weights     []float64
	Degree        int          // of a trend, whose penalty is Lambda2
	X             [][]float64  // rows; nil for the signal approximator
	WeightedEdges [][3]float64 `json:"edges"`
	Solutions     []Solution
}

// Solution is the minimiser at one pair of penalties.
type Solution struct {
	Lambda1, Lambda2 float64
	Beta             []float64
}

// Problems returns the problems of one solver: "onedim", "graph", "general",
// "weighted-graph", "weighted-general", "trend", "binomial" or "poisson". The last
// two have a chain on the columns of X, and Beta starts with the intercept.
func Problems(t testing.TB, solver string) []Problem {
	t.Helper()
	var chosen []Problem
	for _, file := range [][]byte{solutions, beyond} {
		var all []Problem
		if err := json.Unmarshal(file, &all); err != nil {
			t.Fatal(err)
		}
		for _, p := range all {
			if p.Solver == solver {
				chosen = append(chosen, p)
			}
		}
	}
	if len(chosen) == 0 {
		t.Fatalf("no reference problem for solver %q", solver)
	}
	return chosen
}

// Edges returns the problem's edges and their weights.
func (p Problem) Edges() (edges [][2]int, weights []float64) {
	for _, e := range p.WeightedEdges {
		edges = append(edges, [2]int{int(e[0]), int(e[1])})
		weights = append(weights, e[2])
	}
	return edges, weights
}

// Scaled returns a copy of values multiplied by factor.
func Scaled(values []float64, factor float64) []float64 {
	scaled := make([]float64, len(values))
	for i, v := range values {
		scaled[i] = v * factor
	}
	return scaled
}

// Distance returns the sup-norm of a-b, or +Inf where the lengths differ or a
// value is NaN, so that a comparison with a tolerance fails.
func Distance(a, b []float64) float64 {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	worst := 0.0
	for i := range a {
		worst = max(worst, math.Abs(a[i]-b[i]))
	}
	if math.IsNaN(worst) {
		return math.Inf(1)
	}
	return worst
}
