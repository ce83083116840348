package trend

import (
	"context"
	"math"
)

const (
	// blocks is the number of parts into which the search for a bend's place cuts
	// a stretch, before it looks closer at the best two.
	blocks = 12
	// Sweeps end once none drops a bend or gains this share of a bend's cost.
	slightGain = 0.02
	maxSweeps  = 12
)

// refine lowers the squared error plus cost for each bend, by moving each bend
// to its best place between its neighbours or else dropping it. The spline ends
// as the least-squares fit on the bends that are left.
func (sp *spline) refine(ctx context.Context, cost float64) error {
	sp.fit(0)
	for range maxSweeps {
		if err := ctx.Err(); err != nil {
			return err
		}
		count, before := len(sp.pieces), sp.pieces[0].onward.rest
		sp.sweep(cost)
		sp.fit(0)
		if len(sp.pieces) == count && before-sp.pieces[0].onward.rest <= slightGain*cost {
			break
		}
	}
	sp.evaluate()
	return nil
}

// sweep visits the bends from left to right. Every comparison is between exact
// least-squares fits of the whole series: left sums up all before the last bend
// kept, and the onward costs all after the next.
func (sp *spline) sweep(cost float64) {
	var left squares
	kept := 1
	for j := 1; j < len(sp.pieces); j++ {
		next, _ := sp.after(j)
		right := squares{origin: next - 1}
		if j+1 < len(sp.pieces) {
			sp.attach(&right, &sp.pieces[j+1].onward)
		}
		last := &sp.pieces[kept-1]
		sp.cover(last, sp.pieces[j].origin)
		head, tail := left, sp.pieces[j].own
		sp.extend(&head, &last.own)
		sp.extend(&tail, &right)
		straight := head
		sp.extend(&straight, &tail)

		best := sp.bendBetween(&head, &tail)
		sp.searchPlace(&best, left, right, last.origin, next)
		if straight.rest-best.rss < cost {
			sp.extend(&last.own, &sp.pieces[j].own)
			last.next = next
			continue
		}
		if best.origin != sp.pieces[j].origin {
			sp.pieces[j] = piece{origin: best.origin}
		}
		sp.pieces[kept], left = sp.pieces[j], best.left
		kept++
	}
	sp.pieces = sp.pieces[:kept]
}

// A place is a bend's origin, with the least squared error of the series if it
// is there, and what the points before it say of the piece after it.
type place struct {
	origin int
	rss    float64
	left   squares
}

// bendBetween returns the place at tail's origin, given the errors before and after it.
func (s *series) bendBetween(head, tail *squares) place {
	left := squares{origin: tail.origin}
	s.extend(&left, head)
	left.weight[s.degree] = 0
	whole := *tail
	s.extend(&whole, &left)
	return place{tail.origin, whole.rest, left}
}

// searchPlace improves best by the origins strictly between low and high, where
// left and right are the errors of the points outside those.
func (s *series) searchPlace(best *place, left, right squares, low, high int) {
	count := min(blocks, high-low)
	cut := func(b int) int { return low + b*(high-low)/count }
	var parts, heads, tails [blocks + 1]squares
	heads[0], tails[count] = left, right
	for b := range count {
		parts[b], heads[b+1] = s.summarise(cut(b), cut(b+1)), heads[b]
		s.extend(&heads[b+1], &parts[b])
	}
	nearest, least := 0, math.Inf(1)
	for b := count - 1; b > 0; b-- {
		tails[b] = parts[b]
		s.extend(&tails[b], &tails[b+1])
		p := s.bendBetween(&heads[b], &tails[b])
		if p.rss < least {
			nearest, least = b, p.rss
		}
		if p.rss < best.rss {
			*best = p
		}
	}
	if count < high-low && nearest > 0 {
		s.searchPlace(best, heads[nearest-1], tails[nearest+1], cut(nearest-1), cut(nearest+1))
	}
}
