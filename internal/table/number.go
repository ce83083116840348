package table

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// parseDecimal reads [sign]digits[mark digits][exponent], correctly rounded.
// Digits that fit 53 bits and a power of ten are both exact, so that one
// division rounds correctly (Clinger's fast path); strconv does the rest.
func parseDecimal[T string | []byte](text T, mark byte) (float64, bool) {
	i := 0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		i++
	}
	var mantissa uint64
	start, decimals := i, 0
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		mantissa = mantissa*10 + uint64(text[i]-'0')
	}
	digits := i - start
	if i < len(text) && text[i] == mark {
		for i++; i < len(text) && text[i]-'0' <= 9; i++ {
			mantissa = mantissa*10 + uint64(text[i]-'0')
			decimals++
		}
	}
	if digits += decimals; digits == 0 || i < len(text) && text[i]|0x20 != 'e' {
		return 0, false
	}
	if i < len(text) || digits >= len(powersOfTen) || mantissa > 1<<53 {
		return parseLong(string(text), mark)
	}
	value := float64(int64(mantissa)) / powersOfTen[decimals]
	if text[0] == '-' {
		value = -value
	}
	return value, true
}

func parseLong(text string, mark byte) (float64, bool) {
	if strings.IndexByte(text, '_') >= 0 || mark == ',' && strings.IndexByte(text, '.') >= 0 {
		return 0, false
	}
	if i := strings.IndexByte(text, ','); i >= 0 && mark == ',' {
		pointed := append(make([]byte, 0, 32), text...)
		pointed[i] = '.'
		value, err := strconv.ParseFloat(string(pointed), 64)
		return value, err == nil || errors.Is(err, strconv.ErrRange)
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// spelled returns the value of a cell that spells out "missing" or "infinite".
func spelled[T string | []byte](cell T) (float64, bool) {
	var lower [9]byte
	if len(cell) > len(lower) {
		return 0, false
	}
	for i := range len(cell) {
		c := cell[i]
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	switch string(lower[:len(cell)]) {
	case "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "+nan", "null", "none", "missing", `\n`, ".", "-", "--", "–", "—", "?",
		"#n/a", "#na", "#nv", "#n/d", "#num!", "#div/0!", "#value!", "#null!", "#ref!", "#name?", "#wert!", "#zahl!", "nat",
		// The signs of statistics offices for what is not available, or is withheld.
		"..", "...", "…", "---", ":", ": c", ": u", ": z", ": @c", "/", "[c]", "[u]", "[w]", "[x]", "[z]", "(na)", "(d)", "(x)", "n.a", "n.d.", "k.a.", "n.v.", "n/d", "s/d", "-.-":
		return math.NaN(), true
	case "inf", "+inf", "infinity", "+infinity", "∞":
		return math.Inf(1), true
	case "-inf", "-infinity", "-∞":
		return math.Inf(-1), true
	}
	return 0, false
}

// IsMissing reports whether cell is empty or a usual way to write a missing
// value, such as NA, NaN or #N/A, in any letter case.
func IsMissing(cell []byte) bool {
	value, ok := spelled(cell)
	return ok && math.IsNaN(value)
}

func isMissing(cell string) bool {
	value, ok := spelled(cell)
	return ok && math.IsNaN(value)
}

// ParseNumber reads a cell whose decimal mark is known. A missing value is NaN.
// It understands thousands separators, units, brackets and footnote marks.
func ParseNumber(cell []byte, mark byte) (float64, bool) {
	if value, ok := parseDecimal(cell, mark); ok {
		return value, true
	}
	a, ok := parseAmount(string(cell), mark)
	return a.value, ok
}

// A reading is what a cell can be while the decimal mark is unknown.
type reading uint8

const (
	text       reading = iota
	missing            // NA
	whole              // 12
	withPoint          // 1.5 or 1,234,567
	withComma          // 1,5 or 1.234.567
	eitherMark         // 1,234 or 1.234
)

func (r reading) isNumber() bool { return r >= whole }

func classify(cell string) reading {
	if isMissing(cell) {
		return missing
	}
	asPoint, pointOK := parseAmount(cell, '.')
	asComma, commaOK := parseAmount(cell, ',')
	switch {
	case pointOK && commaOK && asPoint.value == asComma.value, isUncalculated(cell):
		return whole
	case pointOK && commaOK:
		return eitherMark
	case pointOK:
		return withPoint
	case commaOK:
		return withComma
	}
	return text
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func isDigit(c byte) bool { return c-'0' <= 9 }
