package onedim

import "context"

// A block is a run of points that would share a value.
type block struct {
	end            int
	weight, excess float64 // excess is the sum of weight·(y - anchor), with the pulls
	anchor         float64 // its first point
}

// above returns how far b's value lies above that of other.
func (b *block) above(other *block) float64 {
	return (b.anchor - other.anchor) + (b.excess/b.weight - other.excess/other.weight)
}

// A hull is the solution from the cursor on, were all its steps in one direction.
type hull struct {
	blocks []block
	first  int // the blocks before it are written
	sign   float64
}

// add appends a block, and pools those that then step the wrong way.
func (h *hull) add(b block) {
	if h.first == len(h.blocks) {
		h.blocks, h.first = h.blocks[:0], 0
	}
	for last := len(h.blocks) - 1; last >= h.first && h.sign*b.above(&h.blocks[last]) <= 0; last-- {
		before := &h.blocks[last]
		b = block{b.end, before.weight + b.weight, before.excess + b.excess + b.weight*(b.anchor-before.anchor), before.anchor}
		h.blocks = h.blocks[:last]
	}
	h.blocks = append(h.blocks, b)
}

func (h *hull) len() int { return len(h.blocks) - h.first }

// runHulls is [scanner.run] in linear time, as a taut string: it keeps what a
// scan would find again. The first blocks of the two hulls have the scan's floor
// and ceiling for values. When those cross, one hull is a single block, and the
// other's first block is a group.
func (s *scanner) runHulls(ctx context.Context, at cursor, limit int, seam bool) (last cursor, met bool) {
	falling, rising := &hull{sign: -1}, &hull{sign: 1}
	for i, from := at.start, at.start; i < limit && (i%checkEvery != 0 || ctx.Err() == nil); i++ {
		for _, h := range [2]*hull{falling, rising} {
			left, right := h.sign, h.sign
			if i == from {
				left = at.sign
			}
			if i == len(s.y)-1 {
				right = 0
			}
			h.add(block{i + 1, s.weight(i), s.lambda2 * (right - left), s.y[i]})
		}
		for falling.len() != rising.len() && min(falling.len(), rising.len()) == 1 {
			long, single := falling, rising
			if long.len() == 1 {
				long, single = rising, falling
			}
			group, rest := &long.blocks[long.first], &single.blocks[single.first]
			if long.sign*rest.above(group) <= 0 && i < len(s.y)-1 {
				break
			}
			rest.weight -= group.weight
			rest.excess -= group.excess + rest.weight*(s.y[group.end]-rest.anchor)
			rest.anchor = s.y[group.end]
			if long.first++; s.writeAfresh(&at, group.end, long.sign) && seam {
				return at, true
			}
		}
	}
	if limit == len(s.y) {
		s.writeAfresh(&at, limit, 0)
	}
	return at, false
}

// writeAfresh sums a group again, since a hull's sums gather rounding errors.
func (s *scanner) writeAfresh(at *cursor, end int, sign float64) (known bool) {
	var excess, weight float64
	for i := at.start; i < end; i++ {
		excess, weight = excess+s.weight(i)*(s.y[i]-s.y[at.start]), weight+s.weight(i)
	}
	return s.write(at, end, 0, sign, (excess+s.lambda2*(sign-at.sign))/weight, weight)
}

func (s *scanner) weight(i int) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[i]
}
