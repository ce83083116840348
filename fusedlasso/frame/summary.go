package frame

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/internal/display"
)

// statistics take at least one value, and may reorder them.
var statistics = map[string]func(values []float64) float64{
	"count": func(values []float64) float64 { return float64(len(values)) },
	"sum":   floats.Sum,
	"mean":  func(values []float64) float64 { return stat.Mean(values, nil) },
	"sd":    func(values []float64) float64 { return stat.StdDev(values, nil) },
	"min":   floats.Min,
	"max":   floats.Max,
	"median": func(values []float64) float64 {
		slices.Sort(values)
		return values[(len(values)-1)/2]/2 + values[len(values)/2]/2
	},
}

// summarize applies a statistic to values, which it takes over, without the missing ones.
func summarize(statistic string, values []float64) float64 {
	if values = slices.DeleteFunc(values, math.IsNaN); len(values) == 0 && statistic != "count" {
		return math.NaN()
	}
	return statistics[statistic](values)
}

// GroupBy returns a frame for each distinct value of the named columns, in the
// order in which the values first come. [Stack] joins frames again.
func (f *Frame) GroupBy(names ...string) ([]*Frame, error) {
	_, parts, err := f.partition(names)
	if err != nil {
		return nil, err
	}
	frames := make([]*Frame, len(parts))
	for i, rows := range parts {
		frames[i] = f.withRows(rows)
	}
	return frames, nil
}

// Aggregate returns a row for each distinct value of the columns named by, with a
// statistic of every other column of numbers: "count", "sum", "mean", "median",
// "sd", "min" or "max". Missing values are left out.
//
//	f.Aggregate("mean", "chromosome")
func (f *Frame) Aggregate(statistic string, by ...string) (*Frame, error) {
	if statistics[statistic] == nil {
		return nil, fmt.Errorf("frame: there is no statistic %q: choose one of %s", statistic, display.List(slices.Sorted(maps.Keys(statistics))))
	}
	keys, parts, err := f.partition(by)
	if err != nil {
		return nil, err
	}
	firsts := make([]int, len(parts))
	for i, rows := range parts {
		firsts[i] = rows[0]
	}
	out := keys.withRows(firsts)
	for _, c := range f.all() {
		if slices.Contains(keys.columns, c) || c.holds() != Numbers {
			continue
		}
		numbers, err := f.floats(c)
		if err != nil {
			return nil, err
		}
		summary := &column{name: c.name, numbers: make([]float64, len(parts))}
		if statistic == "count" {
			summary.kind = integer
		}
		for i, rows := range parts {
			summary.numbers[i] = summarize(statistic, pick(numbers, rows))
		}
		out.columns = append(out.columns, summary)
	}
	if len(out.columns) == len(by) {
		return nil, errors.New("frame: there is no other column of numbers to aggregate")
	}
	return out, nil
}

// partition returns the named columns, and the rows that share each of their values.
func (f *Frame) partition(names []string) (keys *Frame, parts [][]int, err error) {
	if keys, err = f.Select(names...); err != nil {
		return nil, nil, err
	}
	partOf := map[string]int{}
	var key []byte
	for row := range f.Nrow() {
		key = key[:0]
		for _, c := range keys.columns {
			key = append(c.appendKey(key, row), ',')
		}
		part, known := partOf[string(key)]
		if !known {
			part, partOf[string(key)], parts = len(parts), len(parts), append(parts, nil)
		}
		parts[part] = append(parts[part], row)
	}
	return keys, parts, nil
}

// appendKey appends what equal values share, however they were written.
func (c *column) appendKey(key []byte, row int) []byte {
	switch {
	case c.kind == text:
		return strconv.AppendQuote(key, c.cells.At(row))
	case c.numbers[row] == 0: // or -0
		return append(key, '0')
	}
	return strconv.AppendFloat(key, c.numbers[row], 'b', -1, 64)
}

// Describe returns a row for each column: its name "column", its "kind", how many
// values are "missing" and how many "distinct", and for numbers their "mean",
// "sd", "min", "median" and "max". Its notes name any cell that is not of its column's kind.
func (f *Frame) Describe() *Frame {
	var names, kinds, notes []string
	var missing, distinct []int
	order := []string{"mean", "sd", "min", "median", "max"}
	summaries := make([][]float64, len(order))
	for _, c := range f.all() {
		kind, gaps, seen := c.holds(), 0, map[string]bool{}
		for row := range c.len() {
			if c.isMissing(row) {
				gaps++
			} else {
				seen[string(c.appendKey(nil, row))] = true
			}
		}
		names, kinds, missing, distinct = append(names, c.name), append(kinds, string(kind)), append(missing, gaps), append(distinct, len(seen))
		var numbers []float64
		var err error
		switch kind {
		case Numbers:
			numbers, err = f.floats(c)
		case Dates:
			_, err = f.times(c)
		}
		if err != nil {
			notes = append(notes, err.Error())
		}
		for i, statistic := range order {
			summaries[i] = append(summaries[i], summarize(statistic, slices.Clone(numbers)))
		}
	}
	out, _ := New("column", names, "kind", kinds, "missing", missing, "distinct", distinct) // slices of one length
	for i, statistic := range order {
		out.columns = append(out.columns, &column{name: statistic, numbers: summaries[i]})
	}
	out.notes, out.showsAll = notes, true
	return out
}
