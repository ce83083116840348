package table

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// An amount is a number as people write it: $1,200, (3.5), 12 %, 7.1*.
type amount struct {
	value     float64
	unit      string // %, a currency or a unit of measure
	grouped   bool   // a point or a comma separates its thousands
	bracketed bool   // negative, as accounts write it
	marked    bool   // it has a footnote mark
}

// maxAmountBytes spares long text the search for a number in it.
const maxAmountBytes = 64

var (
	currencies = setOf("USD EUR GBP CHF JPY CNY CAD AUD NZD SEK NOK DKK PLN CZK HUF INR BRL MXN ZAR KRW RUB TRY SGD HKD TWD THB IDR ILS AED SAR RON ISK RMB S$ US$ R$ A$ C$ CA$ AU$ NZ$ HK$ kr kr. Fr. Rs Rs. zł Kč Ft TL lei руб руб. грн Rp RM 円 元")
	// Only known units are taken off, as 12A and 3rd are names.
	measures = setOf(`% pct percent ‰ ° °C °F ºC ℃ K nm µm μm mm cm m km in ft mi m² m2 m³ m3 ha µg μg mg g kg t lb lbs oz ml mL l L ms s sec min h
		Hz kHz MHz mV V mA A W kW MW Wh kWh MWh GWh Pa hPa kPa mbar bar psi mmHg ppm ppb dB dBm rpm bpm lux m/s km/h mph m3/s m³/s mg/L mg/l kcal`)

	multiples = setOf("k K M mn bn million billion Mio Mio. Mrd Mrd. CR DR")

	plainSigns = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	// footnote matches what may follow a number: stars, daggers, raised or bracketed
	// marks, and the letters with which statistics offices flag an estimate or a break.
	footnote = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?: ?(?:[*#^†‡§⁰¹²³⁴-⁹⁽⁾ᵃᵇᶜᵈᵉᵖʳ]+|\[[\w ,]{1,12}\]|\((?:[a-zA-Z]{1,2}|\d|est\.?|prov\.?|rev\.?)\))| [a-z1-9]\)| a| [bcdefnprsuz]{1,3}| [EPR])+$`)
	})
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

func isCurrency(unit string) bool {
	r, size := utf8.DecodeRuneInString(unit)
	return size == len(unit) && unicode.Is(unicode.Sc, r) || currencies[unit]
}

// parseAmount reads a cell whose decimal mark is known. A missing value is NaN.
func parseAmount(cell string, mark byte) (a amount, ok bool) {
	if a.value, ok = parseDecimal(cell, mark); ok {
		return a, true
	}
	if a.value, ok = spelled(cell); ok || len(cell) > maxAmountBytes {
		return a, ok
	}
	if strings.ContainsFunc(cell, func(r rune) bool { return r >= utf8.RuneSelf }) {
		cell = plainSigns.Replace(width.Fold.String(cell))
	}
	if inner, ok := strings.CutPrefix(cell, `="`); ok { // with which an export keeps a spreadsheet from changing it
		cell = strings.TrimSuffix(inner, `"`)
	}
	before, digits, after := cutDigits(cell, mark)
	if digits == "" {
		return a, false
	}
	if a.value, ok = parseDecimal(digits, mark); !ok {
		if a.value, ok = parseGrouped(digits, mark); !ok {
			return a, false
		}
		a.grouped = strings.IndexByte(digits, otherMark(mark)) >= 0
	}
	if len(after) == 1 && strings.Contains("eprEPR", after) && strings.IndexByte(digits, mark) >= 0 {
		after = " " + after // 12.5p is provisional, while 12p is an arm of a chromosome
	}
	// (000) is a unit, thousands, and no debt.
	return a, a.takeAffixes(before, after) && (!a.bracketed || !strings.HasPrefix(digits, "00"))
}

// cutDigits cuts a cell around its first run of digits and separators.
func cutDigits(cell string, mark byte) (before, digits, after string) {
	digitAt := func(i int) bool { return i < len(cell) && isDigit(cell[i]) }
	start := 0
	for start < len(cell) && !digitAt(start) {
		start++
	}
	end := start
	for ; end < len(cell); end++ {
		switch c := cell[end]; {
		case isDigit(c), (c == '.' || c == ',' || c == '\'') && digitAt(end+1), c == ' ' && digitAt(end+1) && digitAt(end+2):
		case c|0x20 == 'e' && (digitAt(end+1) || digitAt(end+2) && (cell[end+1] == '-' || cell[end+1] == '+')):
			end++
		default:
			return cutAt(cell, start, end, mark)
		}
	}
	return cutAt(cell, start, end, mark)
}

func cutAt(cell string, start, end int, mark byte) (before, digits, after string) {
	if start > 0 && start < end && cell[start-1] == mark && !currencies[cell[:start]] { // $.50
		start--
	}
	return cell[:start], cell[start:end], cell[end:]
}

// parseGrouped reads digits whose whole part is in groups of three, or as in
// India in groups of two before the last.
func parseGrouped(digits string, mark byte) (float64, bool) {
	whole, _, _ := strings.Cut(digits, string(mark))
	if len(whole) < 5 || whole[0] == '0' || !strings.Contains(".,' ", whole[len(whole)-4:len(whole)-3]) {
		return 0, false
	}
	separator := whole[len(whole)-4 : len(whole)-3]
	first, middle, _ := strings.Cut(whole[:len(whole)-3], separator)
	size := strings.Index(middle, separator)
	if len(first) > 3 || middle != "" && size != 3 && (size != 2 || separator != "," || len(first) > 2) {
		return 0, false
	}
	plain := append(make([]byte, 0, maxAmountBytes), first...)
	for middle != "" {
		var group string
		if group, middle, _ = strings.Cut(middle, separator); len(group) != size {
			return 0, false
		}
		plain = append(plain, group...)
	}
	return parseDecimal(append(plain, digits[len(whole)-3:]...), mark)
}

// takeAffixes accounts for all that stands before and after the digits, or fails.
func (a *amount) takeAffixes(before, after string) bool {
	before = strings.TrimPrefix(before, "'") // with which a spreadsheet keeps a cell as text
	signs, negative := 0, false
	if left, right, ok := strings.Cut(before, "("); ok {
		inside, outside, closed := strings.Cut(after, ")")
		if !closed {
			return false
		}
		before, after, signs, negative, a.bracketed = left+right, inside+outside, 1, true, true
	}
	if at := strings.IndexAny(before, "+-"); at >= 0 {
		if at > 0 && currencies[before[:at]] && before[at-1] != '$' { // CAD-12 is a code
			return false
		}
		before, signs, negative = before[:at]+before[at+1:], signs+1, before[at] == '-'
	}
	if len(after) > 1 && (after[0] == ',' || after[0] == '.') && after[1] == '-' { // 12,- is a round price
		after = strings.TrimLeft(after[1:], "-")
	}
	if rest, ok := strings.CutPrefix(after, "-"); ok { // 12,50- in a ledger
		after, signs, negative = rest, signs+1, true
	}
	if negative {
		a.value = -a.value
	}
	if a.unit = strings.TrimSpace(before); signs > 1 || a.unit != "" && !isCurrency(a.unit) && a.unit != "%" {
		return false
	}
	if a.unit == before && currencies[a.unit] && !strings.ContainsAny(a.unit, "$.") { // and so is CAD12
		return false
	}
	if a.unit == "" {
		a.unit, after = cutUnit(after)
	}
	if after == "-" && signs == 0 { // 12,50 €-
		a.value, after = -a.value, ""
	}
	a.marked = after != ""
	return !a.marked || footnote().MatchString(after)
}

// isRoughNumber recognises what is meant as a number, though it has no one
// value that could be read: <0.5, ~10, 1.2k, 3.5 furlongs.
func isRoughNumber(cell string) bool {
	before, digits, after := cutDigits(cell, '.')
	before, after = strings.TrimSpace(before), strings.TrimSpace(after)
	isBound := before != "" && strings.Trim(before, "<>=≤≥~≈") == ""
	if before == "R" && strings.ContainsAny(digits, ".,") { // rand
		return after == "" && classify(digits).isNumber()
	}
	if !classify(digits).isNumber() || !isBound && before != "" && before != "-" && !isCurrency(before) {
		return false
	}
	return isBound || multiples[after] || strings.ContainsAny(digits, ".,") && strings.Contains(cell, digits+" ") && !strings.ContainsAny(after, " 0123456789") && !IsDate(cell)
}

// cutUnit takes a unit off the start of what follows a number.
func cutUnit(after string) (unit, rest string) {
	spaced := strings.TrimLeft(after, " ")
	unit = spaced
	if end := strings.IndexAny(spaced, " *[(-"); end >= 0 {
		unit = spaced[:end]
	}
	isLoneLetter := len(unit) == 1 && unicode.IsLetter(rune(unit[0])) && spaced == after // 2L is a chromosome
	if isLoneLetter || !measures[unit] && !isCurrency(unit) {
		return "", after
	}
	return unit, spaced[len(unit):]
}
