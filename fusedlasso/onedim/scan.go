package onedim

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/shrink"
)

// A scanner finds the groups at one lambda2 from left to right.
type scanner struct {
	y, weights       []float64
	lambda1, lambda2 float64
	solution         []float64
	signs            []int8 // of the boundaries found so far, by place; nil if there are no seams
}

// A cursor stands at the boundary before a group.
type cursor struct {
	start    int
	sign     float64 // of the step there, as in [signal.sign]
	previous float64 // the value on its left, at lambda1 = 0
	rounding float64 // how far off that may be
}

const (
	// A scan looks ahead and comes back, which on smooth signals takes time n². It
	// gives way to hulls once it has read each point this many times, where the
	// two cost the same.
	maxReadings = 6
	// freeReadings are allowed on top, lest one long look ahead end the scan.
	freeReadings = 1 << 12
	// sameValue is the share of their size within which neighbouring values are tied.
	sameValue = 0x1p-48
)

// run writes the groups from the cursor on, as far as the points before limit
// settle them. If seam is set it stops at a boundary that was found before, and
// reports that it met one.
func (s *scanner) run(ctx context.Context, at cursor, limit int, seam bool) (last cursor, met bool) {
	furthest, credit := at.start, freeReadings
	spare := limit
	if seam {
		spare = 0
	}
	for at.start < limit {
		if credit < 0 {
			return s.runHulls(ctx, at, limit, seam)
		}
		end, sign, offset, weight, reached := s.nextGroup(at.start, at.sign, limit)
		if end == at.start {
			break
		}
		credit += maxReadings*max(reached-furthest, 0) - (reached - at.start)
		furthest = max(furthest, reached)
		if s.write(&at, end, spare, sign, offset, weight) && seam {
			return at, true
		}
	}
	return at, false
}

// nextGroup returns the end of the group that begins at start, the step there,
// and its value less y[start]. The end is start if the points before limit do
// not settle it. It has read up to reached, and summed that much weight.
//
// Were the group to end after point i with a step down, it would have the value
// low; with a step up, high. It can go on only with a value between the two. So
// it ends at the highest low once a high is beneath that, and the other way round.
func (s *scanner) nextGroup(start int, leftSign float64, limit int) (end int, sign, offset, weight float64, reached int) {
	y, weights := s.y[:limit], s.weights
	anchor, down, up := y[start], s.lambda2*(-1-leftSign), s.lambda2*(1-leftSign)
	if start == len(s.y)-1 {
		down, up = -s.lambda2*leftSign, -s.lambda2*leftSign
	}
	floor, ceiling, floorEnd, ceilingEnd, excess := down, up, start+1, start+1, 0.0
	if weight = 1; weights != nil {
		weight = weights[start]
		floor, ceiling = down/weight, up/weight
	}
	for i := start + 1; i < len(y); i++ {
		if weights == nil {
			excess, weight = excess+(y[i]-anchor), weight+1
		} else {
			excess, weight = excess+weights[i]*(y[i]-anchor), weight+weights[i]
		}
		if i == len(s.y)-1 {
			down, up = -s.lambda2*leftSign, -s.lambda2*leftSign
		}
		low, high := (excess+down)/weight, (excess+up)/weight
		if high < floor {
			return floorEnd, -1, floor, weight, i
		}
		if low > ceiling {
			return ceilingEnd, 1, ceiling, weight, i
		}
		if low >= floor {
			floorEnd = i + 1
		}
		if high <= ceiling {
			ceilingEnd = i + 1
		}
		floor, ceiling = -min(-floor, -low), min(ceiling, high)
	}
	if limit < len(s.y) {
		return start, 0, 0, 0, limit
	}
	return limit, 0, floor, weight, limit
}

// write fills in the group from the cursor to end, whose value is offset above
// its first point, and moves the cursor past it. It reports whether the same
// group was found before. It may spoil later values, up to spare.
func (s *scanner) write(at *cursor, end, spare int, sign, offset, weight float64) (known bool) {
	value := s.y[at.start] + offset
	rounding := sameValue * (math.Abs(value)/8 + math.Abs(offset) + s.lambda2/weight)
	if (value-at.previous)*at.sign <= rounding+at.rounding && at.sign != 0 && s.lambda2 > 0 {
		value = at.previous
	}
	shrunk := shrink.Soft(value, s.lambda1)
	if s.signs != nil {
		known, s.signs[end] = s.signs[end] == int8(sign) && sign != 0 && s.solution[end-1] == shrunk, int8(sign)
	}
	i := at.start
	if i+4 <= spare { // a short group needs no loop, whose end would be mispredicted
		four := (*[4]float64)(s.solution[i:])
		four[0], four[1], four[2], four[3], i = shrunk, shrunk, shrunk, shrunk, i+4
	}
	for ; i < end; i++ {
		s.solution[i] = shrunk
	}
	*at = cursor{end, sign, value, rounding}
	return known
}
