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
	integer      // exact as a float64, or missing
	text
)

type column struct {
	name    string
	aliases []string // its names in other rows of a file's heading
	kind    kind
	numbers []float64   // unless kind is text
	cells   table.Cells // if kind is text, or the column is from a file
	dated   bool        // its text is dates, though it could pass for numbers
	// former is the text that this is a subset of, which may tell day from month where the subset cannot.
	former table.Cells
}

// wholeIfExact makes a column of whole numbers one of integers.
func (c *column) wholeIfExact() {
	if !slices.ContainsFunc(c.numbers, func(v float64) bool { return math.Abs(v-math.Trunc(v)) > 0 || math.Abs(v) >= table.MaxExact }) {
		c.kind = integer
	}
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
		c.kind, c.cells = text, table.Pack(n, func(row int) string { return at(row).String() })
		return c
	case of == reflect.TypeFor[time.Time]():
		c.kind, c.cells = text, table.Pack(n, func(row int) string { return dateText(at(row).Interface().(time.Time)) })
		return c
	default:
		return nil
	}
	c.numbers = make([]float64, n)
	for row := range c.numbers {
		c.numbers[row] = number(at(row))
		if c.kind == integer && math.Abs(c.numbers[row]) >= table.MaxExact { // an identifier, whose last digits matter
			return &column{name: name, kind: text, cells: table.Pack(n, func(row int) string { return fmt.Sprintf("%d", at(row).Interface()) })}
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

func (c *column) len() int { return max(len(c.numbers), c.cells.Len()) }

func (c *column) text(row int) string {
	switch {
	case c.cells.Len() > 0:
		return c.cells.At(row)
	case c.kind == integer && !math.IsNaN(c.numbers[row]):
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
