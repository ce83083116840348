package frame

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/fusepath/fusepath/internal/table"
)

// A Kind is what a column holds.
type Kind string

// The kinds of column.
const (
	Numbers Kind = "numbers" // for [Frame.Floats]
	Dates   Kind = "dates"   // or times of day, for [Frame.Times]
	Text    Kind = "text"
)

// Kind returns what most of a column's values are. So a column of numbers with a
// typo in it still holds Numbers, and [Frame.Floats] will point at the typo.
func (f *Frame) Kind(name string) (Kind, error) {
	c, err := f.find(name)
	if err != nil {
		return "", err
	}
	return c.holds(), nil
}

func (c *column) holds() Kind {
	switch {
	case c.kind != text:
		return Numbers
	case c.dated:
		return Dates
	}
	numbers, dates, texts := table.Census(c.cells)
	switch {
	case numbers > 0 && numbers > dates && numbers >= texts:
		return Numbers
	case dates > 0 && dates >= texts:
		return Dates
	}
	return Text
}

// Times returns a column of dates or times, with the zero time for missing ones.
// It takes 2024-01-31 17:30, 31/01/2024, 31 Jan 2024, Jan 2024, 01.2024, 2024Q1,
// 2024-W05 and their like, each as its first moment. A time without a zone is in
// UTC, and one without a date on 1 January 1970. Years of two digits are placed in
// the shortest span that holds them all, starting between 1950 and 2049.
//
// Day and month are in the one order that fits the whole column. If two do, the
// error names both, and [ReadOptions] DateOrder settles it.
func (f *Frame) Times(name string) ([]time.Time, error) {
	c, err := f.find(name)
	if err != nil {
		return nil, err
	}
	return f.times(c)
}

func (f *Frame) times(c *column) ([]time.Time, error) {
	cells := c.cells
	if cells.Len() == 0 {
		cells = table.Pack(c.len(), c.text)
	}
	times, failure := f.convention().Dates(cells, c.former)
	return times, f.cellError(c, failure)
}

// floats returns a column's numbers, which the caller must not change.
func (f *Frame) floats(c *column) ([]float64, error) {
	if c.kind != text {
		return c.numbers, nil
	}
	if c.dated {
		return nil, fmt.Errorf("%s: column %q holds dates, not numbers", f.source(), c.name)
	}
	numbers, failure := f.convention().Numbers(c.cells)
	return numbers, f.cellError(c, failure)
}

func (f *Frame) convention() table.Convention {
	if f.origin == nil {
		return table.Convention{}
	}
	return f.origin.convention
}

func (f *Frame) cellError(c *column, failure *table.CellError) error {
	if failure == nil {
		return nil
	}
	return fmt.Errorf("%s, column %q: %w", f.Locate(failure.Row), c.name, failure.Err)
}

func (c *column) isMissing(row int) bool {
	if c.kind != text {
		return math.IsNaN(c.numbers[row])
	}
	return table.IsMissing([]byte(strings.TrimSpace(c.cells.At(row))))
}
