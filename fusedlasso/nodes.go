package fusedlasso

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/display"
)

func (list edgeList) graph(nodes int, find func(name string) (int, error)) (*graph.Graph, error) {
	edges := make([][2]int, len(list.ends[0]))
	for row := range edges {
		for side, names := range list.ends {
			var err error
			if edges[row][side], err = find(names[row]); err != nil {
				return nil, list.errorf(row, "%v", err)
			}
		}
	}
	return graph.NewWeighted(nodes, edges, list.weights)
}

// numberRange returns the least and greatest end, if nearly all are whole numbers.
func (list edgeList) numberRange() (least, greatest int, ok bool) {
	var numbers []int
	for _, name := range slices.Concat(list.ends[:]...) {
		if number, err := nodeNumber(name); err == nil {
			numbers = append(numbers, number)
		}
	}
	if len(numbers) == 0 {
		return 0, 0, len(list.ends[0]) == 0
	}
	return slices.Min(numbers), slices.Max(numbers), len(numbers) > len(list.ends[0])
}

// numberedGraph takes the ends for the numbers of rows or predictors.
func (o *observations) numberedGraph(list edgeList, nodes int, noun string, oneBased bool) (*graph.Graph, error) {
	first := 0
	switch least, greatest, _ := list.numberRange(); {
	case oneBased:
		first = 1
	case least > 0 && greatest == nodes:
		first = 1
		o.notef("the edges count %ss from 1, as they have a node %d and no node 0", noun, nodes)
	case least > 0:
		o.notef("the edges are taken to count %ss from 0: if they count from 1, set Options.OneBased", noun)
	}
	return list.graph(nodes, func(name string) (int, error) {
		number, err := nodeNumber(name)
		if err != nil || number < first || number-first >= nodes {
			return 0, fmt.Errorf("%q is not a %s number from %d to %d", display.Clip(name), noun, first, nodes-1+first)
		}
		return number - first, nil
	})
}

// readyGraph handles the edges that need no matching. It returns nil for others.
func readyGraph(edges any, nodes int, noun string, opt Options) (*graph.Graph, error) {
	switch edges := edges.(type) {
	case nil:
		return nil, errors.New("the edges are nil")
	case *graph.Graph:
		if err := edges.Err(); err != nil {
			return nil, err
		}
		if edges.Len() != nodes {
			return nil, fmt.Errorf("the graph has %s for %s", display.Count(edges.Len(), "node"), display.Count(nodes, noun))
		}
		return edges, nil
	case [][2]int:
		if opt.Node == "" && !opt.OneBased {
			return graph.New(nodes, edges)
		}
	}
	return nil, nil
}

func (o *observations) graphOnPredictors(predictors []string, opt Options) (*graph.Graph, error) {
	if opt.Edges == nil {
		return graph.Chain(len(predictors)), nil
	}
	if g, err := readyGraph(opt.Edges, len(predictors), "predictor", opt); g != nil || err != nil {
		return g, err
	}
	byName := newNaming("", predictors)
	list, err := readEdges(opt.Edges, byName.has, opt)
	if err != nil {
		return nil, err
	}
	o.notes = append(o.notes, list.notes...)
	if _, _, numbered := list.numberRange(); numbered && (opt.OneBased || byName.matches(list) <= len(list.ends[0])) {
		return o.numberedGraph(list, len(predictors), "predictor", opt.OneBased)
	}
	return byName.graph(list)
}

// graphOnRows returns the graph on all the caller's rows, and their names if any.
func (o *observations) graphOnRows(edges any, opt Options) (g *graph.Graph, names []string, err error) {
	if opt.Node != "" {
		if names, err = o.table.Strings(opt.Node); err != nil {
			return nil, nil, err
		}
	}
	if g, err := readyGraph(edges, len(o.observed), "row", opt); g != nil || err != nil {
		return g, names, err
	}
	namings := []naming{newNaming(opt.Node, names)}
	if opt.Node == "" {
		namings = o.possibleNamings(opt)
	}
	list, err := readEdges(edges, func(name string) bool {
		return slices.ContainsFunc(namings, func(n naming) bool { return n.has(name) })
	}, opt)
	if err != nil {
		return nil, nil, err
	}
	o.notes = append(o.notes, list.notes...)
	n, err := o.chooseNaming(namings, list, opt)
	switch {
	case err != nil:
	case n.names == nil:
		g, err = o.numberedGraph(list, len(o.observed), "row", opt.OneBased)
	case n.repeat >= 0:
		err = fmt.Errorf("%s, column %q: an earlier row is called %q too", o.table.Locate(n.repeat), n.column, display.Clip(n.names[n.repeat]))
	default:
		o.keepAsText(n)
		g, err = n.graph(list)
	}
	return g, n.names, err
}

// keepAsText stops a name such as 1.10 from being written out as the number 1.1.
func (o *observations) keepAsText(n naming) {
	if slices.ContainsFunc(n.names, func(name string) bool { return strings.ContainsAny(name, ".eE") }) {
		if table, err := o.table.With(spelling(o.table, n.column), n.names); err == nil {
			o.table = table
		}
	}
}

// possibleNamings returns the columns that could hold the names of nodes.
func (o *observations) possibleNamings(opt Options) []naming {
	var namings []naming
	for i, column := range o.table.Names() {
		isLikely := i == 0 || containsFold([]string{"id", "node", "name"}, column) || isLabel(o.table, column)
		if names, err := o.table.Strings(column); err == nil && isLikely && !containsFold([]string{o.name, opt.Weights}, column) {
			namings = append(namings, newNaming(column, names))
		}
	}
	return namings
}

// chooseNaming returns the naming that has the most ends of the edges, or the
// zero one if those are row numbers.
func (o *observations) chooseNaming(namings []naming, list edgeList, opt Options) (naming, error) {
	if opt.Node != "" {
		return namings[0], nil
	}
	var best naming
	most := 0
	for _, n := range namings {
		if count := n.matches(list); count > most {
			best, most = n, count
		}
	}
	least, greatest, numbered := list.numberRange()
	couldBeRows := numbered && least >= 0 && greatest <= len(o.observed)
	switch {
	case numbered && (most == 0 || opt.OneBased), couldBeRows && (most < 2*len(list.ends[0]) || best.repeat >= 0):
		return naming{}, nil
	case most == 0:
		return best, list.errorf(0, "no column of the data has a node %q: set Options.Node to one of %s", display.Clip(list.ends[0][0]), display.List(o.table.Names()))
	case couldBeRows:
		o.notef("the edges' numbers are matched with column %q, not taken as row numbers", best.column)
	}
	return best, nil
}
