package table

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"
)

// A dateFormat says which parts of a moment a cell shows. It is 0 for a number.
type dateFormat uint8

const (
	showsDay dateFormat = 1 << iota
	showsClock
)

func (s *cellScanner) formatOf(style int) dateFormat {
	format, known := s.formats[style]
	if !known {
		if described, err := s.book.GetStyle(style); err == nil {
			format = formatOfStyle(described)
		}
		s.formats[style] = format
	}
	return format
}

func hasDateStyle(book *excelize.File) bool {
	const mostStyles = 100 // beyond which it is quicker to look at the cells
	for style := range mostStyles {
		described, err := book.GetStyle(style)
		if err != nil || formatOfStyle(described) != 0 {
			return err == nil
		}
	}
	return true
}

// formatOfStyle knows the built-in formats by their numbers in ECMA-376. A
// duration, such as [h]:mm, is a measurement, and stays a number of days.
func formatOfStyle(style *excelize.Style) (format dateFormat) {
	switch id := style.NumFmt; {
	case style.CustomNumFmt != nil:
	case id == 22:
		return showsDay | showsClock
	case id >= 18 && id <= 21, id == 32, id == 33, id == 45, id == 47:
		return showsClock
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return showsDay
	default:
		return 0
	}
	parser := nfp.NumberFormatParser()
	for _, section := range parser.Parse(*style.CustomNumFmt) {
		for _, token := range section.Items {
			switch letters := strings.ToLower(token.TValue); {
			case token.TType == nfp.TokenTypeElapsedDateTimes:
				return 0
			case token.TType != nfp.TokenTypeDateTimes:
			case strings.ContainsAny(letters, "hs"):
				format |= showsClock
			case strings.ContainsAny(letters, "dy"), strings.HasPrefix(letters, "mmm"):
				format |= showsDay
			}
		}
	}
	return format
}

// dateText writes a spreadsheet's count of days in ISO 8601, to the millisecond.
func (s *cellScanner) dateText(stored string, format dateFormat) string {
	const lastDay, millisecondsPerDay = 2_958_465, 86_400_000 // 31 December 9999
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(days) <= lastDay) {
		return stored
	}
	if s.epoch.Year() < 1900 && days >= 1 && days < 60 { // Excel counts a 29 February 1900
		days++
	}
	milliseconds := int64(math.Round(days * millisecondsPerDay))
	t := time.UnixMilli(s.epoch.UnixMilli() + milliseconds).UTC()
	switch {
	case format == showsClock && days >= 0 && days < 1:
		return t.Format("15:04:05.999")
	case format == showsDay && milliseconds%millisecondsPerDay == 0:
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.999")
}
