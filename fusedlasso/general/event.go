package general

import "fmt"

// EventKind says what happens at an event.
type EventKind int

// The kinds of event.
const (
	Fuse       EventKind = 1 + iota // two neighbouring groups become one
	Split                           // a group becomes two
	Activate                        // a group's coefficient leaves 0
	Deactivate                      // a group's coefficient reaches 0 and stays there
)

// String returns the kind's name in lower case.
func (k EventKind) String() string {
	if k < Fuse || k > Deactivate {
		return fmt.Sprintf("EventKind(%d)", int(k))
	}
	return [...]string{"fuse", "split", "activate", "deactivate"}[k-Fuse]
}

// Event is a change in the groups of fused coefficients.
type Event struct {
	Lambda2 float64
	Kind    EventKind
	// Columns holds a column of X from each side of a fusion or split, and Sizes
	// the numbers of columns on those sides. An activation or deactivation has
	// one side: its second column is -1 and its second size 0.
	Columns, Sizes [2]int
	// Active says whether the groups are active afterwards. Inactive groups fuse and
	// split by their subgradients, while their coefficients stay at 0.
	Active bool
}
