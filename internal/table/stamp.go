package table

import (
	"cmp"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"
)

// A stamp is a date or a time cut into its parts. Which number is the day, the
// month or the year is left for the whole column to tell.
type stamp struct {
	fields   [3]field
	count    int
	month    int  // if it is given by name
	period   byte // 'Q', 'H', 'M' or 'W' for a numbered quarter, half, month or week
	index    int  // of the period within its year
	isFiscal bool // FY2024 is a year, where 2024 is a number

	hasClock bool
	clock    time.Duration // since midnight
	offset   time.Duration // of the zone
}

// A field is a number and how many digits it is written with.
type field struct{ value, digits int }

const maxStampBytes = 64

// monthNames are in English, German, French, Spanish, Italian, Portuguese, Dutch, Swedish, Danish and Norwegian.
var monthNames = [12]string{
	"january januar jänner janvier enero gennaio janeiro januari",
	"february februar février fevrier febrero febbraio fevereiro februari",
	"march märz maerz mrz mär mars marzo março maart mrt marts",
	"april avril abril aprile",
	"may mai mayo maggio maio mei maj",
	"june juni juin junio giugno junho",
	"july juli juillet julio luglio julho",
	"august août aout agosto augustus augusti",
	"september septembre septiembre settembre setembro",
	"october oktober octobre octubre ottobre outubro",
	"november novembre noviembre novembro",
	"december dezember décembre decembre diciembre dicembre dezembro desember",
}

// months has every abbreviation of three letters or more. One that fits two months has 0.
var months = sync.OnceValue(func() map[string]int {
	byName := map[string]int{}
	for i, names := range monthNames {
		for name := range strings.FieldsSeq(names) {
			for letters := []rune(name); len(letters) >= 3; letters = letters[:len(letters)-1] {
				if month, taken := byName[string(letters)]; taken && month != i+1 {
					byName[string(letters)] = 0
				} else {
					byName[string(letters)] = i + 1
				}
			}
		}
	}
	return byName
})

var (
	periods = map[string]byte{
		"q": 'Q', "qtr": 'Q', "quarter": 'Q', "quartal": 'Q', "t": 'Q', "k": 'Q', "kv": 'Q', "trimestre": 'Q',
		"h": 'H', "s": 'H', "m": 'M', "w": 'W', "wk": 'W', "week": 'W', "kw": 'W', "月": 'M', "월": 'M',
	}
	// Zones are in hours. Names that stand for several, such as CST and IST, are left out.
	zones = map[string]time.Duration{
		"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9,
		"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
	}
	fillers = setOf(`st nd rd th er of at de uhr 年 日 년 일 mon tue tues wed thu thur thurs fri sat sun
		monday tuesday wednesday thursday friday saturday sunday mo di mi do fr sa so`)
)

// parseStamp reports whether the cell has nothing but the parts of a date and a time.
func parseStamp(cell string) (s stamp, ok bool) {
	if len(cell) > maxStampBytes {
		return s, false
	}
	if at := strings.IndexAny(cell, "*†(["); at > 0 && footnote().MatchString(cell[at:]) {
		cell = cell[:at]
	}
	for rest := cell; rest != ""; {
		switch c := rest[0]; {
		case isDigit(c):
			rest, ok = s.takeNumber(rest)
		case s.hasClock && (c == '+' || c == '-'):
			rest, ok = s.takeOffset(rest)
		case c == '-' && len(rest) == len(cell):
			return s, false
		case c == '-', c == '/', c == '.', c == ' ', c == ',', c == '\'', c == '_':
			rest, ok = rest[1:], true
		default:
			rest, ok = s.takeWord(rest)
		}
		if !ok {
			return s, false
		}
	}
	return s, s.count > 0 || s.hasClock
}

func cutField(text string) (f field, rest string) {
	for f.digits < len(text) && isDigit(text[f.digits]) && f.digits < 9 {
		f.value, f.digits = 10*f.value+int(text[f.digits]-'0'), f.digits+1
	}
	return f, text[f.digits:]
}

