package table

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
)

// formulaStarts are the characters with which a spreadsheet starts a formula.
const formulaStarts = "=+-@\t\r"

// Defuse puts an apostrophe before text that a spreadsheet would run as a
// formula. Numbers and a lone sign stay as they are. A Reader takes it off again.
func Defuse(text string) string {
	bare := strings.TrimLeft(text, "' ")
	if len(bare) < 2 || strings.IndexByte(formulaStarts, bare[0]) < 0 {
		return text
	}
	if _, isNumber := parseDecimal([]byte(text), '.'); isNumber {
		return text
	}
	return "'" + text
}

func undefuse(cell []byte) []byte {
	if len(cell) > 2 && cell[0] == '\'' && Defuse(string(cell[1:])) == string(cell) {
		return cell[1:]
	}
	return cell
}

// A Writer writes CSV or TSV a cell at a time. Errors surface in Flush.
type Writer struct {
	out       *bufio.Writer
	delimiter byte
	special   string
	inRow     bool
}

// NewWriter returns a Writer that separates cells by delimiter.
func NewWriter(w io.Writer, delimiter byte) *Writer {
	return &Writer{out: bufio.NewWriterSize(w, 64<<10), delimiter: delimiter, special: "\"\r\n" + string(delimiter)}
}

// Text writes a cell that stays text, whatever it holds.
func (w *Writer) Text(text string) {
	text = Defuse(text)
	// A bare first cell could make the line blank or a comment.
	if strings.ContainsAny(text, w.special) || !w.inRow && (text == "" || text[0] == '#' || isComment([]byte(text))) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	w.write(append(w.startCell(), text...))
}

// Int writes a whole number.
func (w *Writer) Int(v int64) { w.write(strconv.AppendInt(w.startCell(), v, 10)) }

// Float writes v with the fewest digits that read back exactly, and NaN as NA.
func (w *Writer) Float(v float64) { w.write(AppendFloat(w.startCell(), v)) }

// Row writes a whole row of text, such as the header.
func (w *Writer) Row(cells ...string) {
	for _, cell := range cells {
		w.Text(cell)
	}
	w.EndRow()
}

// EndRow ends the line.
func (w *Writer) EndRow() {
	w.write(append(w.out.AvailableBuffer(), '\n'))
	w.inRow = false
}

// Flush writes what is buffered and returns the first error of any write.
func (w *Writer) Flush() error { return w.out.Flush() }

func (w *Writer) startCell() []byte {
	buffer := w.out.AvailableBuffer()
	if w.inRow {
		buffer = append(buffer, w.delimiter)
	}
	w.inRow = true
	return buffer
}

func (w *Writer) write(p []byte) {
	_, _ = w.out.Write(p) // bufio keeps the error for Flush
}

// AppendFloat appends v as Writer.Float writes it. Positions and other
// everyday magnitudes get no exponent.
func AppendFloat(dst []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return append(dst, "NA"...)
	case math.IsInf(v, 1):
		return append(dst, "Inf"...)
	case size == 0, size >= 1e-5 && size < 1e15:
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, v, 'g', -1, 64)
}
