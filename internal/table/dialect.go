package table

import (
	"bytes"
	"errors"
	"slices"
)

// declaredDelimiter consumes Excel's "sep=;" line, if the text starts with one.
func declaredDelimiter(l *lines) byte {
	l.fill(peekBytes)
	first, _, _ := bytes.Cut(l.rest, []byte("\n"))
	first = bytes.Trim(first, "\"\r")
	if len(first) != len("sep=;") || !bytes.EqualFold(first[:4], []byte("sep=")) || !canDelimit(first[4]) {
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
	for _, delimiter := range []byte{';', ',', '|', whitespace} {
		if bytes.IndexByte(head.rest, delimiter) < 0 {
			continue
		}
		s := takeSample(head, delimiter)
		switch {
		case errors.Is(s.err, errWideLine):
			return s
		case !s.splits(), isNumberColumn(tabs, s, opt):
		// Spaces are common inside cells, so they cannot beat what works.
		case delimiter == whitespace && best.splits() && best.regularity() == 1 && s.hasTextWith(best.delimiter):
		case !best.splits() || s.regularity()+s.digitsInNumbers() > best.regularity()+best.digitsInNumbers():
			best = s
		}
	}
	return best
}

// splits reports whether most of the body has several cells.
func (s sample) splits() bool {
	return 2*countFunc(s.body(), func(r record) bool { return len(r.cells) > 1 }) > len(s.body())
}

// regularity is the share of the body that has the usual width, less 1 if the
// likely header does not.
func (s sample) regularity() float64 {
	width := s.width()
	share := float64(countFunc(s.body(), func(r record) bool { return len(r.cells) == width })) / float64(len(s.body()))
	if header, ok := s.aboveNumbers(); ok && (len(header.cells) < max(2, width-1) || len(header.cells) > width) {
		return share - 1
	}
	return share
}

// aboveNumbers returns the row above the first that has a number and the usual
// width, or the first row if there is no number.
func (s sample) aboveNumbers() (record, bool) {
	width := s.width()
	first := slices.IndexFunc(s.rows, func(r record) bool {
		return len(r.cells) == width && slices.ContainsFunc(r.readings, reading.isNumber)
	})
	return s.rows[max(first-1, 0)], first != 0
}

// digitsInNumbers is the share of the body's digits that stand in numbers or dates.
// The wrong delimiter leaves many of them in cells of text.
func (s sample) digitsInNumbers() float64 {
	inNumbers, all := 0, 0
	for _, row := range s.body() {
		for i, cell := range row.cells {
			digits := countFunc([]byte(cell), func(c byte) bool { return c-'0' <= 9 })
			if all += digits; row.readings[i].isNumber() || digits > 0 && IsDate(cell) {
				inNumbers += digits
			}
		}
	}
	return float64(inNumbers) / float64(max(all, 1))
}

// isNumberColumn reports whether lines such as 1,5 or 1 500 are one number rather
// than two: they are under a single name, or cannot all be pairs of whole numbers.
func isNumberColumn(unsplit, split sample, opt Options) bool {
	if len(unsplit.rows) == 0 || unsplit.splits() || unsplit.count(text) > 0 {
		return false
	}
	// R's row names are quoted, or count the rows. A few such as 1,5 and 2,5 may do so by chance.
	if rows := split.rows[1:]; split.rows[split.start].quoted || countsFromOne(rows) && (len(rows) > fewestRows || len(rows) >= fewestTerms && split.delimiter == whitespace) {
		return false
	}
	if header, ok := split.aboveNumbers(); ok && len(header.cells) == 1 || split.delimiter == parseMark(opt.Decimal) {
		return true
	}
	if slices.Contains(unsplit.rows[0].readings, text) {
		return false
	}
	return slices.ContainsFunc(split.rows, func(r record) bool {
		return len(r.cells) == 2 && (r.cells[0] == "-0" || len(r.cells[1]) > 1 && r.cells[1][0] == '0' && r.readings[1] == whole)
	})
}

// detectDecimal returns the mark that most of the telling cells have, or 0.
func detectDecimal(rows []record) byte {
	points, commas := 0, 0
	for _, row := range rows {
		for i, r := range row.readings {
			if _, mayBeDate := dottedMonth(row.cells[i]); r == withPoint && !mayBeDate {
				points++
			} else if r == withComma {
				commas++
			}
		}
	}
	switch {
	case commas > points:
		return ','
	case points > 0:
		return '.'
	}
	return 0
}
