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

	"github.com/fusepath/fusepath/internal/validate"
)

// Network is a fixed set of nodes and edges with changeable bounds, supplies
// and flows. A positive flow on edge {u, v} runs from u to v.
//
// An edge whose two bounds are equal is fixed: it carries that flow and joins
// nothing. Fixed edges thus divide the network into parts, and different
// goroutines may work on different parts at once.
type Network struct {
	nodes []node
	edges []edge
	links []link  // the arcs that leave each node, node by node
	first []int32 // where each node's links start
}

// An arc is one direction of an edge: 2e runs along edge e, 2e+1 against it.
type arc int32

func (a arc) reverse() arc { return a ^ 1 }

type edge struct {
	room [2]float64 // how much more each arc can carry
	flow float64
	head [2]int32
}

type link struct {
	head int32
	arc  arc
}

type node struct {
	supply  float64
	excess  float64 // supply less net outflow
	parent  arc     // towards the root of the node's tree
	checked int32   // the augmentation at which depth was last known right
	depth   int32
	tree    tree
	queued  [2]bool // for growth, by tree
	seen    bool
}

// New returns a network of n nodes with no supply, whose edges are all fixed
// at a flow of zero.
func New(n int, edges [][2]int) (*Network, error) {
	if n < 0 || n >= math.MaxInt32 || len(edges) > math.MaxInt32/2 {
		return nil, fmt.Errorf("flow: a network cannot have %d nodes and %d edges", n, len(edges))
	}
	net := &Network{
		nodes: make([]node, n),
		edges: make([]edge, len(edges)),
		links: make([]link, 2*len(edges)),
		first: make([]int32, n+1),
	}
	for e, ends := range edges {
		u, v := ends[0], ends[1]
		if u < 0 || u >= n || v < 0 || v >= n {
			return nil, fmt.Errorf("flow: edge %d joins nodes %d and %d, but there are %d nodes", e, u, v, n)
		}
		net.first[u]++
		net.first[v]++
	}
	for v := range n {
		net.first[v+1] += net.first[v]
	}
	for e := len(edges) - 1; e >= 0; e-- {
		u, v := int32(edges[e][0]), int32(edges[e][1])
		net.edges[e].head = [2]int32{v, u}
		net.first[u]--
		net.links[net.first[u]] = link{v, arc(2 * e)}
		net.first[v]--
		net.links[net.first[v]] = link{u, arc(2*e + 1)}
	}
	return net, nil
}

// SetBounds confines the flow on edge e to [lower, upper] and moves its
// present flow into that range. An undirected edge of capacity c has the
// bounds -c and c, a directed one 0 and c. Either bound may be unlimited.
func (net *Network) SetBounds(e int, lower, upper float64) error {
	if e < 0 || e >= len(net.edges) {
		return net.errNoEdge(e)
	}
	if !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		return fmt.Errorf("flow: edge %d: no flow lies between the bounds %v and %v", e, lower, upper)
	}
	edge := &net.edges[e]
	flow := min(max(edge.flow, lower), upper)
	if change := flow - edge.flow; change != 0 {
		net.nodes[edge.head[0]].excess += change
		net.nodes[edge.head[1]].excess -= change
	}
	edge.flow = flow
	edge.room = [2]float64{upper - flow, flow - lower}
	return nil
}

// SetFlow moves the flow on edge e as near to flow as its bounds allow, to
// start the next solve from a guess.
func (net *Network) SetFlow(e int, flow float64) error {
	if e < 0 || e >= len(net.edges) {
		return net.errNoEdge(e)
	}
	if !validate.IsFinite(flow) {
		return fmt.Errorf("flow: edge %d: the flow is %v, and must be finite", e, flow)
	}
	net.send(arc(2*e), flow-net.edges[e].flow)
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
	if e < 0 || e >= len(net.edges) {
		return math.NaN()
	}
	return net.edges[e].flow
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
	return v >= 0 && v < len(net.nodes) && net.nodes[v].tree == source
}

func (net *Network) errNoEdge(e int) error {
	return fmt.Errorf("flow: there is no edge %d among %d edges", e, len(net.edges))
}

func (net *Network) errNoNode(v int) error {
	return fmt.Errorf("flow: there is no node %d among %d nodes", v, len(net.nodes))
}

func (net *Network) linksOf(v int32) []link { return net.links[net.first[v]:net.first[v+1]] }
func (net *Network) room(a arc) float64     { return net.edges[a>>1].room[a&1] }
func (net *Network) head(a arc) int32       { return net.edges[a>>1].head[a&1] }

func (e *edge) isFixed() bool { return e.room[0]+e.room[1] == 0 }

// push adds flow along a, and leaves the excesses to the caller.
func (net *Network) push(a arc, amount float64) {
	edge := &net.edges[a>>1]
	edge.room[a&1] -= amount
	edge.room[a&1^1] += amount
	edge.flow += amount * float64(1-2*(a&1))
}

// send moves as much of a signed amount of excess along a as fits.
func (net *Network) send(a arc, amount float64) {
	edge := &net.edges[a>>1]
	if amount > edge.room[a&1] {
		amount = edge.room[a&1]
	} else if -amount > edge.room[a&1^1] {
		amount = -edge.room[a&1^1]
	}
	net.push(a, amount)
	net.nodes[edge.head[a&1]].excess += amount
	net.nodes[edge.head[a&1^1]].excess -= amount
}
