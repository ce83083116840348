package cgh

import (
	"fmt"

	"github.com/fusepath/fusepath/internal/display"
)

// remarks are notes about samples. Of each kind only the first few are kept, so
// that a large cohort does not bury the others.
type remarks struct {
	kinds []string
	kept  map[string][]string
	count map[string]int
}

func (r *remarks) addf(kind, format string, args ...any) {
	const mostOfAKind = 5
	if r.count == nil {
		r.kept, r.count = map[string][]string{}, map[string]int{}
	}
	if r.count[kind]++; r.count[kind] == 1 {
		r.kinds = append(r.kinds, kind)
	}
	if r.count[kind] <= mostOfAKind {
		r.kept[kind] = append(r.kept[kind], fmt.Sprintf(format, args...))
	}
}

func (r *remarks) notes() (notes []string) {
	for _, kind := range r.kinds {
		notes = append(notes, r.kept[kind]...)
		if more := r.count[kind] - len(r.kept[kind]); more > 0 {
			notes[len(notes)-1] += "; likewise " + display.Count(more, "more sample")
		}
	}
	return notes
}
