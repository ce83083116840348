package flow

// Augmenting paths are slow when thousands of nodes each hold a little excess,
// which is how a fused group looks after its level has moved. One sweep over a
// spanning tree cancels nearly all of that.

// roomyRatio is how lopsided the room on an edge may be for a spanning tree to
// prefer it.
const roomyRatio = 8

// span appends a spanning tree of the part that holds start to s.covered. The
// tree uses edges with room both ways wherever it can.
func (s *Solver) span(start int32) {
	net := s.net
	if net.nodes[start].seen {
		return
	}
	covered, narrow := s.covered, append(s.narrow[:0], link{start, root.reverse()})
	for next := 0; next < len(narrow); next++ {
		entry := narrow[next]
		if net.nodes[entry.head].seen {
			continue
		}
		net.nodes[entry.head].seen, net.nodes[entry.head].parent = true, entry.arc.reverse()
		covered = append(covered, entry.head)
		for i := len(covered) - 1; i < len(covered); i++ {
			for _, l := range net.linksOf(covered[i]) {
				edge := &net.edges[l.arc>>1]
				// The head of a fixed edge may be another goroutine's.
				if edge.isFixed() || net.nodes[l.head].seen {
					continue
				}
				if edge.room[0] > roomyRatio*edge.room[1] || edge.room[1] > roomyRatio*edge.room[0] {
					narrow = append(narrow, l)
					continue
				}
				net.nodes[l.head].seen, net.nodes[l.head].parent = true, l.arc.reverse()
				covered = append(covered, l.head)
			}
		}
	}
	s.covered, s.narrow = covered, narrow
}

// gather sends every excess, positive or negative, towards the root of its
// spanning tree, as far as it fits.
func (s *Solver) gather() {
	for i := len(s.covered) - 1; i >= 0; i-- {
		if node := &s.net.nodes[s.covered[i]]; node.parent != root {
			s.net.send(node.parent, node.excess)
		}
	}
}
