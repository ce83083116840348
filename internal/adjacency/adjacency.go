// Package adjacency turns a list of edges into the neighbours of each node.
package adjacency

// A Neighbor is the far end of an edge, with the edge's place in the list.
type Neighbor struct{ Node, Edge int32 }

// Lists holds the neighbours of every node, in the order of the edges.
type Lists struct {
	first []int32
	all   []Neighbor
}

// New returns the lists of nodes 0 to n-1. The edges must be in range.
func New[Node int | int32](n int, edges [][2]Node) Lists {
	l := Lists{first: make([]int32, n+1), all: make([]Neighbor, 2*len(edges))}
	Arrange(l.first, edges, func(e int, along, against int32) {
		l.all[along], l.all[against] = Neighbor{int32(edges[e][1]), int32(e)}, Neighbor{int32(edges[e][0]), int32(e)}
	})
	return l
}

// Of returns the neighbours of v, which the caller must not change.
func (l Lists) Of(v int32) []Neighbor { return l.all[l.first[v]:l.first[v+1]] }

// Arrange lays out lists whose entries are the caller's own. It fills first so
// that node v has the places first[v] to first[v+1]-1, and tells place where
// each edge goes in the list of its first node and in that of its second.
func Arrange[Node int | int32](first []int32, edges [][2]Node, place func(e int, along, against int32)) {
	clear(first)
	for _, ends := range edges {
		first[ends[0]]++
		first[ends[1]]++
	}
	for v := 1; v < len(first); v++ {
		first[v] += first[v-1]
	}
	for e := len(edges) - 1; e >= 0; e-- {
		u, v := edges[e][0], edges[e][1]
		first[u]--
		along := first[u]
		first[v]--
		place(e, along, first[v])
	}
}
