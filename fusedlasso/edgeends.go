package fusedlasso

import (
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

// The names of an edge list's columns. Those in otherEndNames could also be nodes that head a matrix.
var (
	endNames      = [][2]string{{"from", "to"}, {"source", "target"}}
	otherEndNames = [][2]string{{"src", "dst"}, {"origin", "destination"}, {"node1", "node2"}, {"u", "v"}, {"i", "j"}}
	weightNames   = []string{"weight", "weights", "w"}
)

func usualEnds(f *frame.Frame) ([2]string, bool) { return namedEnds(f, endNames) }

func namedEnds(f *frame.Frame, pairs [][2]string) ([2]string, bool) {
	for _, pair := range pairs {
		if containsFold(f.Names(), pair[0]) && containsFold(f.Names(), pair[1]) {
			return pair, true
		}
	}
	return [2]string{}, false
}

// endColumns returns the two columns of an edge list that hold its nodes.
func endColumns(f *frame.Frame, nodes nodeSet, opt Options) (ends [2]string, isGuess bool, err error) {
	if opt.From != "" && opt.To != "" {
		return [2]string{opt.From, opt.To}, false, nil
	}
	if opt.From != "" || opt.To != "" {
		return ends, false, option.Errorf("give both %v and %v", fromOption, toOption)
	}
	if pair, ok := namedEnds(f, slices.Concat(endNames, otherEndNames)); ok {
		return pair, false, nil
	}
	names := f.Names()
	if len(names) > 2 {
		names = slices.DeleteFunc(names, func(name string) bool {
			return isUnnamedIndex(f, name) || containsFold(append([]string{opt.EdgeWeights}, weightNames...), name)
		})
	}
	if len(names) < 2 {
		return ends, false, fmt.Errorf("an edge list needs two columns of nodes, and this has only %s", display.List(f.Names()))
	}
	if len(names) > 2 && namesEdges(f, names[0], nodes) && nodes.hasAll(f, names[1]) && nodes.hasAll(f, names[2]) {
		names = names[1:]
	}
	return [2]string(names), true, nil
}

// namesEdges reports whether a column could be the edges' own ids: each differs, and not all are nodes.
func namesEdges(f *frame.Frame, column string, nodes nodeSet) bool {
	cells, _ := f.Strings(column)
	return !nodes.hasAll(f, column) && newNaming(column, cells).repeat < 0
}

// hasAll reports whether each cell of a column is the name or number of a node.
func (nodes nodeSet) hasAll(f *frame.Frame, column string) bool {
	cells, _ := f.Strings(column)
	return !slices.ContainsFunc(cells, func(cell string) bool {
		number, err := nodeNumber(cell)
		return (err != nil || number < 0 || number > nodes.count) && !nodes.has(cell)
	})
}
