package format

import (
	"fmt"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/table"
)

// frameRows reads a frame as a file is read. Columns are fetched on first use.
type frameRows struct {
	frame   *frame.Frame
	names   []string
	texts   [][]string
	numbers [][]float64
	row     int
	cell    []byte
	err     error
}

func newFrameRows(f *frame.Frame) *frameRows {
	names := f.Names()
	return &frameRows{frame: f, names: names, texts: make([][]string, len(names)), numbers: make([][]float64, len(names)), row: -1}
}

func (f *frameRows) Name() string    { return "frame" }
func (f *frameRows) Names() []string { return f.names }
func (f *frameRows) HasHeader() bool { return f.Named(len(f.names) - 1) }
func (f *frameRows) Notes() []string { return f.frame.Notes() }
func (f *frameRows) Err() error      { return f.err }

// Named is false for the names that frame.Read and gota make up.
func (f *frameRows) Named(column int) bool {
	return column >= 0 && f.names[column] != fmt.Sprint("column", column+1) && f.names[column] != fmt.Sprint("X", column)
}

// Numeric looks at the first values only, as a file's reader does.
func (f *frameRows) Numeric(column int) bool {
	cells, _ := f.frame.Head(1000).Strings(f.names[column]) // an error shows when the column is read
	balance := 0
	for _, cell := range cells {
		if v, ok := table.ParseNumber([]byte(cell), '.'); !ok {
			balance--
		} else if !math.IsNaN(v) {
			balance++
		}
	}
	return balance > 0
}

func (f *frameRows) Fraction() float64 { return float64(f.row) / float64(f.frame.Nrow()) }

func (f *frameRows) Next() bool {
	f.row++
	return f.err == nil && f.row < f.frame.Nrow()
}

func (f *frameRows) Cell(column int) []byte {
	if f.texts[column] == nil && f.err == nil {
		f.texts[column], f.err = f.frame.Strings(f.names[column])
	}
	if f.err != nil {
		return nil
	}
	f.cell = append(f.cell[:0], f.texts[column][f.row]...)
	return f.cell
}

func (f *frameRows) Float(column int) (v float64, err error) {
	if f.numbers[column] == nil {
		if f.numbers[column], err = f.frame.Floats(f.names[column]); err != nil {
			return 0, err
		}
	}
	return f.numbers[column][f.row], nil
}

func (f *frameRows) Errorf(column int, format string, args ...any) error {
	return fmt.Errorf("%s, column %q: %w", f.frame.Locate(f.row), f.names[column], fmt.Errorf(format, args...))
}
