package flow

import (
	"context"
	"errors"
)

// Solver holds the working memory of a solve, so that later solves allocate
// nothing. The zero value is ready to use. A Solver serves one goroutine.
type Solver struct {
	net     *Network
	covered []int32 // the nodes of this solve, parents before children
	narrow  []link  // edges that a spanning tree takes only if it must
	active  [2]queue
	orphans queue
	clock   int32 // counts augmentations
	ends    []int
}

// Solve makes the flow maximal in the parts of net that hold the given nodes,
// or in all of net if none is given, and marks a minimum cut for
// [Network.OnSourceSide].
//
// It returns the shortfall: the unsent supply or the unmet demand, whichever
// is less. If supply and demand balance, that is zero, up to rounding, exactly
// when the network can carry them.
//
// If ctx is cancelled, the flow is valid but not maximal.
func (s *Solver) Solve(ctx context.Context, net *Network, nodes ...int) (shortfall float64, err error) {
	if net == nil {
		return 0, errors.New("flow: the network is nil")
	}
	for _, v := range nodes {
		if v < 0 || v >= len(net.nodes) {
			return 0, net.errNoNode(v)
		}
	}
	s.net, s.covered = net, s.covered[:0]
	for _, v := range nodes {
		s.span(int32(v))
	}
	if len(nodes) == 0 {
		for v := range net.nodes {
			s.span(int32(v))
		}
	}
	s.gather()
	s.plantTrees()
	closed, err := s.augmentAll(ctx)
	if err != nil {
		return 0, err
	}
	return s.markCut(closed), nil
}

// markCut gives the nodes that no tree reached to the side opposite the tree
// that can grow no more, and returns the shortfall.
func (s *Solver) markCut(closed tree) float64 {
	var unsent, unmet float64
	for _, v := range s.covered {
		node := &s.net.nodes[v]
		if node.tree == free {
			node.tree = closed.other()
		} else if node.excess > 0 {
			unsent += node.excess
		} else {
			unmet -= node.excess
		}
	}
	return min(unsent, unmet)
}

// Separate fixes the edges that cross the cut of the last solve, so that its
// nodes fall into connected parts that can be solved apart. It appends those
// nodes to dst, part by part, and returns the index in dst at which each part
// ends. The ends are valid until the next call.
func (s *Solver) Separate(dst []int) (nodes, ends []int) {
	s.ends = s.ends[:0]
	for _, start := range s.covered {
		if s.net.nodes[start].seen {
			continue
		}
		dst = s.net.appendSide(dst, start)
		s.ends = append(s.ends, len(dst))
	}
	for _, v := range s.covered {
		s.net.nodes[v].seen = false
	}
	return dst, s.ends
}

// appendSide appends the nodes connected to start on its side of the cut, and
// fixes the edges that leave them.
func (net *Network) appendSide(dst []int, start int32) []int {
	side := net.nodes[start].tree
	net.nodes[start].seen = true
	dst = append(dst, int(start))
	for i := len(dst) - 1; i < len(dst); i++ {
		for _, l := range net.linksOf(int32(dst[i])) {
			edge := &net.edges[l.arc>>1]
			if edge.isFixed() {
				continue
			}
			if next := &net.nodes[l.head]; next.tree != side {
				edge.room = [2]float64{}
			} else if !next.seen {
				next.seen = true
				dst = append(dst, int(l.head))
			}
		}
	}
	return dst
}

// A queue of nodes, first in first out, that keeps its memory.
type queue struct {
	taking, filling []int32
	next            int
}

func (q *queue) reset()       { q.taking, q.filling, q.next = q.taking[:0], q.filling[:0], 0 }
func (q *queue) len() int     { return len(q.taking) - q.next + len(q.filling) }
func (q *queue) push(v int32) { q.filling = append(q.filling, v) }

func (q *queue) pop() int32 {
	if q.next == len(q.taking) {
		q.taking, q.filling, q.next = q.filling, q.taking[:0], 0
	}
	q.next++
	return q.taking[q.next-1]
}
