package flow

import (
	"context"
	"math"
)

// This is the highest-label pseudoflow algorithm (Hochbaum, 2008,
// https://doi.org/10.1287/opre.1080.0524).
//
// The nodes form a forest in which only roots hold excess. A tree is
// weak if its root has unmet demand, and otherwise strong. A strong tree that
// has an arc with room to a node labelled one lower hangs itself on that node,
// and pushes its excess towards the new root. Failing that, its labels rise,
// until a gap in the labels shows that it can reach no demand.

// stranded labels the nodes from which no demand can be reached.
const stranded = math.MaxInt32

// rootsPerPoll is how many trees are processed between looks at the context.
const rootsPerPoll = 256

// A level holds what is known of one label.
type level struct {
	nodes  int32 // how many have it
	bucket int32 // the first strong root that has it
}

// plantForest links the children that gather left, and labels weak trees 0 and
// strong ones 1.
func (s *Solver) plantForest() {
	net := s.net
	s.levels = append(s.levels[:0], level{0, none}, level{0, none})
	s.highest, s.weak = 0, 0
	for _, v := range s.covered {
		node := &net.nodes[v]
		node.child = none
		switch {
		case node.parent != none:
			net.labels[v] = net.labels[net.arcs[node.parent].head]
			net.hang(v, node.parent)
		case node.excess < 0:
			s.weak++
		default:
			net.labels[v] = 1
			s.enqueue(v)
		}
		s.levels[net.labels[v]].nodes++
	}
}

func (s *Solver) enqueue(root int32) {
	label := s.net.labels[root]
	s.net.nodes[root].next, s.levels[label].bucket = s.levels[label].bucket, root
	s.highest = max(s.highest, label)
}

// mergeAll processes the strong trees until all are stranded or no demand is left.
func (s *Solver) mergeAll(ctx context.Context) error {
	for count := 0; s.weak > 0; count++ {
		if count%rootsPerPoll == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for s.levels[s.highest].bucket == none {
			if s.highest == 0 {
				return nil
			}
			s.highest--
		}
		root := s.levels[s.highest].bucket
		s.levels[s.highest].bucket = s.net.nodes[root].next
		if s.highest > 0 && s.levels[s.highest-1].nodes == 0 {
			s.strand(root)
		} else {
			s.mergeOrRaise(root)
		}
	}
	return nil
}

func (s *Solver) strand(root int32) {
	net, tree := s.net, append(s.stack[:0], root)
	for i := 0; i < len(tree); i++ {
		s.levels[net.labels[tree[i]]].nodes--
		net.labels[tree[i]] = stranded
		for child := net.nodes[tree[i]].child; child != none; child = net.nodes[child].next {
			tree = append(tree, child)
		}
	}
	s.stack = tree
}

// mergeOrRaise searches, depth first, the nodes of a strong tree that share
// its root's label for an arc down a label, and raises those that have none.
func (s *Solver) mergeOrRaise(root int32) {
	net, label := s.net, s.highest
	if int(label)+1 == len(s.levels) {
		s.levels = append(s.levels, level{0, none})
	}
	nodes, labels, arcs, first := net.nodes, net.labels, net.arcs, net.first
	for v := root; ; {
		for a, end := first[v], first[v+1]; a < end; a++ {
			if arcs[a].room > 0 && labels[arcs[a].head] == label-1 {
				net.rehang(v, a)
				s.pushFrom(root)
				return
			}
		}
		for next := nodes[v].child; ; next, v = nodes[v].next, arcs[nodes[v].parent].head {
			for next != none && labels[next] != label {
				next = nodes[next].next
			}
			if next != none {
				v = next
				break
			}
			labels[v]++
			s.levels[label].nodes--
			s.levels[label+1].nodes++
			if v == root {
				s.enqueue(root)
				return
			}
		}
	}
}

// pushFrom pushes the excess of v towards its root. Where an arc is too narrow,
// the part below it keeps the rest and becomes a strong tree.
func (s *Solver) pushFrom(v int32) {
	net := s.net
	for amount := net.nodes[v].excess; amount > 0; {
		a := net.nodes[v].parent
		up := net.arcs[a].head
		wasWeak := net.nodes[up].excess < 0
		net.send(v, a, amount)
		if net.nodes[v].excess > 0 {
			net.unhang(v)
			s.enqueue(v)
		}
		v, amount = up, net.nodes[up].excess
		if wasWeak && amount >= 0 {
			s.weak--
			s.enqueue(v)
		}
		if net.nodes[v].parent == none {
			return
		}
	}
}

// rehang makes v the root of its tree and then the child of the head of a.
func (net *Network) rehang(v, a int32) {
	for net.nodes[v].parent != none {
		up := net.arcs[net.nodes[v].parent]
		net.unhang(v)
		net.hang(v, a)
		v, a = up.head, up.reverse
	}
	net.hang(v, a)
}

func (net *Network) hang(v, a int32) {
	node, parent := &net.nodes[v], &net.nodes[net.arcs[a].head]
	node.parent, node.next, node.prev = a, parent.child, none
	if parent.child != none {
		net.nodes[parent.child].prev = v
	}
	parent.child = v
}

func (net *Network) unhang(v int32) {
	node := &net.nodes[v]
	if node.prev == none {
		net.nodes[net.arcs[node.parent].head].child = node.next
	} else {
		net.nodes[node.prev].next = node.next
	}
	if node.next != none {
		net.nodes[node.next].prev = node.prev
	}
	node.parent = none
}
