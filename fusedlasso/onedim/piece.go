package onedim

import (
	"context"
	"math"
)

// tie is the relative distance within which two times, or two gaps, count as
// equal. Rounded data are full of events that differ by rounding errors alone.
const tie = 0x1p-40

// checkEvery is how many events pass before a piece asks whether to go on.
const checkEvery = 4096

// A boundary lies between two groups of fused observations. It holds the gap
// between their means, not the means, so an offset in y costs no accuracy.
type boundary struct {
	gap    float64 // sign·(mean on the right - mean on the left)
	weight float64 // of the group on the left
	at     int32   // the number of observations on the left
	sign   float32
}

// speed is the rate at which a group moves towards its boundary b. The group's
// other boundary either doubles the pull of b or cancels it.
func (b *boundary) speed(other *boundary, weight float64) float64 {
	return float64(1-b.sign*other.sign) / weight
}

// widen moves one side's mean away by the given amount. A gap that cancels to
// rounding error is closed: otherwise two groups that meet and then both stand
// still would never fuse.
func (b *boundary) widen(amount float64) {
	b.gap += amount
	if math.Abs(b.gap) <= tie*math.Abs(amount) {
		b.gap = 0
	}
}

// A front is the outermost boundary of a piece that is sure to be still there.
// What lies beyond it is unknown, so it is taken at its worst: a group that
// rushes inwards at the highest speed that its weight allows.
type front struct {
	index  int32
	weight float64 // of that group; 0 while nothing is known of it
	lag    float64 // how much farther off its mean is than the boundary's gap says
	time   float64 // the boundary cannot fuse before this
}

// A piece runs the paper's Algorithm 1 on a stretch of boundaries, seeing
// nothing outside it. The fronts start at its ends and close in as lambda2
// grows. Every fuse between them is exact; the boundaries that they pass are
// left for the next round. At an end of the signal the front never moves.
type piece struct {
	boundaries  []boundary
	links       []link
	queue       queue // the hitting times of the boundaries between the fronts
	left, right front
	// times, shared by all pieces, holds the fuse time of each boundary that is
	// gone, and a lower bound for the others. The bound keeps a group from meeting
	// its neighbour before it was formed, where a later round joins stretches that
	// stopped at different lambda2.
	times []float64
}

type link struct{ previous, next int32 }

// run fuses what it can, moves the other boundaries to the front of the slice,
// and returns their number.
func (p *piece) run(ctx context.Context, boundaries []boundary) int {
	if len(boundaries) < 3 {
		return len(boundaries)
	}
	p.start(boundaries)
	for events, fuses := 1, 0; ; events++ {
		i, time := p.queue.first()
		// A piece may stop anywhere. It gives up if its fronts do nearly all the moving.
		if time == never || events%checkEvery == 0 && (fuses < events/8 || ctx.Err() != nil) {
			break
		}
		switch {
		case time <= p.left.time*(1+tie) && time <= p.right.time*(1+tie):
			p.fuse(i, time)
			fuses++
		case p.left.time <= p.right.time:
			p.advance(&p.left, p.links[p.left.index].next)
		default:
			p.advance(&p.right, p.links[p.right.index].previous)
		}
	}
	kept := 0
	for i := 0; i < len(boundaries); i = int(p.links[i].next) {
		boundaries[kept] = boundaries[i]
		kept++
	}
	return kept
}

func (p *piece) start(boundaries []boundary) {
	p.boundaries = boundaries
	last := int32(len(boundaries) - 1)
	for i := range last + 1 {
		p.links[i] = link{i - 1, i + 1}
	}
	times := p.queue.times()[:last+1]
	times[0], times[last] = never, never
	for i := int32(1); i < last; i++ {
		times[i] = p.hittingTime(&boundaries[i-1], &boundaries[i], &boundaries[i+1])
	}
	p.queue.build(len(boundaries))
	p.left, p.right = front{index: 0}, front{index: last}
	p.schedule(&p.left)
	p.schedule(&p.right)
}

// hittingTime is the lambda2 at which the groups on the two sides of b meet,
// unless one of them fuses elsewhere first; +Inf if both stand still.
func (p *piece) hittingTime(previous, b, next *boundary) float64 {
	return p.notBefore(b, b.gap/(b.speed(previous, b.weight)+b.speed(next, next.weight)))
}

// notBefore raises time to b's lower bound. NaN, a closed gap at no speed, is raised too.
func (p *piece) notBefore(b *boundary, time float64) float64 {
	if bound := p.times[b.at]; !(time > bound) {
		return bound
	}
	return time
}

// survives records that b is still there at the given time.
func (p *piece) survives(b *boundary, time float64) {
	p.times[b.at] = p.notBefore(b, time)
}

// fuse joins the groups on the two sides of boundary i.
func (p *piece) fuse(i int32, time float64) {
	all, links := p.boundaries, p.links
	l, r := links[i].previous, links[i].next
	links[l].next, links[r].previous = r, l
	left, b, right := &all[l], &all[i], &all[r]
	p.times[b.at] = time
	p.survives(left, time)
	p.survives(right, time)

	weight := b.weight + right.weight
	left.widen(float64(left.sign*b.sign) * b.gap * (right.weight / weight))
	right.widen(float64(right.sign*b.sign) * b.gap * (b.weight / weight))
	right.weight = weight

	leftTime, rightTime := never, never
	if l == p.left.index {
		p.schedule(&p.left)
	} else {
		leftTime = p.hittingTime(&all[links[l].previous], left, right)
	}
	if r == p.right.index {
		p.schedule(&p.right)
	} else {
		rightTime = p.hittingTime(left, right, &all[links[r].next])
	}
	p.queue.replace(i, l, leftTime, r, rightTime)
}

// advance gives up a front's boundary for the next one inwards. If the steps go
// on in the same direction, the rushing group must swallow the group between
// them, which slows it; otherwise that group is itself the fastest there can be.
func (p *piece) advance(f *front, inner int32) {
	old, b := &p.boundaries[f.index], &p.boundaries[inner]
	weight := p.boundaries[max(f.index, inner)].weight
	if old.sign == b.sign && old.gap >= 0 {
		f.lag = (f.lag + old.gap) * (f.weight / (f.weight + weight))
		f.weight += weight
	} else {
		f.lag, f.weight = 0, weight
	}
	f.index = inner
	p.survives(b, f.time)
	p.queue.remove(inner)
	p.schedule(f)
}

// schedule finds the earliest time at which a front's boundary could fuse.
func (p *piece) schedule(f *front) {
	inner := p.links[f.index].next
	if f == &p.right {
		inner = p.links[f.index].previous
	}
	b := &p.boundaries[f.index]
	speed := 2/f.weight + b.speed(&p.boundaries[inner], p.boundaries[max(f.index, inner)].weight)
	f.time = p.notBefore(b, (b.gap+f.lag)/speed)
}
