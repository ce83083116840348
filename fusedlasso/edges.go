package fusedlasso

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

const (
	fromOption        option.Name = "From"
	toOption          option.Name = "To"
	edgeWeightsOption option.Name = "EdgeWeights"
	oneBasedOption    option.Name = "OneBased"
)

// An edgeList is edges whose ends are still text.
type edgeList struct {
	ends    [2][]string
	weights []float64
	locate  func(edge int) string
	notes   []string
	key     string   // the column that a GAL file says its names come from
	islands []string // the nodes that a GAL file lists with no neighbour
	advice  error    // for an error, if other columns could be the ends
	byPlace bool     // the ends are the numbers from 0 of a matrix's rows
}

// nodeSet is what reading edges needs to know of their nodes.
type nodeSet struct {
	count int
	has   func(name string) bool
}

// readEdges reads edges from a frame or a file.
func readEdges(edges any, nodes nodeSet, opt Options) (edgeList, error) {
	if path, isFile := edges.(string); isFile {
		return readEdgeFile(path, nodes, opt)
	}
	table, err := frame.From(edges)
	if err != nil {
		return edgeList{}, fmt.Errorf("the edges: %w", err)
	}
	if m, ok := asMatrix(table, opt); ok {
		return m.edges(nodes)
	}
	list, err := tableEdges(table, nodes, opt)
	if names := table.Names(); opt.From == "" && len(names) > 1 && len(names) < 4 && names[0] != "x1" && nodes.has(names[0]) && nodes.has(names[1]) {
		list.notef("the edges' columns are called %q and %q, as nodes are: if they were read with a header that they lack, their first edge is lost", names[0], names[1])
	}
	return list, err
}

// tableEdges reads a table that is no plain square of numbers.
func tableEdges(table *frame.Frame, nodes nodeSet, opt Options) (edgeList, error) {
	switch m, ok, err := namedMatrix(table, nodes, opt); {
	case err != nil:
		return edgeList{}, fmt.Errorf("the adjacency matrix: %w", err)
	case ok:
		return m.edges(nodes)
	}
	return listEdges(table, nodes, opt)
}

// listEdges reads a table with a row for each edge.
func listEdges(table *frame.Frame, nodes nodeSet, opt Options) (list edgeList, err error) {
	list.locate, list.notes = table.Locate, table.Notes()
	if table.Nrow() == 0 {
		return list, nil
	}
	ends, isGuess, err := endColumns(table, nodes, opt)
	if err != nil {
		return list, err
	}
	for side, name := range ends {
		if list.ends[side], err = table.Strings(name); err != nil {
			return list, fmt.Errorf("the edges: %w", err)
		}
	}
	if isGuess && len(table.Names()) > 2 {
		list.advice = option.Errorf("if the ends are not the columns %q and %q, set %v and %v", ends[0], ends[1], fromOption, toOption)
	}
	if opt.From == "" {
		list.noteFurtherNeighbours(table, ends, nodes)
	}
	unused, err := list.readWeights(table, ends, opt.EdgeWeights)
	switch {
	case len(unused) == 0:
	case isGuess:
		list.notef("the edges join %q and %q (else set %v and %v), each with weight 1: to use %s, set %v",
			ends[0], ends[1], fromOption, toOption, display.List(unused), edgeWeightsOption)
	default:
		list.notef("every edge has weight 1: to use %s, set %v", display.List(unused), edgeWeightsOption)
	}
	return list, err
}

// noteFurtherNeighbours warns of a table that lists several neighbours in a row.
func (list *edgeList) noteFurtherNeighbours(table *frame.Frame, ends [2]string, nodes nodeSet) {
	for _, name := range table.Names() {
		if containsFold(ends[:], name) || !isText(table, name) {
			continue
		}
		cells, _ := table.Strings(name)
		if cells = slices.DeleteFunc(cells, lacksLevel); len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !nodes.has(cell) }) {
			list.notef("the edges' column %q names nodes too, but is not used: an edge list has a row for each pair", name)
			return
		}
	}
}

// readWeights returns the columns that could have been the weights, if it finds none.
func (list *edgeList) readWeights(table *frame.Frame, ends [2]string, name string) (unused []string, err error) {
	if strings.EqualFold(name, "none") && !containsFold(table.Names(), name) {
		return nil, nil
	}
	others := slices.DeleteFunc(table.Names(), func(other string) bool { return containsFold(ends[:], other) })
	for _, other := range others {
		if containsFold(weightNames, other) {
			name = cmp.Or(name, other)
		} else if first, _ := table.Head(1).Strings(other); len(first) > 0 && strings.Contains(first[0], "'weight':") {
			list.notef("the edges' weights are inside text, as NetworkX's write_edgelist puts them, and are not used: give them a column, as write_weighted_edgelist does")
		}
	}
	isGuessed := name == "" && len(others) == 1 && containsFold([]string{"column3", "x3"}, others[0]) && !isText(table, others[0])
	if isGuessed {
		name = others[0]
	}
	if name == "" {
		return slices.DeleteFunc(others, func(other string) bool { return isLabel(table, other) }), nil
	}
	if list.weights, err = table.Floats(name); err != nil {
		return nil, fmt.Errorf("the edges: %w", err)
	}
	if least, most := slices.Min(list.weights), slices.Max(list.weights); isGuessed && (least != 1 || most != 1) {
		list.notef("took the edges' third column, which has no name, for their weights (%s to %s): if it is something else, set %v",
			display.Number(least), display.Number(most), edgeWeightsOption.To("none"))
	}
	return nil, list.checkWeights()
}

func (list *edgeList) checkWeights() error {
	for edge, w := range list.weights {
		if w < 0 || !validate.IsFinite(w) {
			return list.errorf(edge, "the weight is %s: it must be a finite number, 0 or more", display.Number(w))
		}
	}
	return nil
}

func (list *edgeList) len() int { return len(list.ends[0]) }

func (list *edgeList) add(from, to string) {
	list.ends[0], list.ends[1] = append(list.ends[0], from), append(list.ends[1], to)
}

func (list *edgeList) notef(format string, args ...any) {
	list.notes = append(list.notes, fmt.Sprintf(format, args...))
}

// advise adds to a failure to match the ends that they may be the wrong columns.
func (list *edgeList) advise(err error) error {
	if err == nil || list.advice == nil {
		return err
	}
	return fmt.Errorf("%w; %w", err, list.advice)
}

func (list *edgeList) errorf(edge int, format string, args ...any) error {
	return fmt.Errorf("the edge at %s: %w", list.locate(edge), option.Errorf(format, args...))
}
