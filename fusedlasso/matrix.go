package fusedlasso

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

// A matrix is a table with a row and a column for each node, whose entries are the edges' weights.
type matrix struct {
	table            *frame.Frame
	columns          [][]float64
	header, rowNames []string // the latter is nil if there is no column of names
}

// asMatrix recognises a square of numbers that is symmetric or has one value on its
// diagonal, perhaps after a column of names.
func asMatrix(table *frame.Frame, opt Options) (m matrix, ok bool) {
	n, names := table.Nrow(), table.Names()
	if _, isList := usualEnds(table); isList || opt.From != "" || opt.To != "" || n < 3 || len(names) != n && len(names) != n+1 {
		return m, false
	}
	m = matrix{table: table, header: names[len(names)-n:]}
	if len(names) > n {
		m.rowNames, _ = table.Strings(names[0])
	}
	if m.read() != nil {
		return m, false
	}
	isSymmetric, hasEvenDiagonal := true, true
	for j, column := range m.columns {
		hasEvenDiagonal = hasEvenDiagonal && column[j] == m.columns[0][0]
		for i := range j {
			isSymmetric = isSymmetric && column[i] == m.columns[i][j]
		}
	}
	if n == 3 { // three weighted edges are a square too
		return m, hasEvenDiagonal && (isSymmetric || m.isNamedAlike())
	}
	return m, hasEvenDiagonal || isSymmetric
}

// columnOrder returns the column of each row: the one of its name, if all have one.
func (m matrix) columnOrder() []int {
	if m.isNamedAlike() {
		byName, order := newNaming("", m.header), make([]int, len(m.header))
		for i, name := range m.rowNames {
			order[i], _ = byName.find(name)
		}
		return order
	}
	return sequence(len(m.header))
}

func (m matrix) isNamedAlike() bool {
	byName := newNaming("", m.header)
	return m.rowNames != nil && !slices.ContainsFunc(m.rowNames, func(name string) bool { return !byName.has(name) })
}

// namedMatrix recognises a table with a column for each of its rows by the
// nodes' names alone, so that other columns and bad cells cannot hide it.
func namedMatrix(table *frame.Frame, nodes nodeSet, opt Options) (m matrix, ok bool, err error) {
	m = matrix{table: table, header: slices.DeleteFunc(table.Names(), func(name string) bool { return !nodes.has(name) })}
	if _, isList := usualEnds(table); isList || opt.From != "" || len(m.header) != table.Nrow() || len(m.header) < 4 {
		return m, false, nil
	}
	for _, name := range table.Names() {
		if nodes.has(name) {
			continue
		}
		if m.rowNames, _ = table.Strings(name); m.isNamedAlike() {
			return m, true, m.read()
		}
	}
	return m, false, nil
}

// read takes the columns in the order of the rows. An empty cell is 0.
func (m *matrix) read() error {
	for _, j := range m.columnOrder() {
		column, err := m.table.Floats(m.header[j])
		if err != nil {
			return err
		}
		for i, v := range column {
			if math.IsNaN(v) {
				column[i] = 0
			}
		}
		m.columns = append(m.columns, column)
	}
	return nil
}

// matrixInFile also tries the first line as a header, since one of numbers looks like a row.
func matrixInFile(table *frame.Frame, parse func(header string) (*frame.Frame, error), nodes nodeSet, opt Options) (matrix, bool) {
	m, ok := asMatrix(table, opt)
	if columns := len(table.Names()); columns < 3 || table.Nrow() != columns && table.Nrow() != columns+1 {
		return m, ok
	}
	if headed, err := parse("yes"); err == nil {
		if other, isMatrix := asMatrix(headed, opt); isMatrix && (other.isNamedAlike() || headed.Nrow() == nodes.count && headed.Nrow() > 3) {
			return other, true
		}
	}
	return m, ok
}

// edges lists each pair once. Without names that the nodes have, the matrix follows their order.
func (m matrix) edges(nodes nodeSet) (edgeList, error) {
	list, n := edgeList{notes: m.table.Notes()}, len(m.columns)
	names := m.rowNames
	if names == nil {
		names = m.header
	}
	isNamed := !onlyCount(names)
	names = unmangled(names, nodes, isNamed)
	_, lastErr := nodeNumber(names[n-1])
	if !slices.ContainsFunc(names, nodes.has) && (m.rowNames == nil || lastErr == nil) {
		if n != nodes.count {
			return list, option.Errorf("the edges look like a %[1]d x %[1]d adjacency matrix without names, but there are %[2]s: if they are a list of edges, set %[3]v and %[4]v",
				n, display.Count(nodes.count, "node"), fromOption, toOption)
		}
		if isNamed {
			list.notef("the data lack the adjacency matrix's names, such as %q, so it is taken to be in their order", display.Clip(names[0]))
		}
		names, list.byPlace = make([]string, n), true
		for i := range names {
			names[i] = strconv.Itoa(i)
		}
	}
	var rows []int
	uneven := 0
	for j, column := range m.columns {
		for i, upper := range column[:j] {
			lower := m.columns[i][j]
			if upper == 0 && lower == 0 {
				continue
			}
			weight := upper + lower
			if min(upper, lower) < 0 {
				weight = min(upper, lower)
			} else if upper != 0 && lower != 0 {
				weight /= 2
			}
			if upper != 0 && lower != 0 && math.Abs(upper-lower) > 1e-6*weight {
				uneven++
			}
			list.add(names[i], names[j])
			list.weights, rows = append(list.weights, weight), append(rows, i)
		}
	}
	list.locate = func(edge int) string {
		return fmt.Sprintf("%s, column %q", m.table.Locate(rows[edge]), display.Clip(list.ends[1][edge]))
	}
	if uneven > 0 {
		list.notef("the adjacency matrix is not symmetric: %s got the mean of their two weights", display.Count(uneven, "pair"))
	}
	if list.len() == n*(n-1)/2 && m.columns[0][0] == 0 && slices.Min(list.weights) < slices.Max(list.weights) {
		list.notef("the matrix joins every pair, and its entries are taken for weights: if they are distances, the farthest nodes are pulled together hardest")
	}
	return list, list.checkWeights()
}
