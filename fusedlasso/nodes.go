package fusedlasso

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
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
			g, err := graph.New(nodes, edges)
			if err != nil && noun == "row" {
				err = option.Errorf("%w: for pairs of ids set %v, or if they count from 1, %v", err, nodeOption, oneBasedOption)
			}
			return g, err
		}
	}
	return nil, nil
}

func (o *observations) graphOnPredictors(predictors []string, opt Options) (*graph.Graph, error) {
	if opt.Edges == nil {
		o.noteOrder(predictors, len(opt.Predictors) > 0)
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
	if _, _, numbered := list.numberRange(); list.byPlace || numbered && (opt.OneBased || byName.matches(list.tally()) <= list.len()) {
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
		if _, arePairs := edges.([][2]int); arePairs {
			o.noteShuffledRowNumbers()
		}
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
		if g, err = o.numberedGraph(list, len(o.observed), "row", opt.OneBased); err != nil && !byNumber && !opt.OneBased && !list.byPlace {
			err = fmt.Errorf("%w, and no column of the data names the edges' nodes", err)
		}
		return g, names, list.advise(err)
	case n.repeat >= 0:
		err = o.repeatError(n)
	default:
		o.keepAsText(n)
		o.nodesBy = fmt.Sprintf("named by column %q", n.column)
		g, err = o.namedGraph(list, n)
	}
	return g, n.names, list.advise(err)
}

// noteShuffledRowNumbers warns of a column that pairs of row numbers could as well refer to.
func (o *observations) noteShuffledRowNumbers() {
	for _, column := range o.table.Names() {
		values, err := o.table.Floats(column)
		if err != nil || column == o.name || slices.IsSorted(values) || slices.Min(values) != 0 || slices.Max(values) != float64(len(values)-1) {
			continue
		}
		if slices.Sort(values); areWhole(values) && len(slices.Compact(values)) == len(o.observed) {
			o.notef("the pairs are taken as row numbers, though column %q has those in another order: if it names the nodes, set %v", column, nodeOption.To(column))
			return
		}
	}
}

// keepAsText stops a name such as 1.10 or 007 from being written out as a number.
func (o *observations) keepAsText(n naming) {
	if slices.ContainsFunc(n.names, func(name string) bool { return strings.ContainsAny(name, ".eE") || len(name) > 1 && name[0] == '0' }) {
		if table, err := o.table.With(n.column, n.names); err == nil {
			o.table = table
		}
	}
}
