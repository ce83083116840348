package general

import (
	"context"
	"errors"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/flow"
)

// network finds violation times on any graph by maximum flows.
//
// The outflows and the capacities are linear in time, so a group that can carry
// its flow both now and at the next event can do so in between. One flow at that
// later time therefore clears a group. If it fails, its minimum cut gives an
// earlier time to try, until the first violation is reached (Dinkelbach's method).
type network struct {
	flows  *flow.Network // of the paper's t = tau/lambda2, whose capacities are the weights
	solver flow.Solver
	sign   []int8 // of each edge, as flows last saw it

	inside, seen []bool // by node; all false between uses
}

func newNetwork(l *links) (*network, error) {
	n := l.nodes
	flows, err := flow.New(n, l.edges)
	net := &network{flows: flows, sign: make([]int8, len(l.edges)), inside: make([]bool, n), seen: make([]bool, n)}
	for e := range net.sign {
		net.sign[e] = 1
	}
	return net, err
}

func (net *network) firstViolation(ctx context.Context, t *tracker, next *candidate) error {
	if err := net.setBounds(t); err != nil {
		return err
	}
	for _, f := range t.groups {
		t.settle(f)
		for len(f.nodes) > 1 && next.step > 0 {
			upper, err := net.minimumCut(ctx, t, f, next.step)
			if err != nil {
				return err
			}
			step := t.violation(net.measure(t, upper))
			if len(upper) == 0 || !t.precedes(step, 0, next) {
				break
			}
			*next = candidate{kind: Split, step: step, group: f, upper: upper}
		}
	}
	return nil
}

// safeTime knows no bound: the flow that a solve leaves need not have any room.
func (net *network) safeTime(*tracker, *group) float64 { return 0 }

func (net *network) join(a, b []int32) []int32 { return append(a, b...) }

// setBounds opens the edges that have come inside a group, full as they were when
// they fused, and closes those that have left one.
func (net *network) setBounds(t *tracker) (err error) {
	for e, sign := range t.sign {
		if w := t.links.weights[e]; sign == 0 && net.sign[e] != 0 {
			err = errors.Join(err, net.flows.SetBounds(e, -w, w), net.flows.SetFlow(e, float64(net.sign[e])*w))
		} else if sign != 0 && net.sign[e] == 0 {
			err = errors.Join(err, net.flows.SetBounds(e, 0, 0))
		}
		net.sign[e] = sign
	}
	return err
}

// supply returns an outflow after step, divided by the lambda2 of that time.
func supply(t *tracker, o outflow, step float64) float64 {
	if math.IsInf(step, 1) {
		return o.push
	}
	return o.amount/(t.lambda2+step) + o.push*(step/(t.lambda2+step))
}

// minimumCut returns a part of f that cannot send its outflow after step, or
// nil. Both that part and the rest of f are connected.
func (net *network) minimumCut(ctx context.Context, t *tracker, f *group, step float64) ([]int32, error) {
	for _, k := range f.nodes {
		if net.flows.SetSupply(int(k), supply(t, t.flows[k], step)) != nil {
			return nil, errPrecision()
		}
	}
	if shortfall, err := net.solver.Solve(ctx, net.flows, int(f.nodes[0])); err != nil || shortfall == 0 {
		return nil, err
	}
	var source []int32
	for _, k := range f.nodes {
		if net.flows.OnSourceSide(int(k)) {
			source = append(source, k)
		}
	}
	if len(source) == 0 || len(source) == len(f.nodes) {
		return nil, nil
	}
	// A cut's overload is the sum of those of the pieces on either side. Keeping
	// the worst piece of one side, and then of the other, leaves both connected.
	upper := net.worstPiece(t, source, 1, step)
	lower := net.worstPiece(t, net.without(f.nodes, upper), -1, step)
	return net.without(f.nodes, lower), nil
}

// worstPiece returns the connected piece of nodes that is most overloaded after
// step, in sending (direction 1) or in receiving (direction -1).
func (net *network) worstPiece(t *tracker, nodes []int32, direction, step float64) (worst []int32) {
	var pieces [][]int32
	mark(net.inside, nodes, true)
	for _, k := range nodes {
		if !net.seen[k] {
			pieces = append(pieces, t.links.reach(k, net.seen, func(_ int32, to link) bool { return net.inside[to.Node] }))
		}
	}
	mark(net.inside, nodes, false)
	mark(net.seen, nodes, false)
	most := math.Inf(-1)
	for _, piece := range pieces {
		part, weight := net.measure(t, piece)
		if overload := direction*supply(t, part, step) - weight; overload > most {
			most, worst = overload, piece
		}
	}
	return worst
}

// measure returns the outflow of a part of a group, and the weight of its edges to the rest.
func (net *network) measure(t *tracker, nodes []int32) (part outflow, weight float64) {
	mark(net.inside, nodes, true)
	for _, k := range nodes {
		part = part.plus(t.flows[k])
		for _, to := range t.links.Of(k) {
			if t.sign[to.Edge] == 0 && !net.inside[to.Node] {
				weight += t.links.weights[to.Edge]
			}
		}
	}
	mark(net.inside, nodes, false)
	return part, weight
}

func (net *network) without(nodes, omitted []int32) []int32 {
	rest := make([]int32, 0, len(nodes)-len(omitted))
	mark(net.inside, omitted, true)
	for _, k := range nodes {
		if !net.inside[k] {
			rest = append(rest, k)
		}
	}
	mark(net.inside, omitted, false)
	return rest
}
