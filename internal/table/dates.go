package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fusepath/fusepath/internal/option"
)

// A survey is what all the cells of a column say about its order.
type survey struct {
	fits      [orders]bool
	ruledOut  [orders]int // by which row
	differ    int         // the first row that two orders read differently, or -1
	shortYear [orders][100]bool
}

// Dates reads a column of dates or times, in the one order that fits all of its
// cells. A missing one is the zero time, and one without a zone is in UTC. If
// several orders fit, the column's former cells, of which these are a part, may tell.
func (c Convention) Dates(cells, former Cells) ([]time.Time, *CellError) {
	times, failure := c.datesBy(cells, cells)
	if failure != nil && former.Len() > cells.Len() {
		if times, other := c.datesBy(cells, former); other == nil {
			return times, nil
		}
	}
	return times, failure
}

func (c Convention) datesBy(cells, evidence Cells) ([]time.Time, *CellError) {
	s, failure := c.survey(evidence)
	if failure != nil {
		return nil, failure
	}
	var fitting []order
	for o := range orders {
		if s.fits[o] {
			fitting = append(fitting, o)
		}
	}
	// 2010-11 is a month, unless a cell such as 2012-13 shows otherwise.
	if len(fitting) > 1 && s.fits[yearSpan] {
		fitting = fitting[:len(fitting)-1]
	}
	// 31/01/23 could be in 2031, but not if that spreads the dates over more years.
	if len(fitting) > 1 && s.fits[yearFirst] && s.years(yearFirst) >= s.years(fitting[0]) {
		fitting = fitting[:len(fitting)-1]
	}
	if len(fitting) > 1 && s.differ >= 0 {
		if failure := c.doubt(s, evidence, fitting); failure != nil {
			return nil, failure
		}
	}
	if row := yearlessDay(evidence); row >= 0 {
		return nil, &CellError{row, fmt.Errorf("%s may be a day without its year, or a month of a year of two digits: write the years in full", quote(evidence.At(row)))}
	}
	return s.read(cells, fitting[0]), nil
}

// yearlessDay returns the first row of a column such as 30-Jan, 31-Jan, 01-Feb, or
// -1. In a series of months such as Jan-23, it is the month that moves from row to row.
func yearlessDay(cells Cells) int {
	first, sameMonth, otherMonth := -1, 0, 0
	var last stamp
	for row := range cells.Len() {
		s, ok := parseStamp(strings.TrimSpace(cells.At(row)))
		switch number := s.fields[0]; {
		case !ok:
			continue
		case s.month == 0 || s.count != 1 || number.value < 1 || number.value > 31:
			return -1
		case first < 0:
			first = row
		case s.month != last.month:
			otherMonth++
		case number != last.fields[0]:
			sameMonth++
		}
		last = s
	}
	if otherMonth == 0 || sameMonth <= otherMonth {
		return -1
	}
	return first
}

func (c Convention) survey(cells Cells) (*survey, *CellError) {
	s := &survey{differ: -1}
	for o := range orders {
		s.fits[o] = c.dateOrder == "" || c.dateOrder == orderNames[o] || o == yearSpan
		s.ruledOut[o] = -1
	}
	var grains [orders]grain
	for row := range cells.Len() {
		cell := strings.TrimSpace(cells.At(row))
		if isMissing(cell) {
			continue
		}
		stamp, isStamp := parseStamp(cell)
		var first date
		for o := range orders {
			if !s.fits[o] {
				continue
			}
			d, ok := stamp.in(o)
			if !isStamp || !ok || !d.grain.goesWith(grains[o]) {
				s.fits[o], s.ruledOut[o] = false, row
				continue
			}
			if grains[o] = d.grain; d.year.digits == 2 {
				s.shortYear[o][d.year.value] = true
			}
			if first.grain == "" {
				first = d
			} else if d != first && s.differ < 0 {
				s.differ = row
			}
		}
		if first.grain == "" {
			return nil, &CellError{row, MisfitError{c.misfit(s, cells, row, grains)}}
		}
	}
	return s, nil
}

