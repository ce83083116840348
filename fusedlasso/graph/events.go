package graph

import (
	"fmt"
	"math"
	"slices"
)

// EventKind says what happens to the groups at an event.
type EventKind int

// The kinds of event.
const (
	Fuse EventKind = iota
	Split
)

// String returns "fuse" or "split".
func (k EventKind) String() string {
	if k == Split {
		return "split"
	}
	return "fuse"
}

// Event is two groups becoming one, or one becoming two. A group that breaks
// into more pieces does so in several events at one Lambda2.
type Event struct {
	Lambda2 float64
	Kind    EventKind
	Nodes   [2]int // a node of each of the two groups
	Sizes   [2]int // their numbers of nodes, the larger first
}

// Events returns the events in order of λ2. Equal neighbours fuse at λ2 = 0.
func (p *Path) Events() []Event {
	if p.Len() == 0 {
		return nil
	}
	events := make([]Event, len(p.steps))
	for i, s := range p.steps {
		if s.sizes[0] < s.sizes[1] {
			s.nodes, s.sizes = [2]int32{s.nodes[1], s.nodes[0]}, [2]int32{s.sizes[1], s.sizes[0]}
		}
		events[i] = Event{s.lambda2, s.kind, [2]int{int(s.nodes[0]), int(s.nodes[1])}, [2]int{int(s.sizes[0]), int(s.sizes[1])}}
	}
	return events
}

// Knots returns the distinct values of λ2 at which events happen, in
// increasing order. The solution is linear between them.
func (p *Path) Knots() []float64 {
	if p.Len() == 0 {
		return nil
	}
	knots := make([]float64, len(p.steps))
	for i := range p.steps {
		knots[i] = p.steps[i].lambda2
	}
	return slices.Compact(knots)
}

// Trajectory returns the corners of one node's value as a function of λ2, at
// λ1 = 0. They run from λ2 = 0 to MaxLambda2, or to a whole path's last knot.
func (p *Path) Trajectory(node int) (lambda2s, values []float64, err error) {
	if node < 0 || node >= p.Len() {
		return nil, nil, fmt.Errorf("graph: there is no node %d among %d nodes", node, p.Len())
	}
	label, course, moved := int32(node), p.start[node], p.moved
	lambda2s, values = []float64{0}, []float64{p.y[node]}
	corner := func(lambda2 float64) {
		if lambda2 > lambda2s[len(lambda2s)-1] {
			lambda2s, values = append(lambda2s, lambda2), append(values, course.at(lambda2))
		}
	}
	for i := range p.steps {
		s, leaving := &p.steps[i], []int32(nil)
		if s.kind == Split {
			leaving, moved = moved[:s.sizes[1]], moved[s.sizes[1]:]
		}
		if s.labels[0] != label && s.labels[1] != label {
			continue
		}
		corner(s.lambda2)
		if label, course = s.labels[0], s.lines[0]; slices.Contains(leaving, int32(node)) {
			label, course = s.labels[1], s.lines[1]
		}
	}
	if math.IsInf(p.maxLambda2, 1) {
		corner(p.lastKnot())
	} else {
		corner(p.maxLambda2)
	}
	return lambda2s, values, nil
}
