package general

import "math"

// When several events fall at one time, the new slopes solve a quadratic
// program with sign constraints. The tracker takes its events in the order of
// Lawson and Hanson's active-set method: it splits or activates only when no
// fusion or deactivation is due, and each such step lowers the program's
// objective. So in exact arithmetic no arrangement of the groups comes twice.

const (
	// Tolerances are relative to the terms that a quantity was summed from.
	minTolerance = 128 * epsilon
	maxTolerance = 1e-8
)

// ties guards that argument against rounding.
type ties struct {
	base, tolerance float64
	seen            map[uint64]bool // the arrangements from which a group was split or activated
	arrangement     uint64          // a hash of the groups, their order and their states
}

func newTies(t *terms) ties {
	base := max(minTolerance, t.solveError)
	return ties{base: base, tolerance: base, seen: map[uint64]bool{}}
}

// preventCycle widens the tolerance whenever an arrangement comes again, and
// gives up if that does not help. Every cycle holds a split or an activation,
// which may be that of a weightless group as it crosses 0. There are finitely many arrangements, so the path always ends.
func (s *ties) preventCycle(next candidate) error {
	if next.kind != Split && next.kind != Activate && (next.kind != Deactivate || next.group.l1 > 0) {
		return nil
	}
	switch key := s.arrangement; {
	case s.seen[key]:
		s.tolerance *= 4
	case next.step > 0:
		s.tolerance = s.base
		fallthrough
	default:
		s.seen[key] = true
	}
	if s.tolerance > maxTolerance {
		return errPrecision()
	}
	return nil
}

func (s *ties) cycled() bool { return s.tolerance > s.base }

// change keeps the hash of the arrangement up to date.
func (s *ties) change(index int, from, to state) {
	s.arrangement ^= scramble(newChange(index, from)) ^ scramble(newChange(index, to))
}

// scramble is the finaliser of SplitMix64.
func scramble(c change) uint64 {
	z := uint64(c) + 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// closing returns the time until a gap closes. For one that is closed and does
// not open, it also returns how far the headings can turn before they close it.
func (t *tracker) closing(gap slack, heading float64) (step, turn float64) {
	if gap.value > gap.valueNoise || gap.slope > gap.slopeNoise {
		return gap.step(), 0
	}
	if gap.slope < -gap.slopeNoise {
		heading = max(heading, 0)
		return 0, heading / (heading - gap.slope)
	}
	// Groups that move as one are one group, unless joining them has led to a cycle.
	if t.ties.cycled() {
		return math.Inf(1), 0
	}
	return 0, 1
}

// turn moves the headings a fraction of the way to the slopes. The headings are
// slopes that break no constraint, starting from 0 at each new time; the gap
// that stops their turning first is the one to close.
func (t *tracker) turn(fraction float64) {
	for _, f := range t.groups {
		f.heading += fraction * (f.slope - f.heading)
	}
}

// alignLevels makes coefficients that touch without fusing exactly equal, and
// those that touch 0 exactly 0, so that rounding never shows as a wrong order.
func (t *tracker) alignLevels() {
	for _, f := range t.groups {
		if f.sign != 0 && f.sign*f.level <= f.levelNoise {
			f.level = 0
		}
	}
	var crossed []int32
	for changed := true; changed; {
		changed = false
		for _, e := range t.edges {
			f, g := t.sides(e)
			gap := f.level - g.level
			if gap > f.levelNoise || gap == 0 || !f.active || !g.active {
				continue
			}
			if math.Abs(gap) <= min(f.levelNoise, g.levelNoise) {
				if math.Abs(f.level) > math.Abs(g.level) || f.level == -g.level && f.level > 0 {
					f, g = g, f
				}
				g.level, changed = f.level, true
			} else if gap < 0 {
				crossed = append(crossed, e)
			}
		}
	}
	// A group of short columns may have been moved past a neighbour that is known better.
	for _, e := range crossed {
		f, g := t.sides(e)
		if gap := g.level - f.level; gap > 0 && gap <= f.levelNoise {
			f.level = g.level
		} else if gap > 0 && gap <= g.levelNoise {
			g.level = f.level
		}
	}
}
