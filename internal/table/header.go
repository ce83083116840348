package table

import (
	"slices"
	"strings"
)

// A layout says where in a sample the table starts and what its columns are.
type layout struct {
	sample
	width   int
	numeric []bool   // per column: most of the body's values are numbers
	names   []string // nil without a header; "" for an unnamed column
	header  int      // the line of the header, or 0
	units   int      // the line of the units under it, or 0
	first   int      // the index in rows of the first row of data
}

func findLayout(s sample, opt Options) layout {
	l := layout{sample: s, width: s.width()}
	l.findNumericColumns()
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
		if header = top; l.recurs(top) {
			header = -1
		}
	}
	if header >= 0 {
		l.first = header + 1
		l.setNames(s.rows[header])
		if opt.Header == "" && l.first+1 < len(s.rows) && l.isUnits(s.rows[l.first]) {
			l.units = s.rows[l.first].line
			l.first++
		}
	} else if l.first = top; opt.Header == "" {
		l.adoptCommentedHeader()
	}
	if l.names == nil {
		for _, row := range s.rows[l.first:] {
			l.width = max(l.width, len(row.cells))
		}
	}
	l.dropEmptyColumns()
	return l
}

func (l *layout) findNumericColumns() {
	balance := make([]int, l.width)
	for _, row := range l.body() {
		for i, r := range row.readings[:min(l.width, len(row.readings))] {
			if r.isNumber() {
				balance[i] += 2 // so that one number outweighs one name or typo
			} else if r == text {
				balance[i]--
			}
		}
	}
	l.numeric = make([]bool, l.width)
	for i, b := range balance {
		l.numeric[i] = b > 0
	}
}

// inNumeric counts the cells of r that stand in numeric columns and match.
// A row that is one cell short is set to the right, as R writes its headers.
func (l *layout) inNumeric(r record, match func(reading) bool) int {
	n, shift := 0, 0
	if l.lacksRowNames(r) {
		shift = 1
	}
	for i, reading := range r.readings {
		if i+shift < len(l.numeric) && l.numeric[i+shift] && match(reading) {
			n++
		}
	}
	return n
}

func (l *layout) labels(r record) int {
	return l.inNumeric(r, func(r reading) bool { return r == text })
}

func (l *layout) numbers(r record) int { return l.inNumeric(r, reading.isNumber) }

func (l *layout) lacksRowNames(r record) bool {
	return len(r.cells) == l.width-1 && !slices.ContainsFunc(r.readings, reading.isNumber) && !l.isEmptyColumn(l.width-1, l.body())
}

// isTitle reports whether r has the wrong shape to be the header or data.
func (l *layout) isTitle(r record) bool {
	if l.width == 1 || r.filled() > 1 {
		return len(r.cells) < l.width-1 && l.numbers(r) == 0 || l.delimiter == whitespace && len(r.cells) != l.width && !l.lacksRowNames(r)
	}
	return r.readings[0] == text && l.usual(record.filled) > 1
}

// headerAboveNumbers returns the row that labels the most numeric columns among
// those above the first full row of data, or -1.
func (l *layout) headerAboveNumbers(top int, onlyTop bool) int {
	best, bestScore, full := -1, 0, l.usual(record.filled)
	for i := top; i < len(l.rows) && (i == top || !onlyTop); i++ {
		row := l.rows[i]
		labels, numbers := l.labels(row), l.numbers(row)
		if labels == 0 && numbers > 0 && row.filled() >= full || numbers > 0 && l.recurs(i) {
			break
		}
		if labels == 0 || l.isTitle(row) {
			continue
		}
		// On a tie the first row stands, so that stray text below it is an
		// error and not a new header, unless it reads like a title.
		score := labels + min(row.filled(), l.width)
		if score > bestScore || score == bestScore && (row.afterBlank || l.rows[i-1].filled() == 0 || isProse(l.rows[best]) && !isProse(row)) {
			best, bestScore = i, score
		}
	}
	if best < 0 && (l.hasNumberedColumns(top) || l.hasUnnamedIndex(top)) {
		return top
	}
	// Rows of data above the candidate make it a typo, not a header.
	if best > top && !slices.Contains(l.rows[top].readings, text) && l.numbers(l.rows[top]) > 0 {
		return -1
	}
	return best
}

