package graph

import (
	"context"
	"runtime"
	"slices"
	"sync"
)

// A divider solves any graph at one λ2.
//
// A rough solution suggests the groups. Filling the edges between them breaks
// the graph into parts, which are solved exactly and in parallel. The result is
// optimal if every flow between groups runs downhill. Where one does not, the
// groups are pooled and solved again.
type divider struct {
	*problem
	lambda2 float64
	flows   []float64 // by edge, from its lower node to its higher
	leaders []int32   // a union-find forest of the groups, each led by its first node
	// values holds the solution as far as it is known. For a node that is being
	// solved it holds instead the inflow over the borders of its part.
	values []float64

	borders int // how many edges the guess leaves full

	// Memory for the rounds.
	between                 []slope
	groupOf, members, inner []int32

	idle    chan *worker // one for each core
	running sync.WaitGroup

	mu     sync.Mutex // guards the progress
	opt    Options
	solved int
}

// A part is a connected set of nodes, in increasing order, with its edges.
type part struct{ nodes, edges []int32 }

const (
	// largePart is the size from which a part is worth a goroutine.
	largePart = 2048
	// maxRepairs bounds the rounds of local repair before the guess is dropped.
	maxRepairs = 20
)

// divide returns a divider that holds the solution, its groups and its flows.
func divide(ctx context.Context, p *problem, lambda2 float64, opt Options) (*divider, error) {
	d := &divider{problem: p, lambda2: lambda2, opt: opt, idle: make(chan *worker, runtime.GOMAXPROCS(0))}
	for range cap(d.idle) {
		d.idle <- &worker{divider: d}
	}
	d.flows, d.values = make([]float64, len(p.edges)), make([]float64, p.n)
	d.groupOf, d.members, d.inner = make([]int32, p.n), make([]int32, p.n), make([]int32, len(p.edges))
	if err := d.guess(ctx); err != nil {
		return d, err
	}
	d.between = make([]slope, 0, d.borders)
	for round := 0; round <= maxRepairs && ctx.Err() == nil; round++ {
		groups, open := d.pool(round)
		if !open {
			break
		}
		d.start(ctx, d.partsOf(groups))
		d.running.Wait()
	}
	return d, ctx.Err()
}

func (d *divider) capacity(e int32) float64 { return d.lambda2 * d.weight(e) }

// fill gives an edge between groups all that it can carry, from its lower node
// or towards it, and adds that to the inflow of its ends.
func (d *divider) fill(e int32, fromLower bool) {
	d.flows[e] = signOf(fromLower) * d.capacity(e)
	d.values[d.edges[e][0]] -= d.flows[e]
	d.values[d.edges[e][1]] += d.flows[e]
}

// partsOf lists the open groups as parts, and sets the inflow of their nodes.
func (d *divider) partsOf(groups []pooled) (parts []part) {
	const closed = -1
	type place struct{ node, edge int32 }
	next := make([]place, len(groups))
	for v, g := range d.groupOf {
		if next[g].node++; groups[g].open {
			d.values[v] = 0
		}
	}
	for e, ends := range d.edges {
		a, b := d.groupOf[ends[0]], d.groupOf[ends[1]]
		if a == b {
			next[a].edge++
			continue
		}
		d.flows[e] = signOf(d.flows[e] > 0) * d.capacity(int32(e))
		if groups[a].open {
			d.values[ends[0]] -= d.flows[e]
		}
		if groups[b].open {
			d.values[ends[1]] += d.flows[e]
		}
	}
	var start place
	for g, count := range next {
		if next[g] = (place{closed, closed}); groups[g].open && count.node > 0 {
			parts = append(parts, part{d.members[start.node:][:count.node], d.inner[start.edge:][:count.edge]})
			next[g], start = start, place{start.node + count.node, start.edge + count.edge}
		}
	}
	for v, g := range d.groupOf {
		if at := &next[g].node; *at != closed {
			d.members[*at] = int32(v)
			*at++
		}
	}
	for e, ends := range d.edges {
		if g := d.groupOf[ends[0]]; g == d.groupOf[ends[1]] && next[g].edge != closed {
			d.inner[next[g].edge] = int32(e)
			next[g].edge++
		}
	}
	return parts
}

// start has the parts solved in the background, small ones several at a time,
// and the largest first: they bound the time, and the networks then need not grow.
func (d *divider) start(ctx context.Context, parts []part) {
	run := func(batch []part) {
		d.running.Go(func() {
			w := <-d.idle
			defer func() { d.idle <- w }()
			d.report(w.solveParts(ctx, batch))
		})
	}
	var large []part
	parts = slices.DeleteFunc(parts, func(p part) bool {
		if len(p.nodes) >= largePart {
			large = append(large, p)
		}
		return len(p.nodes) >= largePart
	})
	slices.SortFunc(large, func(a, b part) int { return len(b.nodes) - len(a.nodes) })
	for _, p := range large {
		run([]part{p})
	}
	for len(parts) > 0 {
		count := 0
		for size := 0; count < len(parts) && size < largePart; count++ {
			size += len(parts[count].nodes)
		}
		run(parts[:count:count])
		parts = parts[count:]
	}
}

func (d *divider) report(solved int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if solved > 0 && d.solved < d.n {
		d.solved += solved
		d.opt.report(0.99 * float64(min(d.solved, d.n)) / float64(d.n))
	}
}
