package flow_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/flow"
)

func Example() {
	// Node 0 has 5 to send to node 2, directly or through node 1.
	net, _ := flow.New(3, [][2]int{{0, 1}, {1, 2}, {0, 2}})
	for e, capacity := range []float64{4, 1, 2} {
		_ = net.SetBounds(e, -capacity, capacity)
	}
	_ = net.SetSupply(0, 5)
	_ = net.SetSupply(2, -5)

	var solver flow.Solver
	shortfall, _ := solver.Solve(context.Background(), net)
	fmt.Println("delivered:", 5-shortfall)
	fmt.Println("source side:", net.OnSourceSide(0), net.OnSourceSide(1), net.OnSourceSide(2))
	// Output:
	// delivered: 3
	// source side: true true false
}

// problem mirrors a network, so that its answer can be checked by brute force.
type problem struct {
	edges                [][2]int
	lower, upper, supply []float64
	net                  *flow.Network
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newProblem(t *testing.T, rng *rand.Rand, n, m int) *problem {
	p := &problem{lower: make([]float64, m), upper: make([]float64, m), supply: make([]float64, n)}
	for range m {
		p.edges = append(p.edges, [2]int{rng.IntN(n), rng.IntN(n)})
	}
	var err error
	p.net, err = flow.New(n, p.edges)
	must(t, err)
	return p
}

// shake redraws about half of the bounds and supplies. They are integers, so
// the arithmetic is exact and full of ties.
func (p *problem) shake(t *testing.T, rng *rand.Rand) {
	capacities := []float64{0, 0, 1, 1, 2, 5, math.Inf(1)}
	for e := range p.edges {
		if rng.IntN(2) == 0 {
			p.lower[e], p.upper[e] = -capacities[rng.IntN(7)], capacities[rng.IntN(7)]
			must(t, p.net.SetBounds(e, p.lower[e], p.upper[e]))
			must(t, p.net.SetFlow(e, float64(rng.IntN(5)-2)))
		}
	}
	for v := range p.supply {
		if rng.IntN(2) == 0 {
			p.supply[v] = float64(rng.IntN(13) - 6)
			must(t, p.net.SetSupply(v, p.supply[v]))
		}
	}
}

// trapped is the supply of a set less the capacity out of it.
func (p *problem) trapped(inside func(int) bool) (sum float64) {
	for v, s := range p.supply {
		if inside(v) {
			sum += s
		}
	}
	for e, ends := range p.edges {
		if inside(ends[0]) && !inside(ends[1]) {
			sum -= p.upper[e]
		} else if inside(ends[1]) && !inside(ends[0]) {
			sum += p.lower[e]
		}
	}
	return sum
}

// unsent checks the bounds and the excesses, and returns the unsent supply.
func (p *problem) unsent(t *testing.T) (sum float64) {
	excess := append([]float64(nil), p.supply...)
	for e, ends := range p.edges {
		f := p.net.Flow(e)
		if f < p.lower[e] || f > p.upper[e] {
			t.Fatalf("edge %d carries %v outside [%v, %v]", e, f, p.lower[e], p.upper[e])
		}
		excess[ends[0]] -= f
		excess[ends[1]] += f
	}
	for v, x := range excess {
		if x != p.net.Excess(v) {
			t.Fatalf("node %d has excess %v, reported as %v", v, x, p.net.Excess(v))
		}
		sum += max(x, 0)
	}
	return sum
}

// A flow whose unsent supply equals what a cut traps proves both optimal.
func TestFlowMeetsCutOverWarmStarts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var solver flow.Solver
	for range 1500 {
		n := 1 + rng.IntN(60)
		p := newProblem(t, rng, n, rng.IntN(4*n))
		for range 4 {
			p.shake(t, rng)
			shortfall, err := solver.Solve(t.Context(), p.net)
			must(t, err)
			unsent, total := p.unsent(t), p.trapped(func(int) bool { return true })
			if trapped := p.trapped(p.net.OnSourceSide); unsent != trapped {
				t.Fatalf("%v is unsent, but the cut traps %v", unsent, trapped)
			}
			if want := min(unsent, unsent-total); shortfall != want {
				t.Fatalf("shortfall = %v, want %v", shortfall, want)
			}
		}
	}
}

