package frame

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fusepath/fusepath/internal/table"
)

type kind uint8

const (
	float   kind = iota
	integer      // with no missing value, and exact as a float64
	text
)

// maxExact is the size up to which a float64 holds every whole number.
const maxExact = 1 << 53

type column struct {
	name    string
	kind    kind
	numbers []float64 // unless kind is text
	cells   cells     // if kind is text, or the column is from a file
	// refusal is why a file's cell in refusedRow is not a number, in the words of
	// the reader, which knows about decimal marks.
	refusal    error
	refusedRow int
}

// cells packs a column's text into one string.
type cells struct {
	joined string
	ends   []int
}

func packCells(n int, cell func(row int) string) cells {
	var joined strings.Builder
	ends := make([]int, n)
	for row := range ends {
		joined.WriteString(cell(row))
		ends[row] = joined.Len()
	}
	return cells{joined.String(), ends}
}

func (c cells) at(row int) string {
	if row == 0 {
		return c.joined[:c.ends[0]]
	}
	return c.joined[c.ends[row-1]:c.ends[row]]
}

func newColumn(name string, values any) (*column, error) {
	if numbers, ok := values.([]float64); ok { // the usual case, without reflection
		return &column{name: name, numbers: slices.Clone(numbers)}, nil
	}
	v := reflect.ValueOf(values)
	if v.Kind() == reflect.Slice || v.Kind() == reflect.Array {
		if c := columnOf(name, v.Len(), v.Type().Elem(), v.Index); c != nil {
			return c, nil
		}
	}
	return nil, fmt.Errorf("frame: column %q is a %T, not a slice of numbers, strings, booleans or times", name, values)
}

// columnOf copies n values of one type, or returns nil if no column can hold them.
func columnOf(name string, n int, of reflect.Type, at func(row int) reflect.Value) *column {
	c := &column{name: name}
	var number func(reflect.Value) float64
	switch zero := reflect.Zero(of); {
	case zero.CanFloat():
		number = reflect.Value.Float
	case zero.CanInt():
		c.kind, number = integer, func(v reflect.Value) float64 { return float64(v.Int()) }
	case zero.CanUint():
		c.kind, number = integer, func(v reflect.Value) float64 { return float64(v.Uint()) }
	case of.Kind() == reflect.Bool:
		c.kind, number = integer, indicator
	case of.Kind() == reflect.String:
		c.kind, c.cells = text, packCells(n, func(row int) string { return at(row).String() })
		return c
	case of == reflect.TypeFor[time.Time]():
		c.kind, c.cells = text, packCells(n, func(row int) string { return dateText(at(row).Interface().(time.Time)) })
		return c
	default:
		return nil
	}
	c.numbers = make([]float64, n)
	for row := range c.numbers {
		c.numbers[row] = number(at(row))
		if c.kind == integer && math.Abs(c.numbers[row]) >= maxExact { // an identifier, whose last digits matter
			return &column{name: name, kind: text, cells: packCells(n, func(row int) string { return fmt.Sprintf("%d", at(row).Interface()) })}
		}
	}
	return c
}

// dateText writes a time in full, or only its day if it is midnight in UTC. The zero time is missing.
func dateText(t time.Time) string {
	if t.IsZero() {
		return "NA"
	}
	return strings.TrimSuffix(t.Format(time.RFC3339Nano), "T00:00:00Z")
}

func indicator(v reflect.Value) float64 {
	if v.Bool() {
		return 1
	}
	return 0
}

func (c *column) len() int { return max(len(c.numbers), len(c.cells.ends)) }

func (c *column) text(row int) string {
	switch {
	case c.cells.ends != nil:
		return c.cells.at(row)
	case c.kind == integer:
		return strconv.FormatInt(int64(c.numbers[row]), 10)
	}
	return string(table.AppendFloat(nil, c.numbers[row]))
}

func (c *column) texts() []string {
	texts := make([]string, c.len())
	for row := range texts {
		texts[row] = c.text(row)
	}
	return texts
}

// parse reads a text column as numbers.
func (f *Frame) parse(c *column) ([]float64, error) {
	mark := byte('.')
	if f.origin != nil {
		mark = f.origin.decimal
	}
	numbers := make([]float64, c.len())
	for row := range numbers {
		if c.refusal != nil && row == c.refusedRow {
			return nil, c.refusal
		}
		cell := []byte(strings.TrimSpace(c.cells.at(row)))
		var ok bool
		if numbers[row], ok = table.ParseNumber(cell, mark); !ok || f.origin == nil && isAmbiguous(cell) {
			return nil, fmt.Errorf("%s, column %q: %s is not a number", f.Locate(row), c.name, table.Quote(cell))
		}
	}
	return numbers, nil
}

// isAmbiguous recognises 1,234, whose comma nothing in memory explains.
func isAmbiguous(cell []byte) bool {
	_, ok := table.ParseNumber(cell, ',')
	return ok && strings.Contains(string(cell), ",")
}
