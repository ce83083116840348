// Package flow finds maximum flows and minimum cuts.
//
// A [Network] has no source or sink node. Each node has a supply instead,
// negative for a demand, and a [Solver] routes as much supply to the demands
// as the bounds on the edges allow. For the textbook problem, give the source
// a supply, and the sink a demand, larger than any cut.
//
// The flow stays in the network between solves, so a solve after a small
// change of bounds or supplies only repairs it.
package flow

import (
	"fmt"
	"math"

	"github.com/fusepath/fusepath/internal/adjacency"
	"github.com/fusepath/fusepath/internal/validate"
)

// Network is a fixed set of nodes and edges with changeable bounds, supplies
// and flows. A positive flow on edge {u, v} runs from u to v.
//
// An edge whose two bounds are equal is fixed: it carries that flow and joins
// nothing. Fixed edges thus divide the network into parts, and different
// goroutines may work on different parts at once.
type Network struct {
	nodes  []node
	labels []int32 // by node; apart from the rest, since scans read little else
	first  []int32 // where each node's arcs start
	arcs   []arc
	// limits holds each arc's bound. An unlimited arc's room says nothing of
	// its flow, so it keeps the flow here.
	limits []float64
	arcOf  []int32 // by edge: the arc that runs along it
}

// An arc is one direction of an edge.
type arc struct {
	room          float64 // how much more it can carry
	head, reverse int32
}

type node struct {
	supply float64
	excess float64 // supply less net outflow

	// Its place in the forest of a solve. A root is listed in a bucket through next.
	parent            int32 // an arc
	child, next, prev int32
}

const none = -1

// Labels between solves. During one, they count from 0.
const (
	sinkSide   = -1
	sourceSide = -2
)

// New returns a network of n nodes with no supply, whose edges are all fixed
// at a flow of zero.
func New(n int, edges [][2]int) (*Network, error) {
	net := new(Network)
	if err := net.Reset(n, edges); err != nil {
		return nil, err
	}
	return net, nil
}

// Reset makes net what [New] would return, in the memory that it already has.
func (net *Network) Reset(n int, edges [][2]int) error {
	if n < 0 || n >= math.MaxInt32/2 || len(edges) > math.MaxInt32/2 {
		return fmt.Errorf("flow: a network cannot have %d nodes and %d edges", n, len(edges))
	}
	for e, ends := range edges {
		if u, v := ends[0], ends[1]; u < 0 || u >= n || v < 0 || v >= n {
			return fmt.Errorf("flow: edge %d joins nodes %d and %d, but there are %d nodes", e, u, v, n)
		}
	}
	net.nodes, net.labels, net.first = zeroed(net.nodes, n), zeroed(net.labels, n), zeroed(net.first, n+1)
	net.arcs, net.limits, net.arcOf = zeroed(net.arcs, 2*len(edges)), zeroed(net.limits, 2*len(edges)), zeroed(net.arcOf, len(edges))
	for v := range net.labels {
		net.labels[v] = sinkSide
	}
	adjacency.Arrange(net.first, edges, func(e int, along, against int32) {
		net.arcs[along], net.arcs[against] = arc{head: int32(edges[e][1]), reverse: against}, arc{head: int32(edges[e][0]), reverse: along}
		net.arcOf[e] = along
	})
	return nil
}

func zeroed[T any](old []T, n int) []T {
	if n > cap(old) {
		return make([]T, n)
	}
	clear(old[:n])
	return old[:n]
}

// SetBounds confines the flow on edge e to [lower, upper] and moves its
// present flow into that range. An undirected edge of capacity c has the
// bounds -c and c, a directed one 0 and c. Either bound may be unlimited.
func (net *Network) SetBounds(e int, lower, upper float64) error {
	if e < 0 || e >= len(net.arcOf) {
		return net.errNoEdge(e)
	}
	if !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		return fmt.Errorf("flow: edge %d: no flow lies between the bounds %v and %v", e, lower, upper)
	}
	a := net.arcOf[e]
	before := net.flow(a)
	flow := min(max(before, lower), upper)
	net.limit(a, upper, flow)
	net.limit(net.arcs[a].reverse, -lower, -flow)
	if flow != before {
		net.nodes[net.arcs[a].head].excess += flow - before
		net.nodes[net.tail(a)].excess -= flow - before
	}
	return nil
}