func chain(t *testing.T, supplies ...float64) *flow.Network {
	var edges [][2]int
	for v := 1; v < len(supplies); v++ {
		edges = append(edges, [2]int{v - 1, v})
	}
	net, err := flow.New(len(supplies), edges)
	must(t, err)
	for e := range edges {
		must(t, net.SetBounds(e, -1, 1))
	}
	for v, s := range supplies {
		must(t, net.SetSupply(v, s))
	}
	return net
}

func TestSolveKeepsToItsPart(t *testing.T) {
	net := chain(t, 1, 0, 0, -1)
	must(t, net.SetBounds(1, 0.5, 0.5))
	_, err := new(flow.Solver).Solve(t.Context(), net, 0)
	must(t, err)
	if net.Flow(0) < 0.5 || net.Flow(1) != 0.5 || net.Flow(2) != 0 {
		t.Errorf("flows = %v %v %v", net.Flow(0), net.Flow(1), net.Flow(2))
	}
}

func TestSeparateGivesConnectedParts(t *testing.T) {
	net := chain(t, 2, 2, -8, 2, 2)
	var solver flow.Solver
	_, err := solver.Solve(t.Context(), net)
	must(t, err)
	if got := fmt.Sprint(solver.Separate(nil)); got != "[0 1 2 3 4] [2 3 5]" {
		t.Errorf("Separate = %s", got)
	}
	must(t, net.SetFlow(1, 0))
	if net.Flow(1) != 1 {
		t.Errorf("a cut edge moved to %v", net.Flow(1))
	}
}

func TestReuseDoesNotAllocate(t *testing.T) {
	net, sign := chain(t, make([]float64, 100)...), 1.0
	var solver flow.Solver
	ctx := t.Context()
	solve := func() {
		sign = -sign
		must(t, errors.Join(net.SetSupply(10, 3*sign), net.SetSupply(90, -3*sign)))
		_, err := solver.Solve(ctx, net, 0)
		must(t, err)
	}
	for range 4 {
		solve()
	}
	if allocations := testing.AllocsPerRun(20, solve); allocations != 0 {
		t.Errorf("%v allocations a solve", allocations)
	}
}

func TestErrors(t *testing.T) {
	net := chain(t, 3, -3)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	second := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"edge 0 joins nodes 0 and 2": second(flow.New(2, [][2]int{{0, 2}})),
		"-1 nodes":                   second(flow.New(-1, nil)),
		"no edge 1":                  net.SetBounds(1, 0, 1),
		"bounds 2 and 1":             net.SetBounds(0, 2, 1),
		"bounds NaN":                 net.SetBounds(0, math.NaN(), 1),
		"flow is +Inf":               net.SetFlow(0, math.Inf(1)),
		"node 1: the supply is NaN":  net.SetSupply(1, math.NaN()),
		"no node 7":                  second(new(flow.Solver).Solve(t.Context(), net, 7)),
		"nil":                        second(new(flow.Solver).Solve(t.Context(), nil)),
		"canceled":                   second(new(flow.Solver).Solve(cancelled, net)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one with %q", err, want)
		}
	}
}

func TestResetForgetsTheOldNetwork(t *testing.T) {
	var net flow.Network
	var solver flow.Solver
	for _, n := range []int{5, 3, 9} {
		if err := net.Reset(n, [][2]int{{0, 1}, {1, n - 1}}); err != nil || net.Flow(0) != 0 || net.Excess(0) != 0 || net.OnSourceSide(0) {
			t.Fatalf("%d nodes: error %v, flow %v, excess %v", n, err, net.Flow(0), net.Excess(0))
		}
		err := errors.Join(net.SetBounds(0, 0, 2), net.SetBounds(1, 0, 3), net.SetSupply(0, 5), net.SetSupply(n-1, -5))
		if shortfall, solveErr := solver.Solve(t.Context(), &net); err != nil || solveErr != nil || shortfall != 3 {
			t.Errorf("%d nodes: the shortfall is %v, with errors %v and %v", n, shortfall, err, solveErr)
		}
	}
}
