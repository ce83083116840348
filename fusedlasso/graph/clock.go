package graph

import (
	"errors"
	"fmt"
)

// All tolerances are relative, and a small multiple of the rounding error.
const (
	sameTime  = 0x1p-42 // events this close are simultaneous
	sameSlope = 0x1p-46 // of reach: slopes this close are parallel
	// minLookAhead keeps a check far enough ahead to tell a split from rounding.
	minLookAhead = 1e-4
	// maxNudge is the most, as a share of λ2, that rounding may move an event.
	maxNudge = 1e-9
)

// A clock is what all ways of following a path have in common: where λ2 stands,
// in the problem's unit, and the events so far.
type clock struct {
	*problem
	opt          Options
	path         *Path
	now, end     float64
	maxSplitSize int
	groupCount   int
}

func newClock(p *problem, opt Options) clock {
	c := clock{problem: p, opt: opt, path: newPath(p, opt), maxSplitSize: opt.MaxSplitSize, groupCount: p.n}
	c.end = c.path.maxLambda2 / p.unit
	if opt.MaxSplitSize == 0 {
		c.maxSplitSize = p.n + 1
	}
	return c
}

func (c *clock) isDue(time float64) bool { return time <= c.now*(1+sameTime) }

// moveTo moves λ2 on to the given time, and reports false if the path ends before.
func (c *clock) moveTo(time float64) bool {
	if time == never || time > c.end*(1+sameTime) {
		return false
	}
	c.now = max(c.now, min(time, c.end))
	return true
}

// hittingTime returns the λ2 at which a group meets a neighbour that lies below
// it, if sign is 1, or above, if it is -1. One that moves along with it is hit now.
func (c *clock) hittingTime(g, neighbor *course, sign float64) float64 {
	gap, closing, reach := sign*g.above(neighbor), sign*(g.drop-neighbor.drop), g.reach+neighbor.reach
	switch {
	case closing > sameSlope*reach:
		return max(gap/closing, c.now)
	case closing >= -sameSlope*reach && gap <= sameTime*reach*c.now:
		return c.now
	}
	return never
}

// leavingTime returns the λ2 at which some of a group's nodes, were they on
// their own, would rise through its course, if sign is 1, or sink through it.
func leavingTime(g, alone *course, sign float64) float64 {
	opening := sign * (g.drop - alone.drop)
	if opening <= sameSlope*(g.reach+alone.reach) {
		return never
	}
	return sign * g.above(alone) / opening
}

var errUndecided = errors.New("the weights span too wide a range")

// persist is called before each round of events at one λ2. In exact arithmetic
// the rounds end. Should rounding ever say otherwise, λ2 is nudged on.
func (c *clock) persist(round int) error {
	patience := 64 + c.n
	if round%patience != 0 {
		return nil
	}
	nudge := sameTime * float64(int64(1)<<(round/patience))
	if nudge > maxNudge {
		return fmt.Errorf("graph: rounding leaves the groups at lambda2 = %v undecided: %w", c.now*c.unit, errUndecided)
	}
	c.now += c.now * nudge
	return nil
}

// stepsPerReport is how many events pass between reports of progress.
const stepsPerReport = 256

// record adds an event at the present λ2 to the path, with the nodes that it
// moves if it is a split, and returns its index.
func (c *clock) record(s step, moved []int32) int32 {
	p := c.path
	s.lambda2 = c.now * c.unit
	p.steps, p.moved = append(p.steps, s), append(p.moved, moved...)
	if c.groupCount--; s.kind == Split {
		c.groupCount += 2
	}
	if len(p.steps)%stepsPerReport == 0 {
		c.report()
	}
	return int32(len(p.steps) - 1)
}

func (c *clock) report() {
	// Late events are the dearest, since their groups are large.
	done := 1 - float64(c.groupCount)/float64(c.n)
	c.opt.report(done * done)
}

func (c *clock) lineOf(g *course) line {
	return line{mean: (g.anchor + g.offset) * c.unit, drop: g.drop, weight: g.weight}
}
