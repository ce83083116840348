package adjacency

import (
	"slices"
	"testing"
)

func TestNeighborsComeInTheOrderOfTheEdges(t *testing.T) {
	lists := New(4, [][2]int{{2, 0}, {0, 1}, {1, 1}})
	for v, want := range [][]Neighbor{{{2, 0}, {1, 1}}, {{0, 1}, {1, 2}, {1, 2}}, {{0, 0}}, {}} {
		if got := lists.Of(int32(v)); !slices.Equal(got, want) {
			t.Errorf("node %d has %v, want %v", v, got, want)
		}
	}
}
