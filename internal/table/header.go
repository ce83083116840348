package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// headerAboveNumbers returns the row that labels the most numeric columns among
// those above the first full row of data, or -1.
func (l *layout) headerAboveNumbers(top int, onlyTop bool) int {
	best, bestScore, full := -1, 0, l.usual(record.filled)
	for i := top; i < len(l.rows) && (i == top || !onlyTop); i++ {
		row := l.rows[i]
		labels, numbers := l.labels(row), l.numbers(row)
		if l.isYearsHeading(i) && (best < 0 || row.afterBlank) {
			return i
		}
		if best < 0 && !onlyTop && l.isYearsAbove(i) {
			continue
		}
		if labels == 0 && numbers > 0 && row.filled() >= full || numbers > 0 && l.recurs(i) || l.dates(row) > 0 && row.filled() >= full {
			break
		}
		if labels == 0 || l.isTitle(row) || best >= 0 && isUnits(row) {
			continue
		}
		// On a tie the first row stands, so that stray text below it is an
		// error and not a new header, unless it reads like a title.
		score := labels + min(row.distinct(), l.width)
		if score > bestScore || score == bestScore && (row.afterBlank || l.rows[i-1].filled() == 0 || !l.fits(l.rows[best]) && l.fits(row) || isProse(l.rows[best]) && !isProse(row)) {
			best, bestScore = i, score
		}
	}
	if best < 0 && (l.hasNumberedColumns(top) || l.hasUnnamedIndex(top)) {
		return top
	}
	// Rows of data above the candidate make it a typo, not a header.
	if best > top && !slices.Contains(l.rows[top].readings, text) && l.numbers(l.rows[top]) > 0 && !l.isYearsAbove(top) {
		return -1
	}
	return best
}

// fits reports whether r has the shape of a header: no more cells than the table, and no numbers.
func (l *layout) fits(r record) bool {
	return r.extent() <= l.width && !slices.ContainsFunc(r.readings, reading.isNumber)
}

// hasNumberedColumns recognises a header whose numeric columns have numbers
// for names (id,900,902): they are whole numbers above fractions.
func (l *layout) hasNumberedColumns(top int) bool {
	row := l.rows[top]
	if l.numbers(row) < 2 || slices.ContainsFunc(row.readings, func(r reading) bool { return r > whole }) || l.recurs(top) || l.dates(row) > 0 {
		return false
	}
	return row.distinct() == row.filled() && !row.readings[0].isNumber() && 10*l.count(whole) < l.count(withPoint, withComma, eitherMark)
}

// isYearsHeading recognises successive years that name columns of other numbers.
// A row just above may group those columns, but does not name each.
func (l *layout) isYearsHeading(i int) bool {
	const longestStep = 10
	row, years := l.rows[i], yearsIn(l.rows[i])
	if len(years) < 2 || i+1 == len(l.rows) || row.reading(l.key).isNumber() || l.dates(row) > 0 || l.recurs(i) {
		return false
	}
	for j, year := range years[1:] {
		if step := year - years[j]; step == 0 || max(step, -step) > longestStep {
			return false
		}
	}
	isUnnamed := i == 0 || row.afterBlank || l.rows[i-1].distinct() < len(years)
	return isUnnamed && !slices.ContainsFunc(l.rows[i+1:], func(r record) bool { return len(yearsIn(r)) > 0 })
}

// isYearsAbove recognises years that group the columns of a header just below them.
func (l *layout) isYearsAbove(i int) bool {
	row := l.rows[i]
	return i+1 < len(l.rows) && row.at(l.key) == "" && yearsIn(row) != nil && l.numbers(l.rows[i+1]) == 0 && l.labels(l.rows[i+1]) >= l.numbers(row) && !isUnits(l.rows[i+1])
}

// yearsIn returns the row's numbers if they are all years.
func yearsIn(r record) (years []int) {
	for i, cell := range r.cells {
		if !r.readings[i].isNumber() {
			continue
		}
		year, _ := strconv.Atoi(cell)
		if years = append(years, year); !isYear(cell) {
			return nil
		}
	}
	return years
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
	row := l.uncommented(l.comments[above-1])
	switch {
	case len(row.cells) == l.width && (l.labels(row) > 0 || l.numbers(row) == 0):
		l.heading = []record{row}
		if above > 1 && slices.ContainsFunc(row.cells, isUnit) {
			if names := l.uncommented(l.comments[above-2]); len(names.cells) == l.width && l.numbers(names) == 0 {
				l.heading = []record{names, row}
			}
		}
	case row.at(0) == "" && row.filled() > 1: // a column called #
		l.shortNote = fmt.Sprintf("line %d is passed over as a comment, as it has %d fields and the rows have %d", row.line, len(row.cells), l.width)
	}
}

// uncommented splits a comment into cells, of which an empty one has none.
func (l *layout) uncommented(comment record) (row record) {
	if split := takeSample(linesOf([]byte(strings.TrimLeft(comment.cells[0], "# "))), l.delimiter); len(split.rows) > 0 {
		row = split.rows[0]
	}
	row.line = comment.line
	return row
}
