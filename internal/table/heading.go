package table

import (
	"cmp"
	"slices"
	"strings"
)

// A heading has at most this many rows on each side of its main one. The most
// seen are the seven of the UK's Office for National Statistics, below it.
const (
	maxRowsAbove = 2
	maxRowsBelow = 12
)

// takeHeading takes the header with the rows around it that say more of the
// columns: their groups above, their units or statistics below.
func (l *layout) takeHeading(header int) {
	from, to := header, header+1
	for from > 0 && header-from < maxRowsAbove && !l.rows[from].afterBlank && l.isUpperHeading(l.rows[from-1]) {
		from--
	}
	for to+1 < len(l.rows) && to-header <= maxRowsBelow && l.isLowerHeading(to) {
		to++
	}
	l.heading, l.main, l.first = l.rows[from:to], header-from, to
}

func (l *layout) isUpperHeading(r record) bool {
	return len(r.cells) == l.width && !l.isTitle(r) && r.extent() > l.key+1 && r.reading(l.key) < whole
}

// isLowerHeading tells a further row of the heading from a first row of data with a typo.
func (l *layout) isLowerHeading(i int) bool {
	row := l.rows[i]
	if l.dates(row) > 0 || l.numbers(row) > 0 || !slices.Contains(l.numeric, true) || row.extent() > max(l.width, len(l.rows[i-1].cells)) {
		return l.isYearsHeading(i)
	}
	if isUnits(row) && (l.width > 1 || row.readings[0] == text) {
		return true
	}
	if i > 1 && row.extent() == l.key+1 && l.rows[i-1].at(l.key) == "" && l.isUpperHeading(l.rows[i-2]) {
		return true // pandas names the index in a row of its own, below several others
	}
	misfits := l.labels(row) + l.inColumns(l.dated, row, func(i int) bool { return row.readings[i] == text })
	hasLabel := row.at(l.key) != "" && !unitLabels[strings.ToLower(row.at(l.key))] && !l.numeric[l.key] && !l.dated[l.key]
	hasUnit := l.inColumns(l.numeric, row, func(i int) bool { return isUnit(row.cells[i]) && row.readings[i] == text }) > 0
	return l.width > 1 && !l.recurs(i) && (misfits > 1 || misfits == 1 && (!hasLabel || hasUnit))
}

func isUnits(r record) bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && !isUnit(cell) })
}

var (
	otherUnits = setOf("– bp kb mb log2 unit units")
	unitLabels = setOf("unit units unit: units: einheit unité unidad name text string")
)

// isUnit recognises a unit, and the rule that Markdown draws under a header.
func isUnit(cell string) bool {
	inBrackets := len(cell) > 2 && (cell[0] == '(' || cell[0] == '[') && !classify(cell).isNumber()
	isRatio := strings.ContainsAny(cell, "/°²³") && len(cell) <= 12 && classify(cell) == text && !IsDate(cell)
	return inBrackets || isRatio || measures[cell] || otherUnits[strings.ToLower(cell)] || cell != "" && (isCurrency(cell) || strings.Trim(cell, "-=:") == "")
}

// names returns each column's name, which is "" if it has none, and the other
// names that the heading gives it. One that repeats is joined with the others.
func (l *layout) names() (names []string, aliases [][]string) {
	names, aliases = make([]string, l.width), make([][]string, l.width)
	if l.heading == nil {
		return names, aliases
	}
	rows, uses := make([][]string, len(l.heading)), map[string]int{}
	for i := range rows {
		rows[i] = l.headingCells(i)
	}
	for _, name := range rows[l.main] {
		uses[name]++
	}
	for column, name := range rows[l.main] {
		var parts []string
		for _, row := range rows {
			if cell := row[column]; len(rows) > 1 && strings.Trim(cell, "-–=:") != "" && !slices.Contains(parts, cell) {
				parts = append(parts, cell)
			}
		}
		joined := strings.Join(parts, " ")
		if name == "" || uses[name] > 1 {
			name = cmp.Or(joined, name)
		}
		if len(parts) > 1 {
			aliases[column] = append(parts, joined)
		}
		names[column] = name
	}
	return names, aliases
}

// headingCells returns a cell for each column. A cell that spans several
// columns, above names of their own, is saved in the first of them alone.
func (l *layout) headingCells(i int) []string {
	cells, row := make([]string, l.width), l.heading[i]
	for column := range cells {
		at := column
		if l.rowNames && len(row.cells) < l.width {
			at--
		}
		cells[column] = string(undefuse([]byte(row.at(at))))
		if cells[column] == "" && column > l.key+1 && i+1 < len(l.heading) && l.heading[i+1].at(at) != "" {
			cells[column] = cells[column-1]
		}
	}
	return cells
}
