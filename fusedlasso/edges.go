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
	key     string // the column that a GAL file says its names come from
	byPlace bool   // the ends are the numbers from 0 of a matrix's rows
}

// nodeSet is what reading edges needs to know of their nodes.
type nodeSet struct {
	count int
	has   func(name string) bool
}

var endNames = [][2]string{{"from", "to"}, {"source", "target"}}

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
	return tableEdges(table, nodes, opt)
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
	ends, err := endColumns(table, opt)
	if err != nil {
		return list, err
	}
	for side, name := range ends {
		if list.ends[side], err = table.Strings(name); err != nil {
			return list, fmt.Errorf("the edges: %w", err)
		}
	}
	if opt.From == "" {
		list.noteFurtherNeighbours(table, ends, nodes)
	}
	err = list.readWeights(table, ends, opt.EdgeWeights)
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

func usualEnds(f *frame.Frame) ([2]string, bool) {
	for _, pair := range endNames {
		if containsFold(f.Names(), pair[0]) && containsFold(f.Names(), pair[1]) {
			return pair, true
		}
	}
	return [2]string{}, false
}

func endColumns(f *frame.Frame, opt Options) ([2]string, error) {
	if opt.From != "" && opt.To != "" {
		return [2]string{opt.From, opt.To}, nil
	}
	if opt.From != "" || opt.To != "" {
		return [2]string{}, option.Errorf("give both %v and %v", fromOption, toOption)
	}
	if pair, ok := usualEnds(f); ok {
		return pair, nil
	}
	names := f.Names()
	if len(names) > 2 && names[0] == "column1" && names[1] != "column2" {
		names = names[1:] // the unnamed row index of R and pandas
	}
	if len(names) < 2 {
		return [2]string{}, fmt.Errorf("an edge list needs two columns, and this has only %s", display.List(names))
	}
	return [2]string(names), nil
}

func (list *edgeList) readWeights(table *frame.Frame, ends [2]string, name string) (err error) {
	if strings.EqualFold(name, "none") && !containsFold(table.Names(), name) {
		return nil
	}
	others := slices.DeleteFunc(table.Names(), func(other string) bool { return containsFold(ends[:], other) })
	for _, other := range others {
		if containsFold([]string{"weight", "weights", "w"}, other) {
			name = cmp.Or(name, other)
		}
	}
	isGuessed := name == "" && len(others) == 1 && containsFold([]string{"column3", "x3"}, others[0]) && !isText(table, others[0])
	if isGuessed {
		name = others[0]
	}
	if name == "" {
		if unused := slices.DeleteFunc(others, func(other string) bool { return isLabel(table, other) }); len(unused) > 0 {
			list.notef("every edge has weight 1: to use %s, set %v", display.List(unused), edgeWeightsOption)
		}
		return nil
	}
	if list.weights, err = table.Floats(name); err != nil {
		return fmt.Errorf("the edges: %w", err)
	}
	if least, most := slices.Min(list.weights), slices.Max(list.weights); isGuessed && (least != 1 || most != 1) {
		list.notef("took the edges' third column, which has no name, for their weights (%s to %s): if it is something else, set %v",
			display.Number(least), display.Number(most), edgeWeightsOption.To("none"))
	}
	return list.checkWeights()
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

func (list *edgeList) errorf(edge int, format string, args ...any) error {
	return fmt.Errorf("the edge at %s: %w", list.locate(edge), option.Errorf(format, args...))
}
