package graph

import (
	"context"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/adjacency"
)

// A treeNode is a node of a graph without cycles, in a list that goes breadth
// first. A pass along it then reads the parents in order too.
type treeNode struct {
	y, weight float64
	capacity  float64 // of the edge to the parent; 0 for a root
	outflow   float64 // over the edges that are known to lie between groups
	excess    float64 // what its subtree has to send up, at the level of its part
	node      int32
	parent    int32 // an index; none at the top of a part
	part      int32
	side      int8 // 1 if it ends above its part's level, and -1 if below
	isLeaf    bool
}

// asTrees lists the nodes, or returns nil if there is a cycle.
func (p *problem) asTrees(lambda2 float64) []treeNode {
	if len(p.edges) >= p.n {
		return nil
	}
	neighbors, seen := adjacency.New(p.n, p.edges), make([]bool, p.n)
	nodes, roots := make([]treeNode, 0, p.n), 0
	for root := range int32(p.n) {
		if seen[root] {
			continue
		}
		nodes, seen[root], roots = append(nodes, treeNode{node: root, parent: none}), true, roots+1
		for i := len(nodes) - 1; i < len(nodes); i++ {
			v, before := nodes[i].node, len(nodes)
			for _, next := range neighbors.Of(v) {
				if !seen[next.Node] {
					nodes, seen[next.Node] = append(nodes, treeNode{capacity: lambda2 * p.weight(next.Edge), node: next.Node, parent: int32(i)}), true
				}
			}
			nodes[i].y, nodes[i].weight, nodes[i].isLeaf = p.y[v], p.nodeWeight(v), len(nodes) == before
		}
	}
	if len(p.edges) != p.n-roots {
		return nil
	}
	return nodes
}

// A treePart is a connected set of nodes that may be one group.
type treePart struct {
	// Its level is anchor + offset; the anchor is the value of a heavy node.
	anchor, offset       float64
	weight, anchorWeight float64
	from                 int32 // the part that it was in before
	divided, isGroup     bool
}

// solveTrees divides trees by level sets, as a [worker] does, but all parts at
// once. Their minimum cuts take one pass towards the roots and one back.
func solveTrees(ctx context.Context, nodes []treeNode) ([]float64, error) {
	values, open := make([]float64, len(nodes)), singletons(nil, len(nodes))
	parts, older := make([]treePart, 0, len(nodes)/4), append(make([]treePart, 0, len(nodes)/4), treePart{divided: true})
	for len(open) > 0 && ctx.Err() == nil {
		parts = cutParts(nodes, open, older, parts[:0], values)
		open = sendUp(nodes, open, parts, values)
		parts, older = older, parts
	}
	return values, ctx.Err()
}

// cutParts cuts the edges between the nodes that end above their part's level
// and those below, and returns the new parts. A node goes with its parent unless
// its excess overflows.
func cutParts(nodes []treeNode, open []int32, older, parts []treePart, values []float64) []treePart {
	for _, i := range open {
		node := &nodes[i]
		excess := node.excess
		node.excess = 0
		if node.parent != none {
			parent := &nodes[node.parent]
			part := &parts[parent.part]
			if excess*float64(parent.side) >= -node.capacity*(1+sameValue) {
				node.side, node.part = parent.side, parent.part
				part.add(node)
				continue
			}
			flow := -float64(parent.side) * node.capacity
			node.outflow, parent.outflow, part.offset = node.outflow+flow, parent.outflow-flow, part.offset+flow
			node.parent, older[node.part].divided = none, true
		}
		if node.isLeaf {
			node.part, values[node.node] = none, node.y-node.outflow/node.weight
			continue
		}
		node.side = int8(math.Copysign(1, excess))
		node.part, parts = int32(len(parts)), append(parts, treePart{node.y, -node.outflow, node.weight, node.weight, node.part, false, false})
	}
	for i := range parts {
		part := &parts[i]
		part.offset, part.isGroup = part.offset/part.weight, !older[part.from].divided
	}
	return parts
}

func (p *treePart) add(node *treeNode) {
	if node.weight > 2*p.anchorWeight {
		p.offset += p.weight * (p.anchor - node.y)
		p.anchor, p.anchorWeight = node.y, node.weight
	}
	p.offset += node.weight*(node.y-p.anchor) - node.outflow
	p.weight += node.weight
}

// sendUp passes each subtree's excess to its parent, as far as the edge allows.
// The nodes of groups get their values; it returns the others.
func sendUp(nodes []treeNode, open []int32, parts []treePart, values []float64) []int32 {
	kept := len(open)
	for _, i := range slices.Backward(open) {
		node := &nodes[i]
		if node.part == none {
			continue
		}
		part := &parts[node.part]
		if part.isGroup {
			values[node.node] = part.anchor + part.offset
			continue
		}
		node.excess += node.weight*((node.y-part.anchor)-part.offset) - node.outflow
		kept--
		if open[kept] = i; node.parent != none {
			nodes[node.parent].excess += clamp(node.excess, node.capacity)
		}
	}
	return open[kept:]
}
