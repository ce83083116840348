package flow

// Parts lists the parts of net that hold the given nodes, or all parts if none
// is given, and forgets their cuts. The members come part by part, in the
// memory of dst if it has the capacity. Part i ends at members[ends[i]]; the
// ends are valid until the solver's next call.
func (s *Solver) Parts(dst []int, net *Network, nodes ...int) (members, ends []int, err error) {
	if err := s.cover(net, nodes); err != nil {
		return nil, nil, err
	}
	members = dst[:0]
	for _, v := range s.covered {
		net.labels[v] = sinkSide
		members = append(members, int(v))
	}
	return members, s.ends, nil
}

// Separate fixes the edges that cross the cut of the last solve, so that its
// nodes fall into parts that can be solved apart, and lists those parts as
// [Solver.Parts] does.
func (s *Solver) Separate(dst []int) (members, ends []int) {
	dst, s.ends = dst[:0], s.ends[:0]
	for _, start := range s.covered {
		if s.net.labels[start] < 0 {
			dst = s.net.appendSide(dst, start)
			s.ends = append(s.ends, len(dst))
		}
	}
	for _, v := range s.covered {
		s.net.labels[v] = ^s.net.labels[v]
	}
	return dst, s.ends
}

// appendSide appends the nodes connected to start on its side of the cut, and
// fixes the edges that leave them. It complements their labels to mark them.
func (net *Network) appendSide(dst []int, start int32) []int {
	side := net.labels[start]
	net.labels[start] = ^side
	dst = append(dst, int(start))
	for i := len(dst) - 1; i < len(dst); i++ {
		for a, end := net.first[dst[i]], net.first[dst[i]+1]; a < end; a++ {
			arc := &net.arcs[a]
			if net.isFixed(arc) {
				continue
			}
			if label := net.labels[arc.head]; label == side {
				net.labels[arc.head] = ^side
				dst = append(dst, int(arc.head))
			} else if label != ^side {
				flow := net.flow(a)
				net.limit(a, flow, flow)
				net.limit(arc.reverse, -flow, -flow)
			}
		}
	}
	return dst
}
