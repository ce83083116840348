package format

import (
	"bufio"
	"bytes"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// lines reads text that is no table, gzipped or not, and numbers its lines as package table does.
type lines struct {
	*bufio.Scanner
	number int // of the last line returned
}

// newLines reads at most limit bytes, once they are unpacked.
func newLines(in io.Reader, limit int64) *lines {
	const longestLine = 16 << 20
	buffered := bufio.NewReader(in)
	in = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		if unpacked, err := gzip.NewReader(buffered); err == nil { // the table reader reports the error
			in = unpacked
		}
	}
	scanner := bufio.NewScanner(transform.NewReader(io.LimitReader(in, limit), unicode.BOMOverride(encoding.Nop.NewDecoder())))
	scanner.Buffer(nil, longestLine)
	scanner.Split(splitLine)
	return &lines{Scanner: scanner}
}

// splitLine ends a line at LF, CRLF or CR.
func splitLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 || data[end] == '\r' && end+1 == len(data):
		return bufio.ScanLines(data, atEOF)
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

func (l *lines) next() (line string, ok bool) {
	if !l.Scan() {
		return "", false
	}
	l.number++
	return l.Text(), true
}

// find reads on to the first line whose first cell is the given one.
func (l *lines) find(cell string) (line string, ok bool) {
	for line, ok = l.next(); ok && firstCell(line) != cell; {
		line, ok = l.next()
	}
	return line, ok
}

// firstCell allows for the delimiters and quotes of a file that a spreadsheet has saved.
func firstCell(line string) string {
	if end := strings.IndexAny(line, "\t,;"); end >= 0 {
		line = line[:end]
	}
	return strings.Trim(line, `" `)
}
