package table

import "time"

// An order is one way to read the numbers of a stamp.
type order uint8

const (
	dayFirst order = iota
	monthFirst
	yearFirst
	yearSpan // 2019/20, which counts from its first year
	orders
)

// longestSpan is the most years between the ends of a span such as 1990-2000.
const longestSpan = 10

var orderNames = [orders]string{"dmy", "mdy", "ymd"}

// A grain is the length of time that a stamp stands for.
type grain string

const (
	timeOfDay grain = "time of day"
	day       grain = "day"
	week      grain = "week"
	month     grain = "month"
	quarter   grain = "quarter"
	halfYear  grain = "half-year"
	year      grain = "year"
)

// goesWith is false for the years, quarters and months of one series, which
// statistics offices list in one column. A month among days has only lost its day.
func (g grain) goesWith(other grain) bool {
	return other == "" || g == other || g == day && other == month || g == month && other == day
}

// A date is a stamp read in one order. Its year may still lack the century.
type date struct {
	year       field
	month, day int // for a week, day counts from the Monday of week 1
	grain      grain
}

// in reads the stamp in an order. One that leaves no doubt, such as 2024-01-31
// or 3 May 2024, reads the same in all.
func (s *stamp) in(o order) (d date, ok bool) {
	a, b, c := s.fields[0], s.fields[1], s.fields[2]
	switch {
	case s.count == 0:
		return date{field{1970, 4}, 1, 1, timeOfDay}, s.month == 0 && s.period == 0
	case s.period != 0:
		d, ok = s.inPeriod()
	case s.month != 0 && s.count == 1:
		d, ok = date{a, s.month, 1, month}, true
	case s.month != 0 && s.count == 2:
		if a.digits == 4 || o == yearFirst && b.digits != 4 {
			a, b = b, a
		}
		d, ok = date{b, s.month, a.value, day}, a.digits <= 2
	case s.month == 0 && s.count == 1 && s.isFiscal:
		d, ok = date{a, 1, 1, year}, true
	case s.month != 0, s.count == 1:
	case s.count == 2 && o == yearSpan:
		d, ok = date{a, 1, 1, year}, a.digits == 4 && (b == field{(a.value + 1) % 100, 2} || b.digits == 4 && b.value > a.value && b.value <= a.value+longestSpan)
	case s.count == 2:
		if a.digits != 4 {
			a, b = b, a
		}
		d, ok = date{a, b.value, 1, month}, a.digits == 4 && a.value >= 1000 && b.digits <= 2
	case a.digits == 4, o == yearFirst:
		d, ok = date{a, b.value, c.value, day}, b.digits <= 2 && c.digits <= 2
	case o == dayFirst:
		d, ok = date{c, b.value, a.value, day}, b.digits <= 2
	case o == monthFirst:
		d, ok = date{c, a.value, b.value, day}, b.digits <= 2
	}
	return d, ok && d.exists() && (!s.hasClock || d.grain == day && s.clock <= 24*time.Hour)
}

func (s *stamp) inPeriod() (date, bool) {
	y, ok := s.fields[0], s.month == 0 && s.index > 0
	switch {
	case s.period == 'M' && s.count == 2: // 2024年1月31日
		return date{y, s.index, s.fields[1].value, day}, ok
	case s.count != 1, s.period != 'Q' && y.digits != 4:
		return date{}, false
	case s.period == 'Q':
		return date{y, 3*s.index - 2, 1, quarter}, ok
	case s.period == 'H':
		return date{y, 6*s.index - 5, 1, halfYear}, ok
	case s.period == 'W':
		return date{y, 1, 7*s.index - 6, week}, ok && s.index <= 53
	}
	return date{y, s.index, 1, month}, ok
}

func (d date) exists() bool {
	if d.year.digits != 2 && d.year.digits != 4 || d.month < 1 || d.month > 12 || d.day < 1 {
		return false
	}
	return d.day <= 28 || d.grain == week || d.start(2000).Day() == d.day
}

// start returns the date's first moment. A year of two digits is the first such from the year from.
func (d date) start(from int) time.Time {
	y := d.year.value
	if d.year.digits == 2 {
		y = from + (y-from%100+100)%100
	}
	if d.grain == week { // by ISO 8601, week 1 has 4 January
		d.day += 3 - (int(time.Date(y, 1, 4, 0, 0, 0, 0, time.UTC).Weekday())+6)%7
	}
	return time.Date(y, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
}

// IsDate reports whether a cell is a date or a time of day in some order.
func IsDate(cell string) bool {
	s, ok := parseStamp(cell)
	if _, isNumber := parseDecimal(cell, '.'); !ok || isNumber {
		return false
	}
	for o := range orders {
		if _, ok := s.in(o); ok {
			return true
		}
	}
	return false
}
