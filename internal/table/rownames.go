package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/internal/option"
)

// keyNames head a column that labels rows.
var keyNames = setOf("year jahr année año quarter time timestamp id no nr code name label site station country state region city sample gene")

// lacksRowNames reports whether r could be a header that leaves out the first column.
func (l *layout) lacksRowNames(r record) bool {
	return len(r.cells) == l.width-1 && !l.isWorkbook && !slices.ContainsFunc(r.readings, reading.isNumber) && !l.isEmptyColumn(l.width-1, l.body())
}

// namesVector recognises the lone name that R writes above row names and one column.
func (l *layout) namesVector(r record) bool {
	if l.width != 2 || l.end < 2 || r.line != l.rows[0].line || !l.lacksRowNames(r) || strings.Contains(r.cells[0], " ") || l.labels(l.rows[1]) > 0 {
		return false
	}
	return r.quoted && l.rows[1].quoted || countsFromOne(l.rows[1:l.end])
}

// mayNameKeys reports whether an unquoted header's first name could be that of the rows' first
// cells. Between commas or semicolons R's write.csv gives even those a name, an empty one.
func (l *layout) mayNameKeys(name string) bool {
	isTyped := l.numeric[0] || l.dated[0]
	return isTyped && (l.delimiter == ',' || l.delimiter == ';') ||
		(keyNames[strings.ToLower(name)] || NamesDates(name)) && (l.numeric[1] || l.dated[0])
}

// fitHeader settles the width. A header that is one name short has two readings:
// R leaves out the name of its row names, and anyone may leave out the last.
func (l *layout) fitHeader(rowNames string) error {
	header, rows := l.heading[l.main], l.rows[l.first:max(l.first, l.end)]
	have := len(header.cells)
	if l.isWorkbook { // where each cell has its place
		l.width = max(l.width, have)
		return nil
	}
	isShort := have == l.width-1 && !l.isEmptyColumn(have, rows)
	if !isShort {
		l.width = have
	}
	if !isShort || rowNames == "no" {
		return nil
	}
	counts := fmt.Sprintf("the header has %d fields and the rows have %d", have, l.width)
	isCounter := countsFromOne(rows)
	// R quotes no numbers.
	isFromR := header.quoted && rows[0].quoted && (!rows[0].allQuoted || !slices.Contains(l.numeric[1:], true))
	namesFirst := NamesDates(header.cells[0]) && l.dated[0] && !l.dated[1]
	repeat := firstRepeat(rows)
	switch {
	case rowNames == "yes", isCounter && (isFromR || l.delimiter == whitespace):
		l.rowNames = true
	case 2*countFunc(rows, func(r record) bool { return r.at(have) == "" }) > len(rows) && (!isFromR || repeat != ""):
		l.shortNote = fmt.Sprintf("%s, so their last, which is mostly empty, has no name (overrule with %v)", counts, rowNamesOption.To("yes"))
	case repeat != "", namesFirst, (!isCounter || header.quoted) && !isFromR && l.mayNameKeys(header.cells[0]):
		why := fmt.Sprintf("the first column may be %s, or R's row names", quote(header.cells[0]))
		if repeat != "" {
			why = fmt.Sprintf("the first column repeats %s, which R's row names never do", quote(repeat))
		}
		return option.Errorf("%s, and %s: add the missing name, or set %v if it is the last and %v if it is the first",
			counts, why, rowNamesOption.To("no"), rowNamesOption.To("yes"))
	default:
		l.rowNames = true
		l.shortNote = fmt.Sprintf("%s, so the first is read as R's row names (if it is the last that has no name, set %v)", counts, rowNamesOption.To("no"))
	}
	return nil
}

func countsFromOne(rows []record) bool {
	for i, row := range rows {
		if row.cells[0] != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

// firstRepeat returns a first cell that two rows share, or "".
func firstRepeat(rows []record) string {
	seen := map[string]bool{}
	for _, row := range rows {
		if cell := row.cells[0]; seen[cell] && cell != "" {
			return cell
		}
		seen[row.cells[0]] = true
	}
	return ""
}
