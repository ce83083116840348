package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

var errLongLine = fmt.Errorf("the line is longer than the limit of %d MiB", maxLineBytes>>20)

// lines cuts a stream into lines without copying them.
type lines struct {
	in      io.Reader
	buffer  []byte
	rest    []byte // the unread part of buffer
	number  int    // of the last line returned, from 1
	unended bool   // that line had no line ending
	err     error  // what ended the stream
}

func linesOf(text []byte) lines { return lines{rest: text, err: io.EOF} }

// next returns a line, valid until the next call, or io.EOF.
func (l *lines) next() ([]byte, error) {
	end := bytes.IndexByte(l.rest, '\n')
	for end < 0 && l.err == nil && len(l.rest) <= maxLineBytes {
		l.fill(max(2*len(l.rest), 64<<10))
		end = bytes.IndexByte(l.rest, '\n')
	}
	l.number++
	line := l.rest
	switch {
	case end > maxLineBytes, end < 0 && len(line) > maxLineBytes:
		return nil, errLongLine
	case end >= 0:
		line, l.rest = line[:end], line[end+1:]
	case len(line) == 0 || !errors.Is(l.err, io.EOF):
		return nil, l.err
	default:
		l.rest, l.unended = nil, true
	}
	if last := len(line) - 1; last >= 0 && line[last] == '\r' {
		line = line[:last]
	}
	return line, nil
}

// fill reads until size bytes are waiting or the stream ends.
func (l *lines) fill(size int) {
	if len(l.buffer) < size {
		l.buffer = make([]byte, size)
	}
	have := copy(l.buffer, l.rest)
	for have < size && l.err == nil {
		var n int
		n, l.err = l.in.Read(l.buffer[have:])
		have += n
	}
	l.rest = l.buffer[:have]
}

// skipTo discards lines until the next one has the given number.
func (l *lines) skipTo(number int) error {
	for l.number+1 < number {
		if _, err := l.next(); err != nil {
			return err
		}
	}
	return nil
}
