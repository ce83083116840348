package frame

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/table"
)

// Select returns the frame with only the named columns, in that order.
func (f *Frame) Select(names ...string) (*Frame, error) {
	columns := make([]*column, len(names))
	for i, name := range names {
		var err error
		if columns[i], err = f.find(name); err != nil {
			return nil, err
		}
	}
	return f.withColumns(columns), nil
}

// Drop returns the frame without the named columns.
func (f *Frame) Drop(names ...string) (*Frame, error) {
	dropped, err := f.Select(names...)
	if err != nil {
		return nil, err
	}
	return f.withColumns(slices.DeleteFunc(slices.Clone(f.all()), func(c *column) bool { return slices.Contains(dropped.columns, c) })), nil
}

// With returns the frame with a column added, or put in place of the one that
// has exactly that name. It takes values as [New] does.
func (f *Frame) With(name string, values any) (*Frame, error) {
	out := f.withColumns(slices.Clone(f.all()))
	if err := out.addValues(name, values); err != nil {
		return nil, err
	}
	if old := slices.Index(f.Names(), name); old >= 0 {
		last := len(out.columns) - 1
		out.columns[old], out.columns = out.columns[last], out.columns[:last]
	}
	return out, nil
}

// Head returns the first n rows, or all if there are fewer. It shows them all, up to 1,000.
func (f *Frame) Head(n int) *Frame { return f.shownSpan(0, max(0, min(n, f.Nrow()))) }

// Tail is [Frame.Head] for the last rows.
func (f *Frame) Tail(n int) *Frame { return f.shownSpan(f.Nrow()-max(0, min(n, f.Nrow())), f.Nrow()) }

func (f *Frame) shownSpan(from, to int) *Frame {
	out := f.withRows(span(from, to))
	out.showsAll = true
	return out
}

// Filter returns the rows for which keep is true:
//
//	years, err := f.Floats("year")
//	recent := f.Filter(func(row int) bool { return years[row] >= 2000 })
func (f *Frame) Filter(keep func(row int) bool) *Frame {
	var rows []int
	for row := range f.Nrow() {
		if keep(row) {
			rows = append(rows, row)
		}
	}
	return f.withRows(rows)
}

// Where returns the rows in which a column equals value: a number, a string or a
// boolean. NaN finds the missing numbers.
//
//	f.Where("chromosome", 10)
func (f *Frame) Where(name string, value any) (*Frame, error) {
	c, err := f.find(name)
	if err != nil {
		return nil, err
	}
	want := fmt.Sprint(value)
	if c.kind == text {
		return f.Filter(func(row int) bool { return c.text(row) == want }), nil
	}
	if flag, ok := value.(bool); ok {
		want = fmt.Sprint(indicator(reflect.ValueOf(flag)))
	}
	number, failure := table.Convention{}.Numbers(table.Pack(1, func(int) string { return want }))
	if failure != nil {
		return nil, fmt.Errorf("%s: column %q holds numbers, and %q is not one", f.source(), c.name, want)
	}
	return f.Filter(func(row int) bool { return cmp.Compare(c.numbers[row], number[0]) == 0 }), nil
}

func (f *Frame) withColumns(columns []*column) *Frame {
	if len(f.all()) == 0 {
		return &Frame{columns: columns}
	}
	return &Frame{columns: columns, origin: f.origin, notes: f.notes, showsAll: f.showsAll}
}

func (f *Frame) withRows(rows []int) *Frame {
	out := f.withColumns(nil)
	for _, c := range f.all() {
		part := &column{name: c.name, aliases: c.aliases, kind: c.kind, dated: c.dated, former: c.former}
		if c.kind != text {
			part.numbers = pick(c.numbers, rows)
		} else if c.former.Len() == 0 {
			part.former = c.cells
		}
		if c.cells.Len() > 0 {
			part.cells = table.Pack(len(rows), func(i int) string { return c.cells.At(rows[i]) })
		}
		out.columns = append(out.columns, part)
	}
	if out.origin != nil {
		part := *out.origin
		part.lines = pick(part.lines, rows)
		out.origin = &part
	}
	return out
}

func pick[T any](values []T, rows []int) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}

// Stack returns the rows of frames with the same columns, one under another.
func Stack(frames ...*Frame) (*Frame, error) {
	out := &Frame{}
	for i, f := range frames {
		if !slices.Equal(f.Names(), frames[0].Names()) {
			return nil, fmt.Errorf("frame: frame %d has the columns %s, but frame 0 has %s", i, display.List(f.Names()), display.List(frames[0].Names()))
		}
		for j, c := range f.all() {
			if i == 0 {
				out.columns = append(out.columns, &column{name: c.name, kind: c.kind, dated: c.dated})
			}
			if whole := out.columns[j]; c.kind == text || c.kind == float && whole.kind == integer {
				whole.kind = c.kind
			}
		}
	}
	for j, whole := range out.columns {
		var texts []string
		for _, f := range frames {
			if c := f.columns[j]; whole.kind == text {
				texts = append(texts, c.texts()...)
			} else {
				whole.numbers = append(whole.numbers, c.numbers...)
			}
		}
		if whole.kind == text {
			whole.cells = table.Pack(len(texts), func(row int) string { return texts[row] })
		}
	}
	return out, nil
}
