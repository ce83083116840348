package graph

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/fusepath/fusepath/fusedlasso/flow"
)

// A divider solves the parts of a network by their level sets (Hochbaum,
// Journal of the ACM 48, 2001). Were a part one group, its value would be its
// mean after the flows over its borders. If it can carry the residuals from
// that value, it is one group. If not, the minimum cut separates the nodes that
// end above that value from those below, and each side is solved likewise,
// starting from the flow that it has.
type divider struct {
	*problem
	net      *flow.Network
	values   []float64 // the solution, as far as it is known
	members  []int     // memory for the parts
	rounding float64   // the problem's resolution

	idle    chan *flow.Solver // one for each core
	running sync.WaitGroup

	mu     sync.Mutex // guards the progress
	opt    Options
	solved int
}

// largePart is the size from which a part is worth a goroutine.
const largePart = 512

func newDivider(p *problem, net *flow.Network, values []float64, opt Options) *divider {
	d := &divider{
		problem: p, net: net, values: values, opt: opt, members: make([]int, p.n),
		rounding: p.resolution(),
		idle:     make(chan *flow.Solver, runtime.GOMAXPROCS(0)),
	}
	for range cap(d.idle) {
		d.idle <- new(flow.Solver)
	}
	return d
}

// solveParts solves the parts that hold the seeds, or all parts if there are none.
func (d *divider) solveParts(ctx context.Context, seeds []int) error {
	solver := <-d.idle
	members, ends, err := solver.Parts(d.members, d.net, seeds...)
	must(err)
	d.start(ctx, partsOf(members, ends))
	d.idle <- solver
	d.running.Wait()
	return ctx.Err()
}

// partsOf cuts members at the ends, and puts the largest parts first, since
// they bound the time.
func partsOf(members, ends []int) [][]int {
	parts, start := make([][]int, len(ends)), 0
	for i, end := range ends {
		parts[i], start = members[start:end], end
	}
	slices.SortFunc(parts, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return parts
}

// start has the parts solved in the background, small ones several at a time.
func (d *divider) start(ctx context.Context, parts [][]int) {
	for len(parts) > 0 {
		count := 0
		for size := 0; count < len(parts) && size < largePart; count++ {
			size += len(parts[count])
		}
		batch := parts[:count]
		parts = parts[count:]
		d.running.Go(func() {
			solver := <-d.idle
			defer func() { d.idle <- solver }()
			d.report(d.divide(ctx, solver, batch))
		})
	}
}

// divide solves the parts, or hands pieces of them on, and returns the number
// of nodes that it solved itself.
func (d *divider) divide(ctx context.Context, solver *flow.Solver, parts [][]int) (solved int) {
	for parts = slices.Clone(parts); len(parts) > 0 && ctx.Err() == nil; {
		part := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		if d.holdsTogether(ctx, solver, part) {
			solved += len(part)
			continue
		}
		pieces := partsOf(solver.Separate(part))
		if len(part) >= 4*largePart {
			d.start(ctx, pieces[1:])
			pieces = pieces[:1]
		}
		parts = append(parts, pieces...)
	}
	return solved
}

// holdsTogether gives the part the value that it has as one group, and reports
// whether that is right. If not, the solver holds the cut.
func (d *divider) holdsTogether(ctx context.Context, solver *flow.Solver, part []int) bool {
	level := d.values[part[0]]
	var excess, weight float64
	lightest := math.Inf(1)
	for _, v := range part {
		w := d.nodeWeight(int32(v))
		must(d.net.SetSupply(v, w*(d.y[v]-level)))
		excess, weight, lightest = excess+d.net.Excess(v), weight+w, min(lightest, w)
	}
	shift := excess / weight
	for _, v := range part {
		d.values[v] = level + shift
		must(d.net.SetSupply(v, d.nodeWeight(int32(v))*((d.y[v]-level)-shift)))
	}
	if len(part) == 1 {
		return true
	}
	shortfall, err := solver.Solve(ctx, d.net, part[0])
	return err != nil || shortfall <= d.rounding*lightest
}

func (d *divider) report(solved int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if solved > 0 && d.solved < d.n {
		d.solved += solved
		d.opt.report(0.99 * float64(min(d.solved, d.n)) / float64(d.n))
	}
}
