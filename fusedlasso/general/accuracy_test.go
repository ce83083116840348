package general

import (
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// X'X has a condition number of 1e12 here, so solving with it in ordinary
// precision would leave about four digits.
func TestCoefficientsKeepTheirDigitsWhenIllConditioned(t *testing.T) {
	for seed, lambda1 := range []float64{0, 0, 1e-7, 1e-5, 1e-3} {
		r := seeded(uint64(seed))
		in := instance{x: conditioned(r, 16, 9, 1e6), y: gaussian(r, 16, 1).RawMatrix().Data, g: graph.Grid(3, 3), lambda1: lambda1}
		if worst := in.forwardError(in.fit(t)); worst > 1e-8 {
			t.Errorf("lambda1 = %g: the relative error is %g", lambda1, worst)
		}
	}
}

func TestLargerIllConditionedPathsDoNotDrift(t *testing.T) {
	r := seeded(1)
	for _, g := range []*graph.Graph{graph.Chain(64), graph.Grid(8, 8)} {
		for _, lambda1 := range []float64{0, 1e-4} {
			in := instance{x: conditioned(r, 80, 64, 1e6), y: gaussian(r, 80, 1).RawMatrix().Data, g: g, lambda1: lambda1}
			if _, err := in.certify(in.fit(t), 25); err != nil {
				t.Errorf("%v, lambda1 = %g: %v", g, lambda1, err)
			}
		}
	}
}

func TestPastItsLimitsThePathIsOptimalOrRefused(t *testing.T) {
	refused := 0
	for seed := range uint64(120) {
		r, p := seeded(seed), 3+int(seed%9)
		in := instance{x: conditioned(r, 20, p, math.Pow(10, 6+2*r.Float64())), y: gaussian(r, 20, 1).RawMatrix().Data, g: randomGraph(r, p)}
		path, err := Fit(t.Context(), in.x, in.y, in.g, 0, Options{})
		if err != nil {
			wantError(t, err, "Options.Ridge")
			refused++
			continue
		}
		for _, lambda2 := range path.Knots() {
			if imbalance := in.imbalance(must(path.At(lambda2)), 0, lambda2); imbalance > 1e-8 {
				t.Fatalf("seed %d: imbalance %g at lambda2 = %g", seed, imbalance, lambda2)
			}
		}
	}
	if refused == 0 || refused > 80 {
		t.Errorf("%d of 120 designs were refused", refused)
	}
}

func TestMixedUnitsStayAccurateOrAreRefused(t *testing.T) {
	for _, ratio := range []float64{1e4, 1e6, 5e6, 3e7} {
		worst := 0.0
		for seed := range uint64(10) {
			r := seeded(seed)
			x := gaussian(r, 60, 6)
			x = fill(60, 6, func(i, j int) float64 { return x.At(i, j) * math.Pow(ratio, float64(j*5%7)/6) })
			in := instance{x: x, y: gaussian(r, 60, 1).RawMatrix().Data, g: graph.Grid(2, 3)}
			if path, err := Fit(t.Context(), in.x, in.y, in.g, 0, Options{}); ratio > 1e7 {
				wantError(t, err, "Options.Standardize")
			} else {
				worst = max(worst, in.forwardError(must(path, err)))
			}
		}
		t.Logf("lengths %g apart: relative error %.1g", ratio, worst)
		if worst > 1e-17*ratio*ratio {
			t.Errorf("lengths %g apart: the relative error is %g", ratio, worst)
		}
	}
}

func TestEdgeWeightsMaySpanManyOrders(t *testing.T) {
	for seed := range uint64(10) {
		r, edges := seeded(seed), graph.Grid(3, 4).Edges()
		weights := make([]float64, len(edges))
		for e := range weights {
			weights[e] = math.Pow(10, 24*r.Float64()-12)
		}
		g := must(graph.NewWeighted(12, edges, weights))
		in := instance{x: gaussian(r, 20, 12), y: gaussian(r, 20, 1).RawMatrix().Data, g: g, lambda1: float64(seed % 2)}
		if _, err := in.certify(in.fit(t), 1); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func long(v float64) *big.Float { return new(big.Float).SetPrec(400).SetFloat64(v) }

// exactly returns the minimiser among vectors with the groups and signs of beta,
// computed from the data with 400 bits. Where beta is optimal, the two agree.
func (in instance) exactly(beta []float64, lambda2 float64) []float64 {
	edges, weights := in.g.Edges(), in.g.Weights()
	l, seen := newLinks(len(beta), edges, weights), make([]bool, len(beta))
	var groups [][]int32
	for k, b := range beta {
		if b != 0 && !seen[k] {
			groups = append(groups, l.reach(int32(k), seen, func(_ int32, to link) bool { return beta[to.Node] == b }))
		}
	}
	columns := make([][]*big.Float, len(groups)+1) // of the grouped design, then y
	for i, y := range in.y {
		for j, nodes := range groups {
			sum := long(0)
			for _, k := range nodes {
				sum.Add(sum, long(in.x.At(i, int(k))))
			}
			columns[j] = append(columns[j], sum)
		}
		columns[len(groups)] = append(columns[len(groups)], long(y))
	}
	equations := make([][]*big.Float, len(groups))
	for i, nodes := range groups {
		for _, column := range columns {
			dot := long(0)
			for r, v := range column {
				dot.Add(dot, long(0).Mul(v, columns[i][r]))
			}
			equations[i] = append(equations[i], dot)
		}
		equations[i][i].Add(equations[i][i], long(in.ridge*float64(len(nodes))))
		rhs := equations[i][len(groups)]
		for _, k := range nodes {
			rhs.Sub(rhs, long(math.Copysign(in.lambda1, beta[k])))
			for _, to := range l.Of(k) {
				if gap := beta[k] - beta[to.Node]; gap != 0 {
					rhs.Sub(rhs, long(0).Mul(long(lambda2), long(math.Copysign(weights[to.Edge], gap))))
				}
			}
		}
	}
	exact := make([]float64, len(beta))
	for i, value := range eliminate(equations) {
		for _, k := range groups[i] {
			exact[k] = value
		}
	}
	return exact
}

// eliminate solves positive definite equations, each ending in its right-hand side.
func eliminate(equations [][]*big.Float) (solution []float64) {
	for i, pivot := range equations {
		for j, row := range equations {
			if j != i {
				ratio := long(0).Quo(row[i], pivot[i])
				for c, v := range row {
					v.Sub(v, long(0).Mul(ratio, pivot[c]))
				}
			}
		}
	}
	for i, row := range equations {
		value, _ := long(0).Quo(row[len(equations)], row[i]).Float64()
		solution = append(solution, value)
	}
	return solution
}

// forwardError returns the greatest relative error of the coefficients, at 0
// and halfway between knots. A segment so steep that the last bits of lambda2
// matter is allowed that much more.
func (in instance) forwardError(path *Path) (worst float64) {
	knots := path.Knots()
	knots = append(knots, 2*knots[len(knots)-1]+1)
	for i := range knots {
		lambda2 := (knots[max(0, i-1)] + knots[i]) / 2
		beta := must(path.At(lambda2))
		exact := in.exactly(beta, lambda2)
		steepness := floats.Distance(exact, in.exactly(beta, lambda2*(1+1e-14)), math.Inf(1))
		if excess := floats.Distance(beta, exact, math.Inf(1)) - steepness; excess > 0 {
			worst = max(worst, excess/floats.Norm(exact, math.Inf(1)))
		}
	}
	return worst
}
