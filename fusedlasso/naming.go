package fusedlasso

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/fusepath/fusepath/internal/table"
)

// A naming is one way in which edges may refer to nodes.
type naming struct {
	column   string // of the data; "" for predictors
	names    []string
	index    map[string]int
	loose    func() map[string]int // by looseName; -1 where several nodes share one
	isLikely bool                  // to name nodes, so that a match shows a first line to be an edge
	repeat   int                   // a node whose name an earlier one has, or -1
}

func newNaming(column string, names []string) naming {
	n := naming{column: column, names: names, index: make(map[string]int, len(names)), repeat: -1, isLikely: true}
	for node, name := range names {
		if _, seen := n.index[name]; seen && n.repeat < 0 && name != "" {
			n.repeat = node
		}
		n.index[name] = node
	}
	n.loose = sync.OnceValue(func() map[string]int {
		loose := make(map[string]int, len(names))
		for node, name := range names {
			key := looseName(name)
			if _, seen := loose[key]; seen {
				node = -1
			}
			loose[key] = node
		}
		return loose
	})
	return n
}

// find returns the node with that name, or else the only one with a like name.
func (n naming) find(name string) (int, bool) {
	node, ok := n.index[name]
	if !ok {
		node, ok = n.loose()[looseName(name)]
	}
	return node, ok && node >= 0 && name != ""
}

func (n naming) has(name string) bool {
	_, ok := n.find(name)
	return ok
}

// looseName hides how two tables may differ in writing one name: in letter case,
// in outer spaces, in the encoding of accents, and in 7.0, 007 or 7e+00 for 7.
func looseName(name string) string {
	name = strings.TrimSpace(name)
	if whole := plainWhole(name); whole != "" && strings.Trim(whole, "0123456789") == "" {
		return strings.TrimLeft(whole[:len(whole)-1], "0") + whole[len(whole)-1:]
	}
	return strings.ToLower(norm.NFC.String(name))
}

func nodeNumber(name string) (int, error) {
	if number, err := strconv.Atoi(name); err == nil {
		return number, nil
	}
	return strconv.Atoi(plainWhole(name))
}

// plainWhole undoes the writing of a whole number as a float: 7.00, R's 1e+05
// and NumPy's 7.000e+00. A name such as 1E5 has no sign in it, and stays.
func plainWhole(name string) string {
	if whole, fraction, ok := strings.Cut(name, "."); ok && fraction != "" && strings.Trim(fraction, "0") == "" {
		return whole
	}
	if strings.Contains(name, "+") {
		if v, err := strconv.ParseFloat(name, 64); err == nil && v == math.Trunc(v) && v < table.MaxExact {
			return strconv.FormatFloat(v, 'f', 0, 64)
		}
	}
	return name
}

// tally counts the ends of edges that have each name.
func (list *edgeList) tally() map[string]int {
	ends := map[string]int{}
	for _, names := range list.ends {
		for _, name := range names {
			ends[name]++
		}
	}
	return ends
}

// matches counts the ends in a tally that n has.
func (n naming) matches(ends map[string]int) int {
	count := 0
	for name, times := range ends {
		if n.has(name) {
			count += times
		}
	}
	return count
}

// isRowNumber reports whether the names just count the rows, from 0 or 1.
func (n naming) isRowNumber() bool {
	first, err := nodeNumber(n.names[0])
	for node, name := range n.names {
		if name != strconv.Itoa(first+node) {
			return false
		}
	}
	return err == nil && first <= 1
}

func (n naming) where() string {
	if n.column == "" {
		return "among the predictors"
	}
	return fmt.Sprintf("in column %q", n.column)
}

// onlyCount reports whether names just number the columns from 0 or 1, as V1, V2 do.
func onlyCount(names []string) bool {
	_, first := splitNumbered(names[0])
	for i, name := range names {
		if _, number := splitNumbered(name); number != first+float64(i) {
			return false
		}
	}
	return first <= 1
}

// unmangled undoes R's make.names, which gives New.York and X37001, where that makes a name a node's.
func unmangled(names []string, nodes nodeSet, mayBeNumbers bool) []string {
	names = slices.Clone(names)
	for i, name := range names {
		spellings := []string{name, strings.ReplaceAll(name, ".", " ")}
		if mayBeNumbers {
			spellings = append(spellings, strings.TrimPrefix(name, "X"))
		}
		names[i] = spellings[max(slices.IndexFunc(spellings, nodes.has), 0)]
	}
	return names
}
