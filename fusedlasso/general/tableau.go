package general

import (
	"slices"

	"github.com/fusepath/fusepath/internal/vector"
)

// A tableau is X'X swept on the active groups (Goodnight, "A tutorial on the SWEEP
// operator", 1979, doi:10.1080/00031305.1979.10482685). With G for X'X, E for the
// groups' indicators and K for E'G E, it is
//
//	groups  [ -inv(K)     inv(K) E'G         ]
//	nodes   [ G E inv(K)  G - G E inv(K) E'G ]
//
// The rows of a group's nodes sum to a unit vector, so one of them is redundant,
// and the group takes its place: its slot. An event changes the tableau by one
// outer product, and reads only a few rows.
type tableau struct {
	matrix *deferred
	// result is the tableau times the counted drives: minus its slope for a group,
	// and the pull for a node.
	result      []float64
	pivot, node []float64 // scratch rows
}

func newTableau(g *gram) *tableau {
	vectors := newMatrix(3, g.p)
	return &tableau{matrix: newDeferred(g.rows), result: vectors[0], pivot: vectors[1], node: vectors[2]}
}

// sweep eliminates the pivot row, given its diagonal element and its result.
func (t *tableau) sweep(diagonal, result float64) {
	t.matrix.addOuter(-1/diagonal, t.pivot)
	vector.AddScaled(t.result, -result/diagonal, t.pivot)
}

func (t *tableau) add(f *group) {
	clear(t.pivot)
	t.matrix.addRows(t.pivot, 1, f.nodes...)
	diagonal, result := extended{hi: t.pivot}.sum(0, f.nodes), extended{hi: t.result}.sum(0, f.nodes)
	f.slot, f.counted = int(f.nodes[0]), 0
	clear(t.node)
	t.matrix.setRow(f.slot, t.node)
	t.pivot[f.slot], t.result[f.slot] = -1, 0
	t.sweep(diagonal, result)
}

// merge ties the slope of gone to that of kept or, if that is nil, to 0. The slot
// of gone returns to its node.
func (t *tableau) merge(kept, gone *group) {
	slot := gone.slot
	others := slices.DeleteFunc(slices.Clone(gone.nodes), func(k int32) bool { return int(k) == slot })
	clear(t.node)
	t.matrix.addRows(t.node, -1, others...)
	t.node[slot]++
	clear(t.pivot)
	t.matrix.addRows(t.pivot, 1, int32(slot))
	if kept != nil {
		t.matrix.addRows(t.pivot, -1, int32(kept.slot))
		kept.counted += gone.counted
	}
	along := func(row []float64) float64 {
		if kept == nil {
			return row[slot]
		}
		return row[slot] - row[kept.slot]
	}
	diagonal, result := along(t.pivot), along(t.result)
	t.pivot[slot] = along(t.node)
	t.node[slot] = -extended{hi: t.node}.sum(0, others)
	t.result[slot] = -extended{hi: t.result}.sum(-gone.counted, others)
	t.matrix.setRow(slot, t.node)
	t.sweep(diagonal, result)
}

// count brings the result up to date with the groups' drives: afresh, or by the
// ones that have changed.
func (t *tableau) count(groups []*group, afresh bool) {
	drives := t.node
	clear(drives)
	for _, f := range groups {
		if f.drive != f.counted && !afresh {
			t.matrix.addRows(t.result, f.drive-f.counted, int32(f.slot))
		}
		drives[f.slot], f.counted = f.drive, f.drive
	}
	if afresh {
		t.matrix.multiply(t.result, drives)
	}
}

// solve multiplies b, which has an element for each group, by inv(K) in place.
func (t *tableau) solve(groups []*group, b []float64) {
	clear(t.node)
	for i, f := range groups {
		t.node[f.slot] = -b[i]
	}
	t.matrix.multiply(t.pivot, t.node)
	for i, f := range groups {
		b[i] = t.pivot[f.slot]
	}
}

// read writes the slopes of the groups and the pulls on the nodes.
func (t *tableau) read(groups []*group, slopes, pulls []float64) {
	copy(pulls, t.result)
	for i, f := range groups {
		slopes[i], pulls[f.slot] = 0-t.result[f.slot], 0
		if len(f.nodes) == 1 {
			pulls[f.slot] = f.drive
		} else {
			pulls[f.slot] = -extended{hi: pulls}.sum(-f.drive, f.nodes)
		}
	}
}
