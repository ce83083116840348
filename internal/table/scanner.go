package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

var errWideLine = fmt.Errorf("the line has more than the limit of %d columns", maxColumns)

// A scanner splits lines into trimmed, unquoted cells.
type scanner struct {
	lines
	delimiter byte

	row     []byte // what cells index
	cells   []span
	line    int  // where the row starts
	comment bool // the row is a comment, and is left as a single cell
	quoted  int  // how many cells were in quotes

	codePageLine int // the first line that was not UTF-8
	decoded      []byte
	unquoted     []byte
}

type span struct{ start, end int32 }

func (s *scanner) cell(i int) []byte { return s.row[s.cells[i].start:s.cells[i].end] }

// scan reads the next row, or returns io.EOF.
func (s *scanner) scan() error {
	line, err := s.next()
	s.line = s.number
	if err != nil {
		return err
	}
	s.cells, s.comment, s.quoted = s.cells[:0], isComment(line), 0
	if s.comment {
		s.row = s.toUTF8(line)
		s.cells = append(s.cells, span{0, int32(len(s.row))})
		return nil
	}
	if s.delimiter != whitespace && len(line) < maxColumns && s.splitPlain(line) {
		return nil
	}
	return s.splitAny(s.toUTF8(line))
}

// isComment recognises remarks, and the settings lines of genome browsers.
func isComment(line []byte) bool {
	if len(line) == 0 {
		return false
	}
	switch line[0] {
	case '#':
		end := bytes.IndexAny(line, "\t,; |")
		if end < 0 {
			end = len(line)
		}
		return !IsMissing(line[:end]) && !bytes.HasPrefix(line, []byte(uncalculated)) // #N/A
	case '`':
		return bytes.HasPrefix(line, []byte("```")) // pasted from Markdown
	case 't':
		rest, ok := bytes.CutPrefix(line, []byte("track"))
		return ok && len(rest) > 0 && rest[0] <= ' ' && bytes.IndexByte(rest, '=') >= 0
	case 'b':
		return bytes.HasPrefix(line, []byte("browser position ")) || bytes.HasPrefix(line, []byte("browser hide "))
	}
	return false
}

// splitPlain is the fast path. It declines a line with quotes or beyond ASCII.
func (s *scanner) splitPlain(line []byte) bool {
	cells, delimiter, start := s.cells, s.delimiter, 0
	padded := false
	for i, c := range line {
		if c == delimiter {
			cells = append(cells, span{int32(start), int32(i)})
			start = i + 1
		} else if int8(c) <= '"' {
			if c == '"' || c >= utf8.RuneSelf {
				return false
			}
			padded = true
		}
	}
	s.row, s.cells = line, append(cells, span{int32(start), int32(len(line))})
	if padded {
		s.trimCells()
	}
	return true
}

// splitAny copies the cells out one by one. Quoted ones may span lines.
func (s *scanner) splitAny(line []byte) (err error) {
	s.unquoted = s.unquoted[:0]
	if s.delimiter == whitespace {
		line = bytes.TrimLeft(line, " \t")
	}
	for more := true; more; {
		if len(s.cells) == maxColumns {
			return errWideLine
		}
		start := len(s.unquoted)
		if line, err = s.takeQuoted(line); err != nil {
			return err
		}
		var plain []byte
		plain, line, more = s.cutCell(line)
		s.unquoted = append(s.unquoted, plain...)
		s.cells = append(s.cells, span{int32(start), int32(len(s.unquoted))})
	}
	s.row = s.unquoted
	s.trimCells()
	return nil
}

func (s *scanner) cutCell(line []byte) (cell, rest []byte, more bool) {
	if s.delimiter != whitespace {
		return bytes.Cut(line, []byte{s.delimiter})
	}
	end := 0
	for end < len(line) && line[end] != ' ' && line[end] != '\t' {
		end++
	}
	next := end
	for next < len(line) && (line[next] == ' ' || line[next] == '\t') {
		next++
	}
	return line[:end], line[next:], next < len(line)
}

// takeQuoted appends the quoted text that line starts with, if any, to
// s.unquoted, and returns what follows it.
func (s *scanner) takeQuoted(line []byte) ([]byte, error) {
	start := 0
	for start < len(line) && line[start] == ' ' {
		start++
	}
	if start == len(line) || line[start] != '"' {
		return line, nil
	}
	s.quoted++
	for line = line[start+1:]; len(s.unquoted) <= maxLineBytes; {
		text, rest, closed := bytes.Cut(line, []byte{'"'})
		s.unquoted = append(s.unquoted, text...)
		if closed && (len(rest) == 0 || rest[0] != '"') {
			return rest, nil
		}
		if closed {
			s.unquoted, line = append(s.unquoted, '"'), rest[1:]
			continue
		}
		next, err := s.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		s.unquoted, line = append(s.unquoted, '\n'), s.toUTF8(next)
	}
	return nil, errors.New(`a quotation mark (") opens a cell and is never closed`)
}

func (s *scanner) trimCells() {
	for i, c := range s.cells {
		cell := s.row[c.start:c.end]
		if len(cell) == 0 || int8(cell[0]) > ' ' && int8(cell[len(cell)-1]) > ' ' {
			continue
		}
		left := bytes.TrimLeftFunc(cell, isPadding)
		start := c.end - int32(len(left))
		s.cells[i] = span{start, start + int32(len(bytes.TrimRightFunc(left, isPadding)))}
	}
}

// isPadding covers controls, spaces of any width and stray byte-order marks.
func isPadding(r rune) bool {
	return r <= ' ' || r == 0xa0 || r >= 0x2000 && r <= 0x200f || r == 0x202f || r == 0x3000 || r == 0xfeff
}

// toUTF8 reads the bytes of a line that are not UTF-8 as Windows-1252.
func (s *scanner) toUTF8(line []byte) []byte {
	if utf8.Valid(line) {
		return line
	}
	if s.codePageLine == 0 {
		s.codePageLine = s.number
	}
	s.decoded = s.decoded[:0]
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(line[0])
		}
		s.decoded, line = utf8.AppendRune(s.decoded, r), line[size:]
	}
	return s.decoded
}

// filled returns the number of cells up to the last one that is not empty.
func (s *scanner) filled() int {
	n := len(s.cells)
	for n > 0 && s.cells[n-1].start == s.cells[n-1].end {
		n--
	}
	return n
}
