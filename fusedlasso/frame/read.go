package frame

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/table"
)

// ReadOptions settle what cannot be told from a file. The zero value detects
// everything.
type ReadOptions struct {
	Delimiter string // "tab", "comma", "semicolon", "space" or one character
	Decimal   string // "point" or "comma"
	Encoding  string // such as "windows-1250"
	Sheet     string // of an xlsx workbook
	Header    string // "yes" or "no"
	Skip      int    // lines to ignore at the top
	DateOrder string // "dmy", "mdy" or "ymd", for dates such as 01/02/2024
}

// An origin ties rows to the file that they came from.
type origin struct {
	name    string
	prefix  string // of a place in it: "data.csv: line"
	lines   []int
	decimal byte
}

// Read reads a table from a file, or from standard input if path is "-". It
// takes CSV, TSV, space-separated text and xlsx, gzipped or not, and detects the
// encoding, the delimiter, the decimal mark and the header. Columns without a
// header are called column1, column2 and so on.
func Read(path string, options ...ReadOptions) (*Frame, error) {
	return read(options, func(o table.Options) (*table.Reader, error) { return table.Open(path, o) })
}

// Parse is [Read] for a stream, which messages call name.
func Parse(in io.Reader, name string, options ...ReadOptions) (*Frame, error) {
	return read(options, func(o table.Options) (*table.Reader, error) { return table.NewReader(in, name, o) })
}

func read(options []ReadOptions, open func(table.Options) (*table.Reader, error)) (*Frame, error) {
	if len(options) > 1 {
		return nil, errors.New("frame: give one ReadOptions value, not several")
	}
	r, err := open(table.Options(append(slices.Clone(options), ReadOptions{})[0]))
	if err != nil {
		return nil, err
	}
	return collect(r)
}

func collect(r *table.Reader) (*Frame, error) {
	defer r.Close()
	builders := make([]builder, len(r.Names()))
	for i, name := range r.Names() {
		builders[i].column = &column{name: name, kind: integer}
	}
	f := &Frame{origin: &origin{name: r.Name(), prefix: r.Name() + ": " + r.Unit()}}
	for r.Next() {
		if err := interruptedAt(len(f.origin.lines)); err != nil {
			return nil, err
		}
		f.origin.lines = append(grown(f.origin.lines), r.Line())
		for i := range builders {
			builders[i].add(r, i)
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	for i := range builders {
		builders[i].cells.joined = builders[i].joined.String()
		f.columns = append(f.columns, builders[i].column)
	}
	f.origin.decimal, f.notes = r.Decimal(), r.Notes()
	return f, nil
}

// interruptedAt looks now and then, in a long table, for Ctrl-C or a stop button.
func interruptedAt(row int) error {
	if (row+1)%4096 != 0 {
		return nil
	}
	return interrupt.Context().Err()
}

// A builder narrows a column's kind as cells arrive. It keeps them all as text,
// since the last one may show that they were names.
type builder struct {
	*column
	joined strings.Builder
}

func (b *builder) add(r *table.Reader, index int) {
	cell := r.Cell(index)
	b.joined.Grow(len(cell))
	b.joined.Write(cell)
	b.cells.ends = append(grown(b.cells.ends), b.joined.Len())
	if b.refusal != nil {
		return
	}
	value, err := r.Float(index)
	switch {
	case err != nil:
		b.kind, b.numbers, b.refusal, b.refusedRow = text, nil, err, len(b.cells.ends)-1
	case b.kind == text, isIdentifier(cell, value):
		b.kind, b.numbers = text, nil
	default:
		if b.kind == integer && (value != math.Trunc(value) || math.Abs(value) >= maxExact) {
			b.kind = float
		}
		b.numbers = append(grown(b.numbers), value)
	}
}

// isIdentifier recognises digits that a number would lose: 007, or too many.
func isIdentifier(cell []byte, value float64) bool {
	return (len(cell) > 1 && cell[0] == '0' || value >= maxExact) && !strings.ContainsFunc(string(cell), isNotDigit)
}

func isNotDigit(r rune) bool { return r < '0' || r > '9' }

// grown doubles a full slice, where append would copy a long one many times more.
func grown[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+1), s...)
}
