package graph

import "math"

// bypass returns an arc from the subtree of top to the rest of its group whose
// outflow can grow in the direction of sign, or none.
func (f *forest) bypass(top int32, sign float64, groupOf []int32) int32 {
	if f.search++; f.search == math.MaxInt32 {
		clear(f.inside)
		f.search = 1
	}
	f.listed, f.inside[top] = append(f.listed[:0], top), f.search
	for i := 0; i < len(f.listed); i++ {
		best, bestSize := int32(none), int32(0)
		for a, end := f.first[f.listed[i]], f.first[f.listed[i]+1]; a < end; a++ {
			arc := &f.arcs[a]
			if arc.role == toChild {
				f.listed, f.inside[arc.head] = append(f.listed, arc.head), f.search
			} else if arc.role == outside && arc.full != int8(sign) && groupOf[arc.head] == groupOf[top] {
				// A large subtree is near the root, and keeps the tree shallow.
				if size := f.nodes[arc.head].size; size > bestSize && !f.isBelow(arc.head, top) {
					best, bestSize = a, size
				}
			}
		}
		if best != none {
			return best
		}
	}
	return none
}

func (f *forest) isBelow(v, top int32) bool {
	ancestor := v
	for f.inside[ancestor] != f.search {
		if f.nodes[ancestor].size >= f.nodes[top].size {
			return false
		}
		ancestor = f.nodes[ancestor].parent
	}
	for ; v != ancestor; v = f.nodes[v].parent {
		f.inside[v] = f.search
	}
	return true
}
