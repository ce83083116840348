package fusedlasso

import (
	"cmp"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

// Events returns what happens along the path, in order of "lambda2". The
// "kind" is fuse or split, or in a regression also activate or deactivate.
// "first" and "second" are a member of each side, by name or row, and
// "first_size" and "second_size" count the members. It is empty if [Fit.Path] is nil.
func (f *Fit) Events() *frame.Frame {
	var e events
	switch path := f.Path().(type) {
	case *onedim.Path:
		e.addFusions(path.FuseTimes())
	case *graph.Path:
		for _, event := range path.Events() {
			e.add(event.Lambda2, event.Kind.String(), event.Nodes, event.Sizes)
		}
	case *general.Path:
		for _, event := range path.Events() {
			e.add(event.Lambda2, event.Kind.String(), event.Columns, event.Sizes)
		}
	default:
		return &frame.Frame{}
	}
	return f.result(nil, "lambda2", e.lambda2s, "kind", e.kinds,
		"first", f.identify(e.sides[0]), "second", f.identify(e.sides[1]), "first_size", e.sizes[0], "second_size", e.sizes[1])
}

// events are the columns of [Fit.Events]. A side is one of its coefficients, or -1 if there is none.
type events struct {
	lambda2s     []float64
	kinds        []string
	sides, sizes [2][]int
}

func (e *events) add(lambda2 float64, kind string, sides, sizes [2]int) {
	e.lambda2s, e.kinds = append(e.lambda2s, lambda2), append(e.kinds, kind)
	for k := range sides {
		e.sides[k], e.sizes[k] = append(e.sides[k], sides[k]), append(e.sizes[k], sizes[k])
	}
}

// addFusions adds those of a chain, whose boundaries vanish at the given times.
func (e *events) addFusions(times []float64) {
	boundaries := sequence(len(times))
	slices.SortFunc(boundaries, func(a, b int) int { return cmp.Or(cmp.Compare(times[a], times[b]), a-b) })
	// A group's length is kept at both of its ends.
	lengths := slices.Repeat([]int{1}, len(times)+1)
	for _, i := range boundaries {
		left, right := lengths[i], lengths[i+1]
		e.add(times[i], "fuse", [2]int{i, i + 1}, [2]int{left, right})
		lengths[i-left+1], lengths[i+right] = left+right, left+right
	}
}