// hasNumberedColumns recognises a header whose numeric columns have numbers
// for names (id,2021,2022): they are whole numbers above fractions.
func (l *layout) hasNumberedColumns(top int) bool {
	row := l.rows[top]
	if l.numbers(row) < 2 || slices.ContainsFunc(row.readings, func(r reading) bool { return r > whole }) || l.recurs(top) {
		return false
	}
	isDistinct := len(slices.Compact(slices.Clone(row.cells))) == len(row.cells)
	return isDistinct && !row.readings[0].isNumber() && 10*l.count(whole) < l.count(withPoint, withComma, eitherMark)
}

// hasUnnamedIndex recognises the header that R and pandas put on a table of
// text, whose only numbers are the rows' own.
func (l *layout) hasUnnamedIndex(top int) bool {
	row := l.rows[top]
	return l.numeric[0] && l.numbers(row) == 0 && (row.cells[0] == "" || l.lacksRowNames(row)) && row.filled() == l.width-1 && slices.Contains(row.readings, text) && !l.recurs(top)
}

// belowProse passes over the first row of a table of text if it reads like a
// title and a blank line follows it.
func (l *layout) belowProse(top int) int {
	if top+2 < len(l.rows) && isProse(l.rows[top]) && l.rows[top+1].afterBlank && !l.rows[top+2].afterBlank {
		return top + 1
	}
	return top
}

func isProse(r record) bool {
	joined := strings.Join(r.cells, " ")
	return strings.Count(joined, " ") > len(r.cells) || strings.Contains(joined, ": ") || strings.HasSuffix(joined, ":")
}

// recurs reports whether a text cell of row i comes again further down, as a
// chromosome or a node does and a column's name does not.
func (l *layout) recurs(i int) bool {
	row := l.rows[i]
	for column, cell := range row.cells {
		if row.readings[column] != text {
			continue
		}
		for _, below := range l.rows[i+1:] {
			if column < len(below.cells) && below.cells[column] == cell && !slices.Equal(below.cells, row.cells) {
				return true
			}
		}
	}
	return false
}

// adoptCommentedHeader takes "#chrom start end" just above the data as the header.
func (l *layout) adoptCommentedHeader() {
	above := countFunc(l.comments, func(c record) bool { return c.line < l.rows[l.first].line })
	if above == 0 || l.comments[above-1].cells[0][0] != '#' {
		return
	}
	comment := l.comments[above-1]
	split := takeSample(linesOf([]byte(strings.TrimLeft(comment.cells[0], "# "))), l.delimiter)
	if len(split.rows) == 0 {
		return
	}
	if row := split.rows[0]; len(row.cells) == l.width && (l.labels(row) > 0 || l.numbers(row) == 0) {
		row.line = comment.line
		l.setNames(row)
	}
}

func (l *layout) setNames(header record) {
	l.header, l.names = header.line, header.cells
	if l.lacksRowNames(header) {
		l.names = slices.Insert(slices.Clone(l.names), 0, "")
	}
	l.width = len(l.names)
}

// dropEmptyColumns forgets the columns that trailing delimiters make.
func (l *layout) dropEmptyColumns() {
	for l.width > 1 && (l.names == nil || l.names[l.width-1] == "") && l.isEmptyColumn(l.width-1, l.rows[l.first:]) {
		l.width--
	}
}

func (l *layout) isEmptyColumn(column int, rows []record) bool {
	return !slices.ContainsFunc(rows, func(r record) bool { return column < len(r.cells) && r.cells[column] != "" })
}