// SetFlow moves the flow on edge e as near to flow as its bounds allow, to
// start the next solve from a guess.
func (net *Network) SetFlow(e int, flow float64) error {
	if e < 0 || e >= len(net.arcOf) {
		return net.errNoEdge(e)
	}
	if !validate.IsFinite(flow) {
		return fmt.Errorf("flow: edge %d: the flow is %v, and must be finite", e, flow)
	}
	a := net.arcOf[e]
	net.send(net.tail(a), a, flow-net.flow(a))
	return nil
}

// SetSupply sets how much node v has to send, or, if negative, to receive.
func (net *Network) SetSupply(v int, supply float64) error {
	if v < 0 || v >= len(net.nodes) {
		return net.errNoNode(v)
	}
	if !validate.IsFinite(supply) {
		return fmt.Errorf("flow: node %d: the supply is %v, and must be finite", v, supply)
	}
	node := &net.nodes[v]
	node.excess += supply - node.supply
	node.supply = supply
	return nil
}

// Flow returns the flow on edge e, or NaN if there is no such edge.
func (net *Network) Flow(e int) float64 {
	if e < 0 || e >= len(net.arcOf) {
		return math.NaN()
	}
	return net.flow(net.arcOf[e])
}

// Excess returns the supply of node v less its net outflow, or NaN if there is
// no such node. Where a solve leaves supply unsent, the excess may lie at any
// node on the source side of the cut, and likewise unmet demand on the other.
func (net *Network) Excess(v int) float64 {
	if v < 0 || v >= len(net.nodes) {
		return math.NaN()
	}
	return net.nodes[v].excess
}

// OnSourceSide reports whether the last solve that covered node v put it on
// the side of the minimum cut that has supply to spare.
func (net *Network) OnSourceSide(v int) bool {
	return v >= 0 && v < len(net.nodes) && net.labels[v] == sourceSide
}

func (net *Network) errNoEdge(e int) error {
	return fmt.Errorf("flow: there is no edge %d among %d edges", e, len(net.arcOf))
}

func (net *Network) errNoNode(v int) error {
	return fmt.Errorf("flow: there is no node %d among %d nodes", v, len(net.nodes))
}

func (net *Network) tail(a int32) int32 { return net.arcs[net.arcs[a].reverse].head }

func (net *Network) isFixed(a *arc) bool { return a.room == 0 && net.arcs[a.reverse].room == 0 }

// flow reads the flow along a from the direction with less room, which makes
// it exact at either bound.
func (net *Network) flow(a int32) float64 {
	reverse := net.arcs[a].reverse
	switch along, against := net.arcs[a].room, net.arcs[reverse].room; {
	case against < along:
		return against - net.limits[reverse]
	case along > math.MaxFloat64:
		return net.limits[a]
	default:
		return net.limits[a] - along
	}
}

// limit gives arc a a bound and a flow.
func (net *Network) limit(a int32, bound, flow float64) {
	net.arcs[a].room, net.limits[a] = bound-flow, bound
	if net.arcs[a].room > math.MaxFloat64 {
		net.limits[a] = flow
	}
}

// send moves as much of a signed amount of excess as fits from v along its arc a.
func (net *Network) send(v, a int32, amount float64) {
	along := &net.arcs[a]
	against := &net.arcs[along.reverse]
	if amount > along.room {
		amount = along.room
	} else if -amount > against.room {
		amount = -against.room
	}
	along.room -= amount
	against.room += amount
	net.nodes[v].excess -= amount
	net.nodes[along.head].excess += amount
	if along.room > math.MaxFloat64 && against.room > math.MaxFloat64 {
		net.limits[a] += amount
		net.limits[along.reverse] -= amount
	}
}