func (s *stamp) takeNumber(text string) (string, bool) {
	f, rest := cutField(text)
	hasDay := s.count == len(s.fields) || s.count == 2 && s.month != 0
	switch {
	case !hasDay && !s.hasClock && strings.HasPrefix(rest, ":") && s.isBeforeColon(f, rest):
		s.fields[s.count], rest = f, rest[1:]
		s.count++
	case hasDay && f.digits <= 2 && !s.hasClock && len(rest) > 2 && strings.IndexByte(".h-", rest[0]) >= 0 && isDigit(rest[1]):
		return s.takeClock(f.value, rest) // 17.30, 17h30
	case strings.HasPrefix(rest, ":") && (f.digits < 4 || s.count > 0):
		return s.takeClock(f.value, rest)
	case f.digits <= 2 && !s.hasClock && isHalfOfDay(rest): // 9 AM
		s.hasClock, s.clock = true, time.Duration(f.value)*time.Hour
	// 31012024, and 1012024 if a spreadsheet has dropped its zero
	case s.count == 0 && (f.digits == 8 && f.value/100%100 > 12 || f.digits == 7 && rest == "" && isYear(text[3:])):
		s.fields, s.count = [3]field{{f.value / 1e6, 2}, {f.value / 1e4 % 100, 2}, {f.value % 1e4, 4}}, 3
	case f.digits == 8 && s.count == 0:
		s.fields, s.count = [3]field{{f.value / 1e4, 4}, {f.value / 100 % 100, 2}, {f.value % 100, 2}}, 3
	case (f.digits == 5 || f.digits == 6) && s.count == 0 && rest == "" && (f.value%1e4/100 == 19 || f.value%1e4/100 == 20): // 012024
		s.fields, s.count = [3]field{{f.value / 1e4, 2}, {f.value % 1e4, 4}}, 2
	case s.count == len(s.fields) && (f.digits == 4 || f.digits == 6): // 20240131T1730
		clock := ":" + text[2:4] + ":" + cmp.Or(text[4:f.digits], "00")
		return s.takeClock(10*int(text[0]-'0')+int(text[1]-'0'), clock+rest)
	case s.period != 0 && s.index == 0:
		s.index = f.value
		return rest, f.digits <= 2 && f.value > 0
	case s.count == len(s.fields), f.digits == 3, f.digits > 4:
		return "", false
	default:
		s.fields[s.count] = f
		s.count++
	}
	return rest, true
}

// isBeforeColon recognises the parts of a date that a colon follows: in 31Jan2024:17:30, as SAS and
// web servers write it, and in a camera's 2024:01:31 17:30.
func (s *stamp) isBeforeColon(f field, rest string) bool {
	hasTime := strings.Contains(rest, " ") && strings.Count(rest, ":") > 1
	return f.digits == 4 && (s.count > 0 || hasTime) || s.count == 1 && s.fields[0].digits == 4 && s.month == 0 && hasTime
}

func isHalfOfDay(text string) bool {
	word, _, _ := strings.Cut(strings.TrimPrefix(text, " "), " ")
	return strings.EqualFold(word, "am") || strings.EqualFold(word, "pm")
}

// takeClock reads the minutes and any seconds that follow an hour.
func (s *stamp) takeClock(hour int, text string) (string, bool) {
	minute, rest := cutField(text[1:])
	second, fraction := field{0, 2}, field{}
	if len(rest) > 1 && (rest[0] == ':' || rest[0] == text[0] && isDigit(rest[1])) {
		second, rest = cutField(rest[1:])
		if len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') && isDigit(rest[1]) {
			fraction, rest = cutField(rest[1:])
			rest = strings.TrimLeft(rest, "0123456789")
		}
	}
	for ; fraction.digits < 9; fraction.digits++ {
		fraction.value *= 10
	}
	ok := !s.hasClock && hour < 1e4 && minute.digits == 2 && minute.value < 60 && second.digits == 2 && second.value <= 60
	s.hasClock, s.clock = true, time.Duration(3600*hour+60*minute.value+second.value)*time.Second+time.Duration(fraction.value)
	return rest, ok
}

func (s *stamp) takeOffset(text string) (string, bool) {
	hours, rest := cutField(text[1:])
	minutes := field{}
	if hours.digits == 4 {
		hours.value, minutes.value = hours.value/100, hours.value%100
	} else if strings.HasPrefix(rest, ":") {
		minutes, rest = cutField(rest[1:])
	}
	if s.offset = time.Duration(60*hours.value+minutes.value) * time.Minute; text[0] == '-' {
		s.offset = -s.offset
	}
	// Without a date, 08:00-09:00 is a span.
	return rest, s.count > 0 && hours.digits > 0 && hours.value < 24 && minutes.value < 60
}

func (s *stamp) takeWord(text string) (string, bool) {
	if s.count == 3 && len(text) > 1 && text[0] == 'T' && isDigit(text[1]) {
		return text[1:], true
	}
	end := strings.IndexFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	if end < 0 {
		end = len(text)
	} else if end == 0 {
		r, size := utf8.DecodeRuneInString(text)
		return text[size:], unicode.IsSpace(r) || r == '–' || r == '’'
	}
	word, rest := strings.ToLower(text[:end]), text[end:]
	if s.hasClock && (word == "a" || word == "p") && len(rest) > 1 && strings.EqualFold(rest[:2], ".m") {
		word, rest = word+"m", rest[2:]
	}
	if hours, ok := zones[word]; ok && s.hasClock {
		s.offset = hours * time.Hour
		return rest, true
	}
	switch {
	case s.hasClock && (word == "am" || word == "pm"):
		ok := s.clock < 13*time.Hour
		if s.clock %= 12 * time.Hour; word == "pm" {
			s.clock += 12 * time.Hour
		}
		return rest, ok
	case months()[word] > 0 && s.month == 0:
		s.month = months()[word]
	case periods[word] != 0 && s.period == 0:
		s.period = periods[word]
		if s.count > 0 && s.fields[s.count-1].digits <= 2 && (s.count > 1 || s.fields[0].digits == 1) { // 1Q 2023
			s.count--
			s.index = s.fields[s.count].value
			return rest, s.index > 0
		}
	case word == "fy":
		s.isFiscal = true
	default:
		return rest, fillers[word]
	}
	return rest, true
}
