package table

import (
	"slices"
	"strconv"
)

// A layout says where in a sample the table starts and what its columns are.
type layout struct {
	sample
	width   int
	numeric []bool // per column: most of the body's values are numbers
	dated   []bool // or dates
	key     int    // the first column that is not empty, which labels the rows
	first   int    // the index in rows of the first row of data

	heading   []record // the rows that name the columns, from the top; nil without a header
	main      int      // the one of them that names most
	shortNote string   // how a header that does not fit the rows was read
	rowNames  bool     // the first column has no place in the header

	numberHeader, numberRow tally // a first row of numbers, taken for names or in doubt for data
}

func findLayout(s sample, opt Options) (layout, error) {
	if s.isWorkbook {
		s.padRows()
	}
	l := layout{sample: s, width: s.width()}
	if l.typeColumns(); opt.Header == "" {
		l.markNumberNames()
	}
	top := slices.IndexFunc(s.rows, func(r record) bool { return !l.isTitle(r) })
	if top < 0 || opt.Skip > 0 {
		top = 0
	}
	header := top
	switch {
	case opt.Header == "no":
		header = -1
	case opt.Header == "yes":
	case slices.Contains(l.numeric, true):
		header = l.headerAboveNumbers(top, opt.Skip > 0)
	default:
		top = l.belowProse(top)
		if header = top; l.recurs(top) || l.dates(s.rows[top]) > 0 {
			header = -1
		}
	}
	switch l.first = top; {
	case header >= 0 && opt.Header == "yes":
		l.heading, l.first = s.rows[header:header+1], header+1
	case header >= 0:
		l.takeHeading(header)
	case opt.Header == "":
		l.adoptCommentedHeader()
	}
	if l.heading == nil {
		for _, row := range s.rows[l.first:max(l.first, s.end)] {
			l.width = max(l.width, len(row.cells))
		}
	} else if err := l.fitHeader(opt.RowNames); err != nil {
		return l, err
	}
	return l, nil
}

// typeColumns gives each column the type of most of its cells in the body.
func (l *layout) typeColumns() {
	l.numeric, l.dated, l.key = make([]bool, l.width), make([]bool, l.width), -1
	for column := range l.width {
		numbers, dates, texts, units := 0, 0, 0, 0
		for _, row := range l.body() {
			switch {
			case column >= len(row.cells):
			case row.readings[column].isNumber():
				if numbers++; hasUnit(row.cells[column]) {
					units++
				}
			case row.readings[column] != text, summaryOf(row.cells[column], true) == surelySummary && column == 0:
			case IsDate(row.cells[column]):
				dates++
			default:
				texts++
			}
		}
		// One number outweighs one name or typo.
		l.numeric[column], l.dated[column] = 2*numbers > texts+dates, dates > 0 && 2*dates > texts && dates >= numbers
		if l.key < 0 && !l.isEmptyColumn(column, l.body()) {
			l.key = column
		}
		for _, row := range l.rows { // 900 nm above bare numbers is their name
			if units == 0 && column < len(row.cells) && row.readings[column].isNumber() && hasUnit(row.cells[column]) && !hasCurrency(row.cells[column]) {
				row.readings[column] = text
			}
		}
	}
	l.key = max(l.key, 0)
}

func unitOf(cell string) string {
	a, ok := parseAmount(cell, '.')
	if !ok {
		a, _ = parseAmount(cell, ',')
	}
	return a.unit
}

func hasUnit(cell string) bool     { return unitOf(cell) != "" }
func hasCurrency(cell string) bool { return isCurrency(unitOf(cell)) }

// inColumns counts the cells of r that stand in the chosen columns and match.
// A row that is one cell short is set to the right, as R writes its headers.
func (l *layout) inColumns(chosen []bool, r record, match func(i int) bool) int {
	n, shift := 0, 0
	if l.lacksRowNames(r) {
		shift = 1
	}
	for i := range r.cells {
		if i+shift < len(chosen) && chosen[i+shift] && match(i) {
			n++
		}
	}
	return n
}

func (l *layout) labels(r record) int {
	return l.inColumns(l.numeric, r, func(i int) bool { return r.readings[i] == text })
}

func (l *layout) numbers(r record) int {
	return l.inColumns(l.numeric, r, func(i int) bool { return r.readings[i].isNumber() })
}

func (l *layout) dates(r record) int {
	return l.inColumns(l.dated, r, func(i int) bool { return IsDate(r.cells[i]) })
}

// isTitle reports whether r has the wrong shape to be the header or data.
func (l *layout) isTitle(r record) bool {
	if l.width == 1 || r.filled() > 1 || l.namesVector(r) {
		return len(r.cells) < l.width-1 && l.numbers(r) == 0 || l.delimiter == whitespace && len(r.cells) != l.width && !l.lacksRowNames(r)
	}
	return r.reading(l.key) == text && l.usual(record.filled) > 1 && l.dates(r) == 0 || r.readings[0] == text && l.key > 0
}

// isKeyed reports whether the rows are labelled by dates or years, so that any
// other label marks a row that is not data.
func (l *layout) isKeyed() bool {
	years := countFunc(l.body(), func(r record) bool { return isYear(r.at(l.key)) })
	return l.dated[l.key] || l.numeric[l.key] && years > 0 && years == countFunc(l.body(), func(r record) bool { return r.reading(l.key).isNumber() })
}

func isYear(cell string) bool {
	year, err := strconv.Atoi(cell)
	return err == nil && year >= 1600 && year <= 2200
}

func (l *layout) isEmptyColumn(column int, rows []record) bool {
	return !slices.ContainsFunc(rows, func(r record) bool { return r.at(column) != "" })
}
