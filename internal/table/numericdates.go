package table

import (
	"slices"
	"strconv"
	"strings"
)

// hasNumericDates recognises a column of 01.2023, and one of 20230131 that is named as dates.
func (r *Reader) hasNumericDates(c *Column, lines []int) bool {
	first := c.Cells.index(func(cell string) bool { return !isMissing(cell) })
	if first < 0 {
		return false
	}
	if name := strings.ToLower(c.Name); len(c.Cells.At(first)) == len("20060102") && (r.convention.dateOrder == "ymd" ||
		slices.ContainsFunc([]string{"date", "datum", "fecha", "yyyymmdd"}, func(word string) bool { return strings.Contains(name, word) }) || name == "day") {
		return c.Cells.index(func(cell string) bool { return !isMissing(cell) && !isCompactDate(cell) }) < 0
	}
	isPadded, months := false, map[string]bool{}
	other := c.Cells.index(func(cell string) bool {
		month, ok := dottedMonth(cell)
		if ok {
			isPadded, months[month] = isPadded || month[0] == '0', true
		}
		return !ok && !isMissing(cell)
	})
	// A rate of exchange may well stay near 1.2023, so the month must move.
	isLikely := len(months) > 1 && len(lines) > 2 && (!r.convention.isGiven || r.convention.decimal != '.')
	r.dottedMonths.addIf(other < 0 && !isPadded && isLikely, lines[first], c.Cells.At(first))
	return other < 0 && (isPadded || isLikely)
}

func dottedMonth(cell string) (month string, ok bool) {
	month, year, _ := strings.Cut(cell, ".")
	if len(year) != 4 || len(month) > 2 || !isYear(year) {
		return "", false
	}
	number, err := strconv.Atoi(month)
	return month, err == nil && isDigit(month[0]) && number >= 1 && number <= 12
}

func isCompactDate(cell string) bool {
	s, ok := parseStamp(cell)
	_, exists := s.in(yearFirst)
	return ok && exists && len(cell) == len("20060102") && isYear(cell[:4])
}
