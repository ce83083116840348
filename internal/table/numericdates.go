package table

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

var (
	dateName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)date|datum|fecha|yyyy|^(day|week|woche|kw|semaine|month|monat|mois|mes|period|periode|year.?month)$`)
	})
	// Under such a name, these are the dates that would sort wrongly as numbers:
	// 2023.9 before 2023.10, 11,2022, 012023, and 01.23, which is then refused.
	numericMonths = sync.OnceValue(func() []*regexp.Regexp {
		const month, year = `(0?[1-9]|1[0-2])`, `(19|20)\d\d`
		return []*regexp.Regexp{
			regexp.MustCompile(`^` + year + `\.` + month + `$`),
			regexp.MustCompile(`^` + month + `,?` + year + `$`),
			regexp.MustCompile(`^\d\d[.,]\d\d$`),
		}
	})
)

// NamesDates reports whether a column of this name is likely to hold dates.
func NamesDates(name string) bool { return dateName().MatchString(name) }

// hasNumericDates recognises a column of 01.2023, and one such as 20230131 that is named as dates.
func (r *Reader) hasNumericDates(c *Column, lines []int) bool {
	first := c.Cells.index(func(cell string) bool { return !isMissing(cell) })
	if first < 0 {
		return false
	}
	all := func(match func(string) bool) bool {
		return c.Cells.index(func(cell string) bool { return !isMissing(cell) && !match(cell) }) < 0
	}
	some := func(match func(string) bool) bool { return c.Cells.index(match) >= 0 }
	isNamed := NamesDates(c.Name)
	if (isNamed || r.convention.dateOrder != "") && all(isCompactDate) && some(func(cell string) bool { return len(cell) == len("20060102") }) {
		return true
	}
	if patterns := numericMonths(); isNamed && !r.convention.isGiven {
		// Years in tenths have no .10, and decimals no leading zero.
		if all(patterns[0].MatchString) && some(func(cell string) bool { return len(cell) == len("2023.10") }) || all(patterns[1].MatchString) ||
			all(patterns[2].MatchString) && some(func(cell string) bool { return strings.HasPrefix(cell, "0") }) {
			return true
		}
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
	if !ok || len(cell) != len("20060102") && len(cell) != len("2012006") || strings.Trim(cell, "0123456789") != "" {
		return false
	}
	for o := range yearSpan {
		if d, exists := s.in(o); exists && isYear(strconv.Itoa(d.year.value)) {
			return true
		}
	}
	return false
}
