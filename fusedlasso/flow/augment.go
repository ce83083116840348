package flow

import (
	"context"
	"math"
)

// Augmenting paths are found between two forests, one rooted at the nodes with
// supply to spare and one at those with unmet demand, which are repaired after
// each augmentation and not grown anew (Boykov and Kolmogorov, IEEE TPAMI 26,
// 2004).

type tree uint8

const (
	sink tree = iota
	source
	free
)

func (t tree) other() tree { return t ^ 1 }

// carrying returns the direction in which flow crosses a, an arc from a child
// to its parent in t.
func (t tree) carrying(a arc) arc { return a ^ arc(t) }

// Parents that are not arcs.
const (
	root   arc = -1
	orphan arc = -2
)

// stepsPerPoll is how many nodes are grown between looks at the context.
const stepsPerPoll = 256

func (s *Solver) plantTrees() {
	s.clock = 0
	s.active[sink].reset()
	s.active[source].reset()
	for _, v := range s.covered {
		node := &s.net.nodes[v]
		node.parent, node.checked, node.depth, node.queued, node.seen = root, 0, 0, [2]bool{}, false
		switch {
		case node.excess > 0:
			node.tree = source
			s.activate(v, source)
		case node.excess < 0:
			node.tree = sink
			s.activate(v, sink)
		default:
			node.tree = free
		}
	}
}

func (s *Solver) activate(v int32, t tree) {
	if queued := &s.net.nodes[v].queued[t&1]; !*queued {
		*queued = true
		s.active[t&1].push(v)
	}
}

// augmentAll grows the forests in turn until one can grow no more, and returns
// that one. A small side of the cut is thus found without a search of the large.
func (s *Solver) augmentAll(ctx context.Context) (closed tree, err error) {
	for step, t := 0, source; s.active[t].len() > 0; step, t = step+1, t.other() {
		if step%stepsPerPoll == 0 && ctx.Err() != nil {
			return free, ctx.Err()
		}
		v := s.active[t].pop()
		s.net.nodes[v].queued[t] = false
		s.grow(v, t)
	}
	if s.active[source].len() == 0 {
		return source, nil
	}
	return sink, nil
}

// grow adds the free neighbours of v to its tree t, and augments wherever v
// touches the other tree.
func (s *Solver) grow(v int32, t tree) {
	net := s.net
	node := &net.nodes[v]
	for _, l := range net.linksOf(v) {
		bridge := t.carrying(l.arc.reverse())
		for node.tree == t && net.room(bridge) > 0 {
			next := &net.nodes[l.head]
			if next.tree == t.other() {
				s.augment(bridge)
				continue
			}
			if next.tree == free {
				next.tree = t
				s.activate(l.head, t)
			} else if next.checked > node.checked || next.depth <= node.depth+1 {
				break // it is as near to a root already
			}
			next.parent, next.checked, next.depth = l.arc.reverse(), node.checked, node.depth+1
			break
		}
	}
}

// augment saturates the path from a source root over bridge to a sink root.
func (s *Solver) augment(bridge arc) {
	net := s.net
	from, to := net.head(bridge.reverse()), net.head(bridge)
	amount := min(net.room(bridge), net.bottleneck(from, source), net.bottleneck(to, sink))
	net.push(bridge, amount)
	s.orphans.reset()
	s.pushToRoot(from, source, amount)
	s.pushToRoot(to, sink, amount)
	s.tick()
	for s.orphans.len() > 0 {
		s.adopt(s.orphans.pop())
	}
}

// tick outdates every known depth.
func (s *Solver) tick() {
	if s.clock == math.MaxInt32 {
		for _, v := range s.covered {
			s.net.nodes[v].checked, s.net.nodes[v].depth = 0, 0
		}
		s.clock = 0
	}
	s.clock++
}

func (net *Network) bottleneck(v int32, t tree) float64 {
	least := math.Inf(1)
	for a := net.nodes[v].parent; a != root; a = net.nodes[v].parent {
		if room := net.room(t.carrying(a)); room < least {
			least = room
		}
		v = net.head(a)
	}
	return min(least, math.Abs(net.nodes[v].excess))
}

// pushToRoot carries amount between v and its root, and makes orphans of the
// nodes that this cuts off.
func (s *Solver) pushToRoot(v int32, t tree, amount float64) {
	net := s.net
	for a := net.nodes[v].parent; a != root; a = net.nodes[v].parent {
		net.push(t.carrying(a), amount)
		if net.room(t.carrying(a)) == 0 {
			s.abandon(v)
		}
		v = net.head(a)
	}
	top := &net.nodes[v]
	top.excess -= math.Copysign(amount, top.excess)
	if top.excess == 0 {
		s.abandon(v)
	}
}

func (s *Solver) abandon(v int32) {
	s.net.nodes[v].parent = orphan
	s.orphans.push(v)
}

// adopt hangs the orphan v on the neighbour nearest to a root, or frees it.
func (s *Solver) adopt(v int32) {
	net := s.net
	node := &net.nodes[v]
	t, nearest := node.tree, int32(math.MaxInt32)
	parent := orphan
	for _, l := range net.linksOf(v) {
		if net.room(t.carrying(l.arc)) > 0 && net.nodes[l.head].tree == t {
			if depth := s.depthOf(l.head); depth < nearest {
				parent, nearest = l.arc, depth
			}
		}
	}
	if parent != orphan {
		node.parent, node.checked, node.depth = parent, s.clock, nearest+1
		return
	}
	node.tree = free
	for _, l := range net.linksOf(v) {
		if net.edges[l.arc>>1].isFixed() || net.nodes[l.head].tree != t {
			continue
		}
		if net.room(t.carrying(l.arc)) > 0 {
			s.activate(l.head, t)
		}
		if net.nodes[l.head].parent == l.arc.reverse() {
			s.abandon(l.head)
		}
	}
}

// depthOf returns the distance from v to its root, or MaxInt32 if it hangs on
// an orphan, and notes the distances along the way for the next orphan.
func (s *Solver) depthOf(v int32) int32 {
	net := s.net
	depth, node := int32(0), &net.nodes[v]
	for ; node.checked != s.clock && node.parent != root; node = &net.nodes[net.head(node.parent)] {
		if node.parent == orphan {
			return math.MaxInt32
		}
		depth++
	}
	if node.parent == root {
		node.checked, node.depth = s.clock, 0
	}
	depth += node.depth
	for d, node := depth, &net.nodes[v]; node.checked != s.clock; d, node = d-1, &net.nodes[net.head(node.parent)] {
		node.checked, node.depth = s.clock, d
	}
	return depth
}
