package fusedlasso

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/validate"
)

// An edgeList is a table of edges whose ends are still text.
type edgeList struct {
	table   *frame.Frame
	ends    [2][]string
	weights []float64
	notes   []string
}

var endNames = [][2]string{{"from", "to"}, {"source", "target"}}

// readEdges reads edges from a frame or a file. In a file, isNode tells a first
// edge from a header.
func readEdges(edges any, isNode func(name string) bool, opt Options) (list edgeList, err error) {
	if path, isFile := edges.(string); isFile {
		list.table, err = readEdgeFile(path, isNode, opt)
	} else if list.table, err = frame.From(edges); err != nil {
		err = fmt.Errorf("the edges: %w", err)
	}
	if err != nil {
		return list, err
	}
	list.notes = list.table.Notes()
	if list.table.Nrow() == 0 {
		list.notes = append(list.notes, "the edge list is empty, so nothing is fused")
		return list, nil
	}
	ends, err := endColumns(list.table, opt)
	if err != nil {
		return list, err
	}
	for side, name := range ends {
		if list.ends[side], err = list.table.Strings(name); err != nil {
			return list, fmt.Errorf("the edges: %w", err)
		}
	}
	err = list.readWeights(ends, opt.EdgeWeights)
	return list, err
}

func readEdgeFile(path string, isNode func(string) bool, opt Options) (*frame.Frame, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var content bytes.Buffer // a pipe cannot be read twice
	read := frame.ReadOptions{Decimal: opt.Read.Decimal, Encoding: opt.Read.Encoding}
	f, err := frame.Parse(io.TeeReader(file, &content), path, read)
	for _, delimiter := range []string{"comma", "space"} {
		if err == nil && len(f.Names()) == 1 { // 1,2 and 1 200 are edges, not numbers
			read.Delimiter = delimiter
			if split, err := frame.Parse(bytes.NewReader(content.Bytes()), path, read); err == nil {
				f = split
			}
		}
	}
	if err != nil || len(f.Names()) < 2 || isAdjacencyMatrix(f) {
		return f, err
	}
	if _, isNamed := usualEnds(f); !isNamed && opt.From == "" && opt.To == "" && slices.ContainsFunc(f.Names()[:2], isNode) {
		read.Header = "no"
		return frame.Parse(&content, path, read)
	}
	return f, nil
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
		return [2]string{}, errors.New("give both Options.From and Options.To")
	}
	if pair, ok := usualEnds(f); ok {
		return pair, nil
	}
	if isAdjacencyMatrix(f) {
		return [2]string{}, fmt.Errorf("the edges look like a %[1]d x %[1]d adjacency matrix: give a row for each edge, or if they are that, set Options.From and Options.To", f.Nrow())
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

// isAdjacencyMatrix recognises a square of numbers with one value on its
// diagonal, perhaps after a column of names.
func isAdjacencyMatrix(f *frame.Frame) bool {
	n, names := f.Nrow(), f.Names()
	if n < 3 || len(names) != n && len(names) != n+1 {
		return false
	}
	columns := make([][]float64, n)
	for j, name := range names[len(names)-n:] {
		var err error
		if columns[j], err = f.Floats(name); err != nil || columns[j][j] != columns[0][0] {
			return false
		}
	}
	// Three weighted edges are a square too.
	return n > 3 || columns[0][1] == columns[1][0] && columns[0][2] == columns[2][0] && columns[1][2] == columns[2][1]
}

func (list *edgeList) readWeights(ends [2]string, name string) (err error) {
	others := slices.DeleteFunc(list.table.Names(), func(other string) bool { return containsFold(ends[:], other) })
	for _, other := range others {
		isUnnamed := len(others) == 1 && containsFold([]string{"column3", "x3"}, other) && !isText(list.table, other)
		if isUnnamed || containsFold([]string{"weight", "weights", "w"}, other) {
			name = cmp.Or(name, other)
		}
	}
	if name == "" {
		if unused := slices.DeleteFunc(others, func(other string) bool { return isLabel(list.table, other) }); len(unused) > 0 {
			list.notes = append(list.notes, fmt.Sprintf("every edge has weight 1: to use %s, set Options.EdgeWeights", display.List(unused)))
		}
		return nil
	}
	if list.weights, err = list.table.Floats(name); err != nil {
		return fmt.Errorf("the edges: %w", err)
	}
	for row, w := range list.weights {
		if w < 0 || !validate.IsFinite(w) {
			return list.errorf(row, "the weight is %s: it must be a finite number, 0 or more", display.Number(w))
		}
	}
	return nil
}

func (list *edgeList) errorf(row int, format string, args ...any) error {
	return fmt.Errorf("the edge at %s: %s", list.table.Locate(row), fmt.Sprintf(format, args...))
}
