// Package frame holds named columns: the data that go into a fit and the
// results that come out.
//
// [From] takes a gota DataFrame as it is, at full precision, and plain slices
// too; [Read] takes files. A frame goes back into gota in one call,
//
//	df := dataframe.LoadStructs(f.Structs())
//
// and out to CSV with [Frame.Save]. It shows itself as a table in a notebook, and
// [Frame.Describe], [Frame.Sort] and [Frame.Aggregate] give a first look at it.
package frame

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fusepath/fusepath/internal/display"
)

// A Frame is a table of named columns of equal length. It is immutable and safe
// for concurrent use. Rows count from 0, and a missing number is NaN.
//
// A name finds the column that has it exactly, or else the only one that has it
// in another letter case, or in another row of a heading of several.
type Frame struct {
	columns  []*column
	origin   *origin // nil unless it was read from a file
	notes    []string
	showsAll bool // of its rows, since the caller has asked for just these
}

// New makes a frame from pairs of a name and a slice of numbers, strings,
// booleans (as 0 and 1) or time.Time (as text), which it copies:
//
//	frame.New("year", years, "flow", flows)
func New(namesAndValues ...any) (*Frame, error) {
	if len(namesAndValues)%2 != 0 {
		return nil, errors.New("frame: New takes pairs of a name and a slice")
	}
	f := &Frame{}
	for pair := range slices.Chunk(namesAndValues, 2) {
		name, ok := pair[0].(string)
		if !ok {
			return nil, fmt.Errorf("frame: New takes pairs of a name and a slice, and a %T is not a name", pair[0])
		}
		if err := f.addValues(name, pair[1]); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *Frame) addValues(name string, values any) error {
	c, err := newColumn(name, values)
	if err != nil {
		return err
	}
	if len(f.columns) > 0 && c.len() != f.Nrow() {
		return fmt.Errorf("frame: column %q has %s, but column %q has %d", name, display.Count(c.len(), "row"), f.columns[0].name, f.Nrow())
	}
	f.columns = append(f.columns, c)
	return nil
}

// all lets a nil frame act as an empty one.
func (f *Frame) all() []*column {
	if f == nil {
		return nil
	}
	return f.columns
}

// Names returns the names of the columns, in order.
func (f *Frame) Names() []string {
	names := make([]string, len(f.all()))
	for i, c := range f.all() {
		names[i] = c.name
	}
	return names
}

// Nrow returns the number of rows.
func (f *Frame) Nrow() int {
	if len(f.all()) == 0 {
		return 0
	}
	return f.columns[0].len()
}

// Notes returns the guesses made in reading a file that the user should know
// of, such as a title line passed over or a code page assumed.
func (f *Frame) Notes() []string {
	if f == nil {
		return nil
	}
	return slices.Clone(f.notes)
}

// Floats returns a copy of a column as numbers, with NaN for missing values.
// Any other text in it is an error that names its row.
func (f *Frame) Floats(name string) ([]float64, error) {
	c, err := f.find(name)
	if err != nil {
		return nil, err
	}
	numbers, err := f.floats(c)
	return slices.Clone(numbers), err
}

// Strings returns a copy of a column as text. Numbers keep their full
// precision, and those from a file are as written there.
func (f *Frame) Strings(name string) ([]string, error) {
	c, err := f.find(name)
	if err != nil {
		return nil, err
	}
	return c.texts(), nil
}

// Locate describes a row for a message: by its file and line, if it has them.
func (f *Frame) Locate(row int) string {
	if f == nil || f.origin == nil || row < 0 || row >= f.Nrow() {
		return fmt.Sprintf("row %d (counting from 0)", row)
	}
	return fmt.Sprintf("%s %d", f.origin.prefix, f.origin.lines[row])
}

func (f *Frame) find(name string) (*column, error) {
	isLike := func(other string) bool { return strings.EqualFold(norm.NFC.String(other), norm.NFC.String(name)) }
	matches := f.matching(func(c *column) bool { return c.name == name })
	if len(matches) == 0 {
		matches = f.matching(func(c *column) bool { return isLike(c.name) })
	}
	if len(matches) == 0 {
		if matches = f.matching(func(c *column) bool { return slices.ContainsFunc(c.aliases, isLike) }); len(matches) > 1 {
			return nil, fmt.Errorf("%s: %q heads %d columns: choose one of %s", f.source(), name, len(matches), display.List((&Frame{columns: matches}).Names()))
		}
	}
	switch {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return nil, fmt.Errorf("%s: %d columns are called %q: rename all but one", f.source(), len(matches), name)
	case len(f.all()) == 0:
		return nil, fmt.Errorf("%s: there is no column %q: the frame is empty", f.source(), name)
	}
	return nil, fmt.Errorf("%s: there is no column %q: the columns are %s%s%s", f.source(), name, display.List(f.Names()), f.hint(name), f.whyUnnamed())
}

// whyUnnamed gives the first note on a file that has yielded no names, as its header may have been
// taken for a title, or stand on another sheet.
func (f *Frame) whyUnnamed() string {
	if names := f.Names(); len(f.notes) == 0 || names[len(names)-1] != fmt.Sprint("column", len(names)) {
		return ""
	}
	return "; " + strings.TrimPrefix(f.notes[0], f.source()+": ")
}

// hint gives the likeliest meaning of a wrong name if the list, which shows only
// its first columns, has left that out.
func (f *Frame) hint(name string) string {
	likeness := func(other string) int {
		a, b, shared := strings.ToLower(name), strings.ToLower(other), 0
		for i := 2; i <= len(a); i++ {
			if strings.Contains(b, a[i-2:i]) {
				shared++
			}
		}
		return 4*shared - max(len(a), len(b)) // positive if a fair part of their letter pairs agree
	}
	nearest := slices.MaxFunc(f.Names(), func(a, b string) int { return likeness(a) - likeness(b) })
	if quoted := display.List([]string{nearest}); likeness(nearest) > 0 && !strings.Contains(display.List(f.Names()), quoted) {
		return ", among them " + quoted
	}
	return ""
}

func (f *Frame) matching(match func(*column) bool) []*column {
	var matches []*column
	for _, c := range f.all() {
		if match(c) {
			matches = append(matches, c)
		}
	}
	return matches
}

func (f *Frame) source() string {
	if f == nil || f.origin == nil {
		return "frame"
	}
	return f.origin.name
}
