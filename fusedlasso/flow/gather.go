package flow

// A fused group whose level has moved holds a little excess at each of
// thousands of nodes. One sweep over a spanning tree cancels nearly all of it.

// span appends a spanning tree of the part that holds start to s.covered, and
// labels its nodes 0. The tree takes a saturated edge only if it must.
func (s *Solver) span(start int32) {
	net := s.net
	if net.labels[start] >= 0 {
		return
	}
	covered, saturated := s.covered, s.stack[:0]
	cover := func(v, parent int32) {
		net.labels[v], net.nodes[v].parent = 0, parent
		covered = append(covered, v)
	}
	cover(start, none)
	for i, tried := len(covered)-1, 0; i < len(covered); i++ {
		for a, end := net.first[covered[i]], net.first[covered[i]+1]; a < end; a++ {
			arc := &net.arcs[a]
			// The head of a fixed edge may be another goroutine's.
			if net.isFixed(arc) || net.labels[arc.head] >= 0 {
				continue
			}
			if arc.room > 0 && net.arcs[arc.reverse].room > 0 {
				cover(arc.head, arc.reverse)
			} else {
				saturated = append(saturated, a)
			}
		}
		for ; i == len(covered)-1 && tried < len(saturated); tried++ {
			if arc := &net.arcs[saturated[tried]]; net.labels[arc.head] < 0 {
				cover(arc.head, arc.reverse)
			}
		}
	}
	s.covered, s.stack, s.ends = covered, saturated, append(s.ends, len(covered))
}

// gather sends every excess, positive or negative, towards the root of its
// spanning tree. The tree breaks where an excess does not fit.
func (s *Solver) gather() {
	for i := len(s.covered) - 1; i >= 0; i-- {
		v := s.covered[i]
		node := &s.net.nodes[v]
		if node.parent != none {
			s.net.send(v, node.parent, node.excess)
		}
		if node.excess != 0 {
			node.parent = none
		}
	}
}
