package frame

import (
	"strconv"

	"github.com/fusepath/fusepath/internal/display"
)

// A frame larger than this is shown by its first and last rows and columns.
const (
	shownRows    = 20
	shownColumns = 12
	gap          = -1
	ellipsis     = "…"
)

// String returns the frame as a short text table.
func (f *Frame) String() string { return f.card().String() }

// HTML returns the frame as a short table, which a notebook shows inline.
func (f *Frame) HTML() string { return f.card().HTML() }

func (f *Frame) card() display.Card {
	card := display.Card{Title: display.Count(f.Nrow(), "row") + " × " + display.Count(len(f.all()), "column"), Notes: f.Notes()}
	if len(f.all()) == 0 {
		return card
	}
	rows := shown(f.Nrow(), shownRows, 5)
	t := &card.Table
	t.Rows = make([][]string, len(rows))
	add := func(name string, numeric bool, cell func(row int) string) {
		t.Header, t.Numeric = append(t.Header, name), append(t.Numeric, numeric)
		for i, row := range rows {
			if row == gap {
				t.Rows[i] = append(t.Rows[i], ellipsis)
			} else {
				t.Rows[i] = append(t.Rows[i], cell(row))
			}
		}
	}
	add("", true, strconv.Itoa)
	for _, index := range shown(len(f.columns), shownColumns, 4) {
		if index == gap {
			add(ellipsis, false, func(int) string { return ellipsis })
		} else if c := f.columns[index]; c.kind == float {
			add(c.name, true, func(row int) string { return display.Number(c.numbers[row]) })
		} else {
			add(c.name, c.kind == integer, c.text)
		}
	}
	return card
}

// shown returns all n indices, or if they are too many, those at each end.
func shown(n, most, atEachEnd int) []int {
	var indices []int
	for i := 0; i < n; i++ {
		if n > most && i == atEachEnd {
			indices, i = append(indices, gap), n-atEachEnd
		}
		indices = append(indices, i)
	}
	return indices
}
