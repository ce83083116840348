package flow

import (
	"context"
	"errors"
	"slices"
)

// Solver holds the working memory of a solve, so that later solves allocate
// nothing. The zero value is ready to use. A Solver serves one goroutine.
type Solver struct {
	net     *Network
	covered []int32 // the nodes of this solve, parents before children
	stack   []int32
	levels  []level // by label
	highest int32   // no strong root has a higher label
	weak    int     // the number of weak trees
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
	if ctx == nil {
		return 0, errors.New("flow: the context is nil")
	}
	if err := s.cover(net, nodes); err != nil {
		return 0, err
	}
	s.gather()
	s.plantForest()
	err = s.mergeAll(ctx)
	return s.markCut(), err
}

// cover spans the parts that hold the given nodes, or all parts, and notes
// where each ends.
func (s *Solver) cover(net *Network, nodes []int) error {
	if net == nil {
		return errors.New("flow: the network is nil")
	}
	for _, v := range nodes {
		if v < 0 || v >= len(net.nodes) {
			return net.errNoNode(v)
		}
	}
	s.net, s.covered, s.ends = net, s.covered[:0], s.ends[:0]
	for _, v := range nodes {
		s.span(int32(v))
	}
	if len(nodes) == 0 {
		s.covered = slices.Grow(s.covered, len(net.nodes))
		for v := range net.nodes {
			s.span(int32(v))
		}
	}
	return nil
}

// markCut puts every strong tree on the source side, and returns the shortfall.
func (s *Solver) markCut() float64 {
	var unsent, unmet float64
	for _, v := range s.covered {
		if excess := s.net.nodes[v].excess; excess > 0 {
			unsent += excess
		} else {
			unmet -= excess
		}
		if label := &s.net.labels[v]; *label == stranded || s.weak == 0 {
			*label = sourceSide
		} else {
			*label = sinkSide
		}
	}
	return min(unsent, unmet)
}