// A MisfitError is about a cell that is no date, or not of the kind of those above it.
type MisfitError struct{ error }

func (e MisfitError) Unwrap() error { return e.error }

// misfit says why a cell fits no order that those above it have left.
func (c Convention) misfit(s *survey, cells Cells, row int, grains [orders]grain) error {
	cell := strings.TrimSpace(cells.At(row))
	stamp, isStamp := parseStamp(cell)
	for o := range orders {
		switch d, ok := stamp.in(o); {
		case !isStamp || !ok:
		case s.ruledOut[o] == row:
			return fmt.Errorf("%s is a %s, but the dates above it are each a %s: keep the rows of one kind", quote(cell), d.grain, grains[o])
		case s.ruledOut[o] < 0:
			return option.Errorf("%s is not a date with %v", quote(cell), dateOrderOption.To(c.dateOrder))
		default:
			return fmt.Errorf("%s and %s above it have their day, month and year in different orders: write them all one way", quote(cell), quote(cells.At(s.ruledOut[o])))
		}
	}
	return fmt.Errorf("%s is not a date such as 2024-01-31, 31 Jan 2024, 2024Q1 or 2024-01-31 17:30", quote(cell))
}

// doubt names two readings that both fit every cell, unless they agree.
func (c Convention) doubt(s *survey, cells Cells, fitting []order) *CellError {
	one := s.read(cells, fitting[0])
	for _, rival := range fitting[1:] {
		for row, other := range s.read(cells, rival) {
			if other.Equal(one[row]) {
				continue
			}
			const inWords = "2 January 2006"
			parts := map[bool]string{false: "month", true: "year"}[rival == yearFirst]
			doubt := fmt.Sprintf("the day and the %s cannot be told apart: %s may be %s or %s", parts, quote(cells.At(row)), one[row].Format(inWords), other.Format(inWords))
			if !c.isFile {
				return &CellError{row, errors.New(doubt + ": write the dates as 2024-01-31, or give them as time.Time")}
			}
			return &CellError{row, option.Errorf("%s: set %v or %v", doubt, dateOrderOption.To(orderNames[fitting[0]]), dateOrderOption.To(orderNames[rival]))}
		}
	}
	return nil
}

// century places years of two digits in the shortest span that holds them all,
// which starts between 1950 and 2049. It returns that start, and the span's length.
func (s *survey) century(o order) (from, years int) {
	seen := s.shortYear[o][:]
	from, years = 2000, 101
	for start := 1950; start < 2050; start++ {
		length := 100
		for length > 0 && !seen[(start+length-1)%100] {
			length--
		}
		if length < years {
			from, years = start, length
		}
	}
	return from, years
}

func (s *survey) years(o order) int {
	_, years := s.century(o)
	return years
}

func (s *survey) read(cells Cells, o order) []time.Time {
	from, _ := s.century(o)
	times, hasDays := make([]time.Time, cells.Len()), false
	for row := range times {
		stamp, isStamp := parseStamp(strings.TrimSpace(cells.At(row)))
		if d, ok := stamp.in(o); ok && isStamp {
			times[row], hasDays = d.start(from).Add(stamp.clock-stamp.offset), d.grain != timeOfDay
		}
	}
	if !hasDays {
		return pastMidnight(times)
	}
	return times
}

// pastMidnight counts on into the next day where a log of times of day runs
// 23:59, 00:00: every step is then forward, by less than half a day.
func pastMidnight(times []time.Time) []time.Time {
	const wholeDay = 24 * time.Hour
	running := slices.Clone(times)
	var last, lastRunning time.Time
	for row, t := range times {
		if t.IsZero() {
			continue
		}
		if !last.IsZero() {
			step := t.Sub(last)
			if step < 0 {
				step += wholeDay
			}
			if step < 0 || step >= wholeDay/2 {
				return times
			}
			running[row] = lastRunning.Add(step)
		}
		last, lastRunning = t, running[row]
	}
	return running
}
