package table

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// parseDecimal reads [sign]digits[mark digits][exponent], correctly rounded.
// Digits that fit 53 bits and a power of ten are both exact, so that one
// division rounds correctly (Clinger's fast path); strconv does the rest.
func parseDecimal(text []byte, mark byte) (float64, bool) {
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
		return parseLong(text, mark)
	}
	value := float64(int64(mantissa)) / powersOfTen[decimals]
	if text[0] == '-' {
		value = -value
	}
	return value, true
}

func parseLong(text []byte, mark byte) (float64, bool) {
	if bytes.IndexByte(text, '_') >= 0 {
		return 0, false
	}
	if i := bytes.IndexByte(text, ','); i >= 0 && mark == ',' {
		text = append(make([]byte, 0, 32), text...)
		text[i] = '.'
	}
	value, err := strconv.ParseFloat(string(text), 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// spelled returns the value of a cell that spells out "missing" or "infinite".
func spelled(cell []byte) (float64, bool) {
	var lower [9]byte
	if len(cell) > len(lower) {
		return 0, false
	}
	for i, c := range cell {
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	switch string(lower[:len(cell)]) {
	case "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "+nan", "null", "none", "missing", `\n`, ".", "-", "--", "–", "—", "?",
		"#n/a", "#na", "#nv", "#n/d", "#num!", "#div/0!", "#value!", "#null!":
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

var (
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	// thousands matches a whole part in groups of three.
	thousands = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|(\.\d{3})+|( \d{3})+|('\d{3})+)$`)
	})
)

// ParseNumber reads a cell whose decimal mark is known. A missing value is NaN.
// Typographic minus signs and thousands separators are understood.
func ParseNumber(cell []byte, mark byte) (float64, bool) {
	if value, ok := parseDecimal(cell, mark); ok {
		return value, true
	}
	if value, ok := spelled(cell); ok {
		return value, true
	}
	if cell[0]|0x20 >= 'a' && cell[0]|0x20 <= 'z' {
		return 0, false
	}
	text := plainSigns.Replace(string(cell))
	if whole, _, _ := strings.Cut(text, string(mark)); thousands().MatchString(whole) {
		separator := whole[len(whole)-4 : len(whole)-3]
		text = strings.ReplaceAll(whole, separator, "") + text[len(whole):]
	}
	return parseDecimal([]byte(text), mark)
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

func classify(cell []byte) reading {
	if IsMissing(cell) {
		return missing
	}
	asPoint, pointOK := ParseNumber(cell, '.')
	asComma, commaOK := ParseNumber(cell, ',')
	switch {
	case pointOK && commaOK && asPoint == asComma:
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
