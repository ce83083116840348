package fusedlasso

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/display"
)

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
		o.noteTextOrder(predictors)
		return graph.Chain(len(predictors)), nil
	}
	if g, err := readyGraph(opt.Edges, len(predictors), "predictor", opt); g != nil || err != nil {
		return g, err
	}
	byName := newNaming("", predictors)
	list, err := readEdges(opt.Edges, nodeSet{len(predictors), byName.has}, opt)
	if err != nil {
		return nil, err
	}
	o.notes = append(o.notes, list.notes...)
	if _, _, numbered := list.numberRange(); list.byPlace || numbered && (opt.OneBased || byName.matches(list) <= list.len()) {
		return o.numberedGraph(list, len(predictors), "predictor", opt.OneBased)
	}
	return o.namedGraph(list, byName)
}

// graphOnRows returns the graph on all the caller's rows, and their names if any.
func (o *observations) graphOnRows(edges any, opt Options) (g *graph.Graph, names []string, err error) {
	var namings []naming
	byNumber := strings.EqualFold(opt.Node, "row") && !containsFold(o.table.Names(), opt.Node)
	if opt.Node != "" && !byNumber {
		if names, err = o.table.Strings(opt.Node); err != nil {
			return nil, nil, err
		}
		namings = []naming{newNaming(spelling(o.table, opt.Node), names)}
	}
	if g, err := readyGraph(edges, len(o.observed), "row", opt); g != nil || err != nil {
		return g, names, err
	}
	if opt.Node == "" {
		namings = o.possibleNamings(opt)
	}
	list, err := readEdges(edges, nodeSet{len(o.observed), func(name string) bool {
		return slices.ContainsFunc(namings, func(n naming) bool { return n.isLikely && n.has(name) })
	}}, opt)
	if err != nil {
		return nil, nil, err
	}
	o.notes = append(o.notes, list.notes...)
	var n naming
	switch {
	case list.byPlace || byNumber:
	case opt.Node != "":
		n = namings[0]
	default:
		n, err = o.chooseNaming(namings, list, opt)
	}
	switch {
	case err != nil:
	case n.names == nil:
		g, err = o.numberedGraph(list, len(o.observed), "row", opt.OneBased)
		return g, names, err
	case n.repeat >= 0:
		err = fmt.Errorf("%s, column %q: an earlier row is called %q too", o.table.Locate(n.repeat), n.column, display.Clip(n.names[n.repeat]))
	default:
		o.keepAsText(n)
		o.nodesBy = fmt.Sprintf("named by column %q", n.column)
		g, err = o.namedGraph(list, n)
	}
	return g, n.names, err
}

// keepAsText stops a name such as 1.10 or 007 from being written out as a number.
func (o *observations) keepAsText(n naming) {
	if slices.ContainsFunc(n.names, func(name string) bool { return strings.ContainsAny(name, ".eE") || len(name) > 1 && name[0] == '0' }) {
		if table, err := o.table.With(n.column, n.names); err == nil {
			o.table = table
		}
	}
}

// possibleNamings returns the columns that could hold the names of nodes, the likelier first.
func (o *observations) possibleNamings(opt Options) []naming {
	var likely, others []naming
	for i, column := range o.table.Names() {
		if containsFold([]string{o.name, opt.Weights, opt.Exposure}, column) {
			continue
		}
		isLikely := i == 0 || containsFold([]string{"id", "node", "name"}, column) || isLabel(o.table, column)
		if values, _ := o.table.Floats(column); !isLikely && slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) && isPresent(v) }) {
			continue
		}
		names, _ := o.table.Strings(column)
		n := newNaming(column, names)
		if n.isLikely = isLikely || n.repeat < 0; isLikely {
			likely = append(likely, n)
		} else if n.repeat < 0 {
			others = append(others, n)
		}
	}
	return append(likely, others...)
}

// chooseNaming returns the naming that has the most ends of the edges, or the
// zero one if those are row numbers. It notes any other reading that is plausible.
func (o *observations) chooseNaming(namings []naming, list edgeList, opt Options) (naming, error) {
	var best, rival naming
	most := 0
	for _, n := range namings {
		count := n.matches(list)
		isBetter := strings.EqualFold(n.column, list.key) || best.repeat >= 0 && n.repeat < 0
		switch {
		case count > most || count == most && count > 0 && isBetter:
			best, rival, most = n, naming{}, count
		case count == most && count > 0 && n.repeat < 0 && !strings.EqualFold(best.column, list.key) && !slices.Equal(n.names, best.names):
			rival = n
		}
	}
	least, greatest, numbered := list.numberRange()
	couldBeRows := numbered && least >= 0 && greatest <= len(o.observed)
	switch {
	case numbered && (most == 0 || opt.OneBased):
		return naming{}, nil
	case couldBeRows && (most < 2*list.len() || best.repeat >= 0) && !strings.EqualFold(best.column, list.key):
		if most > list.len() && best.repeat < 0 && !best.isRowNumber() {
			o.notef("the edges' numbers are taken as row numbers, though column %q has most of them: if it names the nodes, set %v", best.column, nodeOption.To(best.column))
		}
		return naming{}, nil
	case most == 0:
		return best, list.errorf(0, "no column of the data has a node %q: set %v to one of %s", display.Clip(list.ends[0][0]), nodeOption, display.List(o.table.Names()))
	case couldBeRows:
		o.notef("the edges' numbers are matched with column %q, not taken as row numbers (for those, set %v)", best.column, nodeOption.To("row"))
	}
	if rival.names != nil {
		o.notef("column %q names the nodes, but %q has them too: if that is meant, set %v", best.column, rival.column, nodeOption.To(rival.column))
	}
	return best, nil
}
