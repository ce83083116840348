package frame

import (
	"math"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/internal/display"
)

// A frame larger than this is shown by its first and last rows and columns.
const (
	shownRows    = 20
	shownAsked   = 1000 // the rows of a Head or a Tail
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
	if f.showsAll {
		rows = shown(f.Nrow(), shownAsked, shownAsked/2)
	}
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
		} else if c := f.columns[index]; c.kind != text {
			add(c.name, true, c.formatter(rows))
		} else {
			add(c.name, false, c.text)
		}
	}
	return card
}

// formatter writes the numbers in rows with the same decimals, so that they line
// up: enough for six digits of the largest and three of the smallest, or fewer if
// only zeros would follow. A number too small or large for that has an exponent.
func (c *column) formatter(rows []int) func(row int) string {
	const mostDigits, fewestDigits, tiny, huge = 6, 3, 1e-6, 1e15
	isPlain := func(v float64) bool { return v == 0 || math.Abs(v) >= tiny && math.Abs(v) < huge }
	var values []float64
	smallest, largest := huge, 0.0
	for _, row := range rows {
		if row != gap && c.numbers[row] != 0 && isPlain(c.numbers[row]) {
			size := math.Abs(c.numbers[row])
			values, smallest, largest = append(values, size), min(smallest, size), max(largest, size)
		}
	}
	decimalsFor := func(digits int, size float64) int { return digits - 1 - int(math.Floor(math.Log10(size))) }
	decimals := 0
	for _, v := range values {
		most := max(0, decimalsFor(mostDigits, largest), decimalsFor(fewestDigits, smallest))
		_, fraction, _ := strings.Cut(strconv.FormatFloat(v, 'f', most, 64), ".")
		decimals = max(decimals, len(strings.TrimRight(fraction, "0")))
	}
	return func(row int) string {
		if v := c.numbers[row]; isPlain(v) {
			return strconv.FormatFloat(v, 'f', decimals, 64)
		}
		return display.Number(c.numbers[row])
	}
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
