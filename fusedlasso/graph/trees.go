package graph

import (
	"context"
	"math"
)

// A treeNode is a node of a graph without cycles, in a list that has children
// before their parents.
type treeNode struct {
	y, weight float64
	capacity  float64 // of the edge to the parent; 0 for a root
	outflow   float64 // over the edges that are known to lie between groups
	excess    float64 // what its subtree has to send up, at the level of its part
	node      int32
	parent    int32 // an index; none at the top of a part
	part      int32
	rises     bool
}

// asTrees lists the nodes by plucking leaves, or returns nil if there is a cycle.
func (p *problem) asTrees(lambda2 float64) []treeNode {
	if len(p.edges) >= p.n {
		return nil
	}
	// A leaf's one neighbour and edge are what is left of an exclusive or.
	links := make([]struct{ degree, neighbor, edge int32 }, p.n)
	for e, ends := range p.edges {
		for side, v := range ends {
			l := &links[v]
			l.degree, l.neighbor, l.edge = l.degree+1, l.neighbor^ends[1-side], l.edge^int32(e)
		}
	}
	nodes := make([]treeNode, 0, p.n)
	for start := int32(p.n - 1); start >= 0; start-- {
		for v := start; v >= start && links[v].degree <= 1; {
			l, node := &links[v], treeNode{y: p.y[v], weight: p.nodeWeight(v), node: v, parent: none}
			if l.degree == 1 {
				up := &links[l.neighbor]
				up.degree, up.neighbor, up.edge = up.degree-1, up.neighbor^v, up.edge^l.edge
				node.parent, node.capacity = l.neighbor, lambda2*p.weight(l.edge)
			}
			l.degree, l.edge = math.MaxInt32, int32(len(nodes)) // plucked, and listed there
			nodes, v = append(nodes, node), node.parent
		}
	}
	if len(nodes) < p.n {
		return nil
	}
	for i := range nodes {
		if node := &nodes[i]; node.parent != none {
			node.parent = links[node.parent].edge
		}
	}
	return nodes
}

// A treePart is a connected set of nodes that may be one group.
type treePart struct {
	// Its level is anchor + offset; the anchor is the value of its heaviest node.
	anchor, anchorWeight float64
	offset, weight       float64
	divided              bool
}

// solveTrees divides trees by level sets, as a [divider] does, but all parts at
// once. Their minimum cuts take one pass towards the roots and one back.
func solveTrees(ctx context.Context, nodes []treeNode) ([]float64, error) {
	values, open := make([]float64, len(nodes)), make([]int32, len(nodes)) // open nodes, parents first
	for i := range open {
		open[i] = int32(len(open) - 1 - i)
	}
	var parts []treePart
	for len(open) > 0 && ctx.Err() == nil {
		parts, open = levelParts(nodes, open, parts[:0], values)
		sendUp(nodes, open, parts)
		cutParts(nodes, open, parts)
		kept := open[:0]
		for _, i := range open {
			if node, part := &nodes[i], &parts[nodes[i].part]; part.divided {
				kept = append(kept, i)
			} else {
				values[node.node] = part.anchor + part.offset
			}
		}
		open = kept
	}
	return values, ctx.Err()
}

// levelParts finds the parts of the open nodes and their levels. A node that is
// alone gets its value, and is open no more.
func levelParts(nodes []treeNode, open []int32, parts []treePart, values []float64) ([]treePart, []int32) {
	for _, i := range open {
		node := &nodes[i]
		if node.part, node.excess = none, 0; node.parent == none {
			continue
		}
		parent := &nodes[node.parent]
		if parent.part == none {
			parent.part, parts = int32(len(parts)), append(parts, treePart{parent.y, parent.weight, -parent.outflow, parent.weight, false})
		}
		node.part = parent.part
		part := &parts[node.part]
		if node.weight > 2*part.anchorWeight {
			part.offset += part.weight * (part.anchor - node.y)
			part.anchor, part.anchorWeight = node.y, node.weight
		}
		part.offset += node.weight*(node.y-part.anchor) - node.outflow
		part.weight += node.weight
	}
	for i := range parts {
		parts[i].offset /= parts[i].weight
	}
	kept := open[:0]
	for _, i := range open {
		if node := &nodes[i]; node.part == none {
			values[node.node] = node.y - node.outflow/node.weight
		} else {
			kept = append(kept, i)
		}
	}
	return parts, kept
}

// sendUp passes each subtree's excess to its parent, as far as the edge allows.
func sendUp(nodes []treeNode, open []int32, parts []treePart) {
	for k := len(open) - 1; k >= 0; k-- {
		node := &nodes[open[k]]
		part := &parts[node.part]
		node.excess += node.weight*((node.y-part.anchor)-part.offset) - node.outflow
		if node.parent != none {
			nodes[node.parent].excess += clamp(node.excess, node.capacity)
		}
	}
}

// cutParts cuts the edges between the nodes that end above their part's level
// and those below. A node goes with its parent unless its excess overflows.
func cutParts(nodes []treeNode, open []int32, parts []treePart) {
	for _, i := range open {
		node := &nodes[i]
		if node.rises = node.excess > 0; node.parent == none {
			continue
		}
		parent := &nodes[node.parent]
		if math.Abs(node.excess) <= node.capacity*(1+sameValue) || node.rises == parent.rises {
			node.rises = parent.rises
			continue
		}
		flow := math.Copysign(node.capacity, node.excess)
		node.outflow, parent.outflow = node.outflow+flow, parent.outflow-flow
		node.parent, parts[node.part].divided = none, true
	}
}
