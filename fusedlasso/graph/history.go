package graph

import (
	"math"
	"slices"
)

// A line gives the value of a group: mean - λ2·drop.
type line struct{ mean, drop, weight float64 }

func (l line) at(lambda2 float64) float64 { return l.mean - lambda2*l.drop }

// A step is an event as the path keeps it. Node v starts in the group labelled
// v. A fuse moves group labels[1] into labels[0]; a split moves sizes[1] listed
// nodes from labels[0] to the new group labels[1]. Labels are never reused.
type step struct {
	lambda2              float64
	kind                 EventKind
	labels, nodes, sizes [2]int32
	lines                [2]line // of the labels afterwards; final in a knot's last step for each
}

func newPath(p *problem, opt Options) *Path {
	path := &Path{
		y: make([]float64, p.n), weights: slices.Clone(p.w),
		maxLambda2: opt.MaxLambda2, maxSplitSize: opt.MaxSplitSize,
		start: make([]line, p.n), steps: make([]step, 0, p.n+p.n/4), labels: int32(p.n),
	}
	for i, v := range p.y {
		path.y[i] = v * p.unit
	}
	if opt.MaxLambda2 == 0 {
		path.maxLambda2 = math.Inf(1)
	}
	return path
}

func (p *Path) newLabel() int32 {
	p.labels++
	return p.labels - 1
}

func (p *Path) lastKnot() float64 {
	if len(p.steps) == 0 {
		return 0
	}
	return p.steps[len(p.steps)-1].lambda2
}

// A replay is the state of the groups part of the way through the steps.
type replay struct {
	steps     []step // still to come
	moved     []int32
	labelOf   []int32 // by node: its label, or one since fused into it
	fusedInto []int32 // by label
	lines     []line  // by label
}

func (p *Path) newReplay() *replay {
	r := &replay{steps: p.steps, moved: p.moved, fusedInto: make([]int32, p.labels), lines: make([]line, p.labels)}
	for label := range r.fusedInto {
		r.fusedInto[label] = int32(label)
	}
	r.labelOf = slices.Clone(r.fusedInto[:len(p.y)])
	copy(r.lines, p.start)
	return r
}

// runTo replays the steps up to lambda2. At a knot it stops short of the
// splits, whose pieces are still equal there.
func (r *replay) runTo(lambda2 float64) {
	for len(r.steps) > 0 {
		if s := &r.steps[0]; s.lambda2 > lambda2 || (s.lambda2 == lambda2 && s.kind == Split) {
			return
		}
		r.next()
	}
}

// next replays one step.
func (r *replay) next() {
	s := &r.steps[0]
	r.steps = r.steps[1:]
	r.lines[s.labels[0]], r.lines[s.labels[1]] = s.lines[0], s.lines[1]
	if s.kind == Fuse {
		r.fusedInto[s.labels[1]] = s.labels[0]
		return
	}
	for _, v := range r.moved[:s.sizes[1]] {
		r.labelOf[v] = s.labels[1]
	}
	r.moved = r.moved[s.sizes[1]:]
}

// label returns the present group of node v.
func (r *replay) label(v int) int32 {
	r.labelOf[v] = leader(r.fusedInto, r.labelOf[v])
	return r.labelOf[v]
}
