package fusedlasso

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
)

// readEdgeFile reads a GAL file, an adjacency matrix or a list of edges.
func readEdgeFile(path string, nodes nodeSet, opt Options) (edgeList, error) {
	content, err := os.ReadFile(path) // once, as a pipe cannot be read twice
	if err != nil {
		return edgeList{}, err
	}
	// The content alone shows a GAL file only if it has a record for every node.
	isGAL := strings.EqualFold(filepath.Ext(path), ".gal")
	if list, count, err := readGAL(path, content); isGAL || err == nil && count >= nodes.count {
		return list, err
	}
	read := frame.ReadOptions{Decimal: opt.Read.Decimal, Encoding: opt.Read.Encoding}
	parse := func(header string) (*frame.Frame, error) {
		read.Header = header
		return frame.Parse(bytes.NewReader(content), path, read)
	}
	table, err := parse("")
	if err != nil {
		return edgeList{}, err
	}
	for _, delimiter := range []string{"comma", "space"} {
		if len(table.Names()) == 1 { // 1,2 and 1 200 are edges, not numbers
			read.Delimiter = delimiter
			if split, err := parse(""); err == nil {
				table = split
			}
		}
	}
	if m, ok := matrixInFile(table, parse, nodes, opt); ok {
		return m.edges(nodes)
	}
	if hasNumberedHeader(table) {
		if table, err = parse("yes"); err != nil {
			return edgeList{}, err
		}
		return listEdges(table, nodes, opt)
	}
	_, isNamed := usualEnds(table)
	_, isMatrix, _ := namedMatrix(table, nodes, opt)
	if names := table.Names(); len(names) > 1 && !isNamed && !isMatrix && opt.From == "" && opt.To == "" && slices.ContainsFunc(names[:2], nodes.has) {
		if table, err = parse("no"); err != nil { // the header is the first edge
			return edgeList{}, err
		}
	}
	return tableEdges(table, nodes, opt)
}

// hasNumberedHeader recognises ",0,1", which pandas writes above an index and columns without names.
func hasNumberedHeader(table *frame.Frame) bool {
	return len(table.Names()) <= 4 && slices.Contains([]string{",0,1", ",0,1,2"}, strings.Join(firstRow(table), ","))
}

// readGAL reads the neighbour lists of GeoDa, spdep and PySAL. The first line is
// the count of nodes, or "0 count layer key". Each node then has a line "id
// count" and a line of neighbours, which is empty or absent if there are none.
func readGAL(path string, content []byte) (list edgeList, count int, err error) {
	text, _, _ := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text)
	}
	line, rest := 0, string(text)+"\n"
	next := func() []string {
		for rest != "" {
			end := strings.IndexAny(rest, "\r\n")
			fields := strings.Fields(rest[:end])
			rest, line = strings.TrimPrefix(strings.TrimPrefix(rest[end:], "\r"), "\n"), line+1
			if len(fields) > 0 {
				return fields
			}
		}
		return nil
	}
	fail := func(format string, args ...any) (edgeList, int, error) {
		return list, 0, fmt.Errorf("%s: line %d: %s", path, line, fmt.Sprintf(format, args...))
	}
	header := next()
	if len(header) > 1 && header[0] == "0" {
		list.key, header = header[len(header)-1], header[1:2]
	}
	if count, err = strconv.Atoi(strings.Join(header, " ")); err != nil || count < 1 {
		return fail(`a GAL file starts with its count of nodes, or with "0 count layer key"`)
	}
	var lines []int
	seen := map[[2]string]bool{}
	for record := range count {
		node := next()
		if node == nil {
			return fail("the file ends after %d of its %s", record, display.Count(count, "node"))
		}
		listed, err := strconv.Atoi(node[len(node)-1])
		if len(node) != 2 || err != nil {
			return fail("%q is not a node and its count of neighbours", display.Clip(strings.Join(node, " ")))
		}
		var neighbors []string
		if listed != 0 {
			neighbors = next()
		} else {
			list.islands = append(list.islands, node[0])
		}
		if len(neighbors) != listed {
			return fail("%q should have %s, and has %d", display.Clip(node[0]), display.Count(listed, "neighbour"), len(neighbors))
		}
		for _, other := range neighbors {
			if pair := [2]string{min(node[0], other), max(node[0], other)}; !seen[pair] {
				seen[pair], lines = true, append(lines, line)
				list.add(node[0], other)
			}
		}
	}
	if next() != nil {
		return fail("there is more after the last of its %s", display.Count(count, "node"))
	}
	list.locate = func(edge int) string { return fmt.Sprintf("%s: line %d", path, lines[edge]) }
	return list, count, nil
}
