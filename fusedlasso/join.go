package fusedlasso

import (
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/display"
)

// numberRange returns the least and greatest node, if nearly all are whole numbers.
func (list *edgeList) numberRange() (least, greatest int, ok bool) {
	least, greatest, numbers := math.MaxInt, math.MinInt, 0
	for _, names := range [][]string{list.ends[0], list.ends[1], list.islands} {
		for _, name := range names {
			if name != "" && name[len(name)-1] > '9' { // spares an error for each name
				continue
			}
			if number, err := nodeNumber(name); err == nil {
				least, greatest, numbers = min(least, number), max(greatest, number), numbers+1
			}
		}
	}
	if numbers == 0 {
		return 0, 0, list.len() == 0
	}
	return least, greatest, numbers > list.len()
}

// numberedGraph takes the ends for the numbers of rows or predictors.
func (o *observations) numberedGraph(list edgeList, nodes int, noun string, oneBased bool) (*graph.Graph, error) {
	first := 0
	switch least, greatest, _ := list.numberRange(); {
	case list.byPlace:
	case oneBased:
		first = 1
	case least > 0 && greatest == nodes:
		first = 1
		o.notef("the edges count %ss from 1, as they have a node %d and no node 0", noun, nodes)
	case least > 0:
		o.notef("the edges are taken to count %ss from 0: if they count from 1, set %v", noun, oneBasedOption)
	}
	o.nodesBy = fmt.Sprintf("numbered by %s from %d", noun, first)
	edges, loose := make([][2]int, list.len()), 0
	for edge := range edges {
		if lacksLevel(list.ends[0][edge]) || lacksLevel(list.ends[1][edge]) {
			loose++ // it stays a loop, which counts for nothing
			continue
		}
		for side, names := range list.ends {
			number, err := nodeNumber(names[edge])
			if err != nil || number < first || number-first >= nodes {
				return nil, list.errorf(edge, "%q is not a %s number from %d to %d", display.Clip(names[edge]), noun, first, nodes-1+first)
			}
			edges[edge][side] = number - first
		}
	}
	if loose > 0 {
		o.notef("left out %s with a missing end", display.Count(loose, "edge"))
	}
	return o.join(nodes, edges, list.weights)
}

// namedGraph leaves out the edges to absent nodes, as when the data are part of
// a map. If what remains is few of the edges and touches few of the nodes, or
// a predictor is absent, the names are at fault and it is an error.
func (o *observations) namedGraph(list edgeList, n naming) (*graph.Graph, error) {
	var edges [][2]int
	var weights []float64
	var absence error
	isTouched, touched := make([]bool, len(n.names)), 0
	for edge := range list.len() {
		u, hasU := n.find(list.ends[0][edge])
		v, hasV := n.find(list.ends[1][edge])
		if hasU && hasV {
			if edges = append(edges, [2]int{u, v}); list.weights != nil {
				weights = append(weights, list.weights[edge])
			}
			for _, node := range [2]int{u, v} {
				if !isTouched[node] {
					isTouched[node], touched = true, touched+1
				}
			}
		} else if name := list.ends[0][edge]; absence == nil {
			if hasU {
				name = list.ends[1][edge]
			}
			absence = list.errorf(edge, "there is no %q %s", display.Clip(name), n.where())
		}
	}
	if absence != nil {
		if n.column == "" || 2*len(edges) <= list.len() && 3*touched <= 2*len(n.names) {
			return nil, fmt.Errorf("%w (%d of %s match)", absence, len(edges), display.Count(list.len(), "edge"))
		}
		o.notef("left out %s to nodes that the data lack, first %v", display.Count(list.len()-len(edges), "edge"), absence)
	}
	if alone := slices.Index(isTouched, false); alone >= 0 && len(edges) > 0 && n.column != "" {
		doubt := "such rows are not smoothed"
		if absence != nil {
			doubt = "is a name spelt in two ways?"
		}
		o.notef("no edge reaches %s, first %q: %s", display.Count(len(n.names)-touched, "row"), display.Clip(n.names[alone]), doubt)
	}
	return o.join(len(n.names), edges, weights)
}

// join makes the graph, and warns of a list that is empty or repeats its edges.
func (o *observations) join(nodes int, edges [][2]int, weights []float64) (*graph.Graph, error) {
	g, err := graph.NewWeighted(nodes, edges, weights)
	if err != nil {
		return nil, err
	}
	if len(edges) == 0 {
		o.notef("the edge list is empty, so nothing is fused")
	}
	if g.EdgeCount() == len(edges) {
		return g, nil
	}
	isListed, both, again := make(map[[2]int]bool, len(edges)), 0, 0
	for k, e := range edges {
		switch {
		case e[0] == e[1] || weights != nil && weights[k] == 0:
			continue
		case isListed[e]:
			again++
		case isListed[[2]int{e[1], e[0]}]:
			both++
		}
		isListed[e] = true
	}
	if again > 0 {
		o.notef("the edge list has %s of an earlier edge, and an edge counts as often as it is listed", display.Count(again, "repeat"))
	}
	if both > 0 && both >= g.EdgeCount() {
		o.notef("every edge is listed both ways and counts twice: lambda2 acts as twice its value would on a list that has each once")
	} else if both > 0 {
		o.notef("%d of %s are listed both ways, and count twice", both, display.Count(g.EdgeCount(), "edge"))
	}
	return g, nil
}
