package fusedlasso

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/display"
)

// A naming is one way in which edges may refer to nodes.
type naming struct {
	column string // of the data; "" for predictors
	names  []string
	index  map[string]int
	loose  func() map[string]int // by looseName; -1 where several nodes share one
	repeat int                   // a node whose name an earlier one has, or -1
}

func newNaming(column string, names []string) naming {
	n := naming{column: column, names: names, index: make(map[string]int, len(names)), repeat: -1}
	for node, name := range names {
		if _, seen := n.index[name]; seen && n.repeat < 0 {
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
// in the encoding of accents, and in 7.0 for 7.
func looseName(name string) string {
	if whole, ok := strings.CutSuffix(name, ".0"); ok && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	return strings.ToLower(norm.NFC.String(name))
}

func nodeNumber(name string) (int, error) { return strconv.Atoi(strings.TrimSuffix(name, ".0")) }

// matches counts the ends of edges that n has.
func (n naming) matches(list edgeList) int {
	count := 0
	for _, name := range slices.Concat(list.ends[:]...) {
		if n.has(name) {
			count++
		}
	}
	return count
}

func (n naming) graph(list edgeList) (*graph.Graph, error) {
	where := "among the predictors"
	if n.column != "" {
		where = fmt.Sprintf("in column %q", n.column)
	}
	return list.graph(len(n.names), func(name string) (int, error) {
		if node, ok := n.find(name); ok {
			return node, nil
		}
		return 0, fmt.Errorf("there is no %q %s", display.Clip(name), where)
	})
}
