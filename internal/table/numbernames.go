package table

import (
	"slices"
	"strconv"
	"strings"
)

// A heading may hold numbers: a year, the 0, 1, 2 that pandas gives columns
// without names, a unit such as 1000, or the columns' own numbers (1), (2).

// scales are units that read as numbers.
var scales = setOf("000 100 1000 1000000")

// markNumberNames takes the first row with numbers for text if they are such
// names, so that it is then found as any other part of a heading is.
func (l *layout) markNumberNames() {
	const fewestBelow = 3
	i := slices.IndexFunc(l.rows, func(r record) bool {
		return len(r.cells) >= l.width-1 && slices.ContainsFunc(r.readings, reading.isNumber)
	})
	if i < 0 || i+fewestBelow >= l.end || l.labels(l.rows[i+1]) > 0 || l.dates(l.rows[i]) > 0 || l.recurs(i) || l.isYearsHeading(i) {
		return
	}
	row, below := l.rows[i], l.rows[i+1:l.end]
	shift := 0
	if len(row.cells) < l.width && !l.isEmptyColumn(l.width-1, below) {
		shift = 1
	}
	count := countFunc(row.readings, reading.isNumber)
	// all reports whether each number matches, given how many came before it, and its column.
	all := func(match func(cell string, nth, column int) bool) bool {
		nth := 0
		for at, cell := range row.cells {
			if !row.readings[at].isNumber() {
				continue
			}
			if !match(cell, nth, at+shift) {
				return false
			}
			nth++
		}
		return true
	}
	areYears := all(func(cell string, _, column int) bool { return isYear(cell) && isFarFrom(cell, below, column) })
	label := strings.ToLower(row.at(l.key))
	isUnlabelled := (label == "" || unitLabels[label]) && !slices.ContainsFunc(below, func(r record) bool { return r.at(l.key) == "" })

	var areNames bool
	if i > 0 && !row.afterBlank && l.labels(l.rows[i-1]) > 0 && !l.isTitle(l.rows[i-1]) {
		areScales := all(func(cell string, _, _ int) bool {
			return scales[strings.Map(onlyDigits, cell)] && classify(cell) != withPoint
		})
		areOrdinals := count == l.width && all(func(cell string, nth, _ int) bool { return strings.Trim(cell, "()") == strconv.Itoa(nth+1) })
		hasNames := !slices.ContainsFunc(below, func(r record) bool { return r.reading(l.key).isNumber() })
		areNames = (hasNames || l.isKeyed()) && (isUnlabelled && (areYears || areScales) || areOrdinals)
	} else {
		fromZero := all(func(cell string, nth, _ int) bool { return cell == strconv.Itoa(nth) })
		aboveFractions := fromZero && all(func(_ string, _, column int) bool { return hasFractions(below, column) })
		// 0, 1 may well start a curve.
		areNames = areYears || fromZero && (isUnlabelled || aboveFractions && count > 2)
		l.numberHeader.addIf(areNames && !isUnlabelled, row.line, "")
		l.numberRow.addIf(!areNames && aboveFractions && count == len(row.cells), row.line, "")
	}
	for at, r := range row.readings {
		if areNames && r.isNumber() {
			row.readings[at] = text
		}
	}
}

func onlyDigits(r rune) rune {
	if r < '0' || r > '9' {
		return -1
	}
	return r
}

// isFarFrom reports whether no value of the column is within a factor of two of a year.
func isFarFrom(year string, rows []record, column int) bool {
	y, _ := strconv.ParseFloat(year, 64) // isYear has parsed it
	return !slices.ContainsFunc(rows, func(r record) bool {
		v, ok := ParseNumber([]byte(r.at(column)), '.')
		return ok && v > y/2 && v < 2*y && r.reading(column) != withPoint
	})
}

// hasFractions reports whether nine in ten of a column's numbers are written with decimals.
func hasFractions(rows []record, column int) bool {
	fractions := countFunc(rows, func(r record) bool { return r.reading(column).isNumber() && strings.ContainsAny(r.at(column), ".,") })
	return fractions > 0 && 10*fractions >= 9*countFunc(rows, func(r record) bool { return r.reading(column).isNumber() })
}
