package table

import (
	"bytes"
	"errors"
	"slices"
	"strings"
)

// declaredDelimiter consumes Excel's "sep=;" line, if the text starts with one.
func declaredDelimiter(l *lines) byte {
	l.fill(peekBytes)
	first, _, _ := bytes.Cut(l.rest, []byte("\n"))
	first = bytes.Trim(first, "\"\r")
	if len(first) != len("sep=;") || !bytes.EqualFold(first[:4], []byte("sep=")) {
		return 0
	}
	_, _ = l.next() // the line is in the buffer
	return first[4]
}

// detectDelimiter returns the sample whose delimiter explains head best. If none
// splits the rows, the table has one column, and a tab will split nothing.
func detectDelimiter(head lines, opt Options) sample {
	tabs := takeSample(head, '\t')
	if tabs.splits() && tabs.usual(record.filled) > 1 || errors.Is(tabs.err, errWideLine) {
		return tabs
	}
	best := tabs
	for _, delimiter := range []byte{';', ',', '|'} {
		if bytes.IndexByte(head.rest, delimiter) < 0 {
			continue
		}
		s := takeSample(head, delimiter)
		if errors.Is(s.err, errWideLine) {
			return s
		}
		if s.splits() && (!best.splits() || s.numberShare() > best.numberShare()) {
			best = s
		}
	}
	if best.delimiter == ',' && isDecimalColumn(tabs, best, opt) {
		return tabs
	}
	// Spaces are common inside cells, so they count only if nothing else
	// separates, or if every comma then is a decimal mark.
	if !best.splits() || best.delimiter == ',' {
		spaces := takeSample(head, whitespace)
		isNumberColumn := tabs.count(text) == 0 // 1 234,5
		if errors.Is(spaces.err, errWideLine) || spaces.splits() && !spaces.hasTextWith(',') && !(isNumberColumn && hasShortHeader(spaces)) &&
			(!best.splits() || spaces.isRegular()) {
			return spaces
		}
	}
	return best
}

// splits reports whether most of the body has several cells.
func (s sample) splits() bool {
	return 2*countFunc(s.body(), func(r record) bool { return len(r.cells) > 1 }) > len(s.body())
}

// isRegular reports whether the whole body, and the header, has one width.
func (s sample) isRegular() bool {
	width := s.width()
	isOdd := func(r record) bool { return len(r.cells) != width }
	return !slices.ContainsFunc(s.body(), isOdd) && !hasShortHeader(s)
}

// hasShortHeader reports whether the last row of text above the numbers is one cell.
func hasShortHeader(s sample) bool {
	first := slices.IndexFunc(s.rows, func(r record) bool { return slices.ContainsFunc(r.readings, reading.isNumber) })
	return first > 0 && len(s.rows[first-1].cells) == 1
}

// isDecimalColumn reports whether lines such as 1,5 are one number rather than
// two: they are under a single name, or cannot all be pairs of whole numbers.
func isDecimalColumn(unsplit, commas sample, opt Options) bool {
	if unsplit.count(text) > 0 || commas.width() != 2 {
		return false
	}
	if parseMark(opt.Decimal) == ',' || hasShortHeader(commas) {
		return true
	}
	if slices.Contains(unsplit.rows[0].readings, text) {
		return false
	}
	return slices.ContainsFunc(commas.rows, func(r record) bool {
		return len(r.cells) == 2 && (r.cells[0] == "-0" || len(r.cells[1]) > 1 && strings.HasPrefix(r.cells[1], "0"))
	})
}

// detectDecimal returns the mark that most of the telling cells have, or 0.
func detectDecimal(rows []record) byte {
	points, commas := 0, 0
	for _, row := range rows {
		points += countFunc(row.readings, func(r reading) bool { return r == withPoint })
		commas += countFunc(row.readings, func(r reading) bool { return r == withComma })
	}
	switch {
	case commas > points:
		return ','
	case points > 0:
		return '.'
	}
	return 0
}
