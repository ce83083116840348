package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// The xlsx library streams the values of a row, but neither their formats nor
// their formulas, for which it would load the whole worksheet. So a second, light
// pass over the same XML finds the cells that are dates or lack a result.

// uncalculated, followed by its address, stands in the text for a formula without a result.
const (
	uncalculated = "#FORMULA!"
	noResult     = "has no stored result: open the file in a spreadsheet and save it"
)

func isUncalculated(cell string) bool { return strings.HasPrefix(cell, uncalculated) }

// A formulaFinder tells whether the XML written to it may have a formula's tag, with a namespace or without.
type formulaFinder struct {
	found bool
	last  byte
}

func (f *formulaFinder) Write(xml []byte) (int, error) {
	for rest := xml; !f.found; {
		at := bytes.IndexByte(rest, 'f')
		if at < 0 {
			break
		}
		before := f.last
		if at > 0 {
			before = rest[at-1]
		}
		endsName := at+1 == len(rest) || rest[at+1] < 'A'
		f.found, f.last, rest = endsName && (before == '<' || before == ':'), 'f', rest[at+1:]
	}
	if len(xml) > 0 {
		f.last = xml[len(xml)-1]
	}
	return len(xml), nil
}

// A specialCell is one whose stored value is not what it means.
type specialCell struct {
	row, column int // from 1
	format      dateFormat
	isFormula   bool // without a result
}

type cellScanner struct {
	in      *bufio.Reader
	book    *excelize.File
	formats map[int]dateFormat // by style
	// zeroIsStale is set if the writer asks for all formulas to be calculated on
	// opening. It has then stored 0 for each.
	zeroIsStale bool
	epoch       time.Time

	row, column int
	waiting     specialCell // found below the rows asked for so far
}

func newCellScanner(book *excelize.File, xml io.Reader) *cellScanner {
	s := &cellScanner{in: bufio.NewReaderSize(xml, 64<<10), book: book, formats: map[int]dateFormat{}, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	if props, err := book.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		s.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	if props, err := book.GetCalcProps(); err == nil && props.FullCalcOnLoad != nil {
		s.zeroIsStale = *props.FullCalcOnLoad
	}
	return s
}

// next returns the next special cell, if it lies no further down than row.
func (s *cellScanner) next(row int) (specialCell, bool) {
	if s.waiting.row == 0 {
		s.waiting = s.find()
	}
	cell := s.waiting
	if cell.row > row {
		return cell, false
	}
	s.waiting = specialCell{}
	return cell, true
}

func (s *cellScanner) find() specialCell {
	var cell specialCell
	isText, hasResult := false, false
	for {
		chunk, err := s.in.ReadSlice('<')
		tag, content, _ := bytes.Cut(chunk, []byte(">"))
		switch string(tagName(tag)) {
		case "row":
			s.row, s.column = numberAttribute(tag, "r", s.row+1), 0
		case "c":
			s.column = columnOf(attribute(tag, "r"), s.column+1)
			kind := string(attribute(tag, "t"))
			cell, isText, hasResult = specialCell{row: s.row, column: s.column}, kind == "str", false
			if kind == "" || kind == "n" {
				cell.format = s.formatOf(numberAttribute(tag, "s", 0))
			}
		case "f":
			cell.isFormula = true
		case "is":
			hasResult = true
		case "v":
			isStale := s.zeroIsStale && string(content) == "0<"
			hasResult = (isText || len(content) > 1) && !isStale
		case "/c":
			if cell.isFormula = cell.isFormula && !hasResult; cell.row > 0 && (cell.isFormula || cell.format != 0) {
				return cell
			}
		}
		for errors.Is(err, bufio.ErrBufferFull) { // a long text
			_, err = s.in.ReadSlice('<')
		}
		if err != nil { // checkArchive has ruled out damage
			return specialCell{row: math.MaxInt}
		}
	}
}

// tagName drops the attributes and any namespace.
func tagName(tag []byte) []byte {
	for i, c := range tag {
		switch {
		case c <= ' ', c == '/' && i > 0:
			return tag[:i]
		case c == ':' && tag[0] == '/':
			return append([]byte("/"), tag[i+1:]...)
		case c == ':':
			tag = tag[i+1:]
			if end := bytes.IndexAny(tag, " \t\r\n/"); end >= 0 {
				return tag[:end]
			}
			return tag
		}
	}
	return tag
}

// attribute returns the value of one whose name is a single letter.
func attribute(tag []byte, name string) []byte {
	for i := 0; i+4 < len(tag); i++ {
		if tag[i] <= ' ' && tag[i+1] == name[0] && tag[i+2] == '=' {
			value, _, _ := bytes.Cut(tag[i+4:], tag[i+3:i+4])
			return value
		}
	}
	return nil
}

func numberAttribute(tag []byte, name string, otherwise int) int {
	if value, ok := parseDecimal(attribute(tag, name), '.'); ok && value >= 1 && value <= math.MaxInt32 {
		return int(value)
	}
	return otherwise
}

func columnOf(address []byte, otherwise int) int {
	letters, column := bytes.TrimRight(address, "0123456789"), 0
	if len(letters) == 0 || len(letters) > len("XFD") {
		return otherwise
	}
	for _, c := range letters {
		column = 26*column + int(c&0x1f)
	}
	return max(column, 1)
}
