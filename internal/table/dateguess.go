package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// DateGuess says what Dates had to assume to read cells as times, or "".
func DateGuess(cells []string, times []time.Time) string {
	if converted, typed := halfConverted(cells); converted != "" && typed != "" {
		return fmt.Sprintf("a spreadsheet may have swapped day and month in %s and its like, as it left %s and all other days above 12 as text", quote(converted), quote(typed))
	}
	for row, cell := range cells {
		s, ok := parseStamp(strings.TrimSpace(cell))
		switch {
		case !ok || times[row].IsZero():
		case s.count == 0 && times[row].Sub(time.Unix(0, 0)) >= s.clock+24*time.Hour-s.offset:
			return fmt.Sprintf("%s is taken for the next day, as the times run past midnight (add the date to overrule)", quote(cell))
		case s.count == 0:
		case slices.ContainsFunc(s.fields[:s.count], func(f field) bool { return f.digits == 4 }):
			return ""
		default:
			return fmt.Sprintf("the years have two digits, and %s is read as %s (if that is wrong, or the dates have no year, write each with its year in full)", quote(cell), times[row].Format("2 January 2006"))
		}
	}
	return ""
}

// halfConverted returns a cell of each kind if the days up to 12 are all in ISO 8601 and the
// others all have the year last, as when a spreadsheet of another country has opened the file.
func halfConverted(cells []string) (converted, typed string) {
	for _, cell := range cells {
		s, ok := parseStamp(strings.TrimSpace(cell))
		switch a, b, c := s.fields[0], s.fields[1], s.fields[2]; {
		case isMissing(cell):
		case ok && s.count == 3 && a.digits == 4 && c.value <= 12:
			converted = cmp.Or(converted, cell)
		case ok && s.count == 3 && a.digits <= 2 && max(a.value, b.value) > 12:
			typed = cmp.Or(typed, cell)
		default:
			return "", ""
		}
	}
	return converted, typed
}
