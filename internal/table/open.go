package table

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
)

var errLongPreamble = fmt.Errorf("there is no table within the limit of %d MiB from the top", maxHeadBytes>>20)

// Open starts to read the table in a file, or on standard input if path is "-".
func Open(path string, opt Options) (*Reader, error) {
	if path == "-" {
		return NewReader(os.Stdin, "standard input", opt)
	}
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, pathErr.Err)
	} else if err != nil {
		return nil, err
	}
	r, err := NewReader(file, path, opt)
	if err != nil {
		file.Close()
		return nil, err
	}
	r.file, r.closers = file, append(r.closers, file)
	return r, nil
}

// Fraction returns about how much of a file has been read. It is 0 for a stream.
func (r *Reader) Fraction() float64 {
	if r.file == nil {
		return 0
	}
	info, err := r.file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return 0
	}
	offset, _ := r.file.Seek(0, io.SeekCurrent) // 0 on failure
	return min(float64(offset)/float64(info.Size()), 1)
}

// NewReader starts to read the table in the stream that messages call name.
// The format is told from the content, never from the name.
func NewReader(in io.Reader, name string, opt Options) (*Reader, error) {
	if err := opt.Check(); err != nil {
		return nil, err
	}
	r := &Reader{name: name, decimal: parseMark(opt.Decimal)}
	r.delimiter = parseMark(opt.Delimiter)
	err := r.decode(in, opt)
	if err != nil {
		err = fmt.Errorf("%s: %w", name, err)
	} else {
		err = r.detect(opt)
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// decode sets r.in to the table as text.
func (r *Reader) decode(in io.Reader, opt Options) (err error) {
	plain := bufio.NewReader(&stickyReader{in: in})
	if hasMagic(plain, gzipMagic) {
		inflated, err := inflate(plain)
		if err != nil {
			return err
		}
		plain, r.closers = bufio.NewReader(inflated), append(r.closers, inflated)
	}
	if !hasMagic(plain, zipMagic) {
		r.in, err = decodeText(plain, opt.Encoding)
		return err
	}
	sheet, err := openSheet(plain, opt.Sheet)
	if err != nil {
		return err
	}
	r.in, r.closers, r.isWorkbook = sheet, append(r.closers, sheet), true
	r.delimiter, r.decimal = '\t', '.'
	if sheet.note != "" {
		r.notes = append(r.notes, sheet.note)
	}
	return nil
}

// stickyReader repeats its first error, so that a peek cannot swallow it.
type stickyReader struct {
	in  io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.in.Read(p)
	}
	return n, s.err
}

// detect settles the dialect and the header, and stops before the first row.
func (r *Reader) detect(opt Options) error {
	r.delimiter = cmp.Or(r.delimiter, declaredDelimiter(&r.lines))
	if err := r.skipTo(opt.Skip + 1); err != nil {
		return r.noTable(err, r.number)
	}
	var s sample
	if head := peekHead(&r.lines); r.delimiter == 0 {
		s = detectDelimiter(head, opt)
	} else {
		s = takeSample(head, r.delimiter)
	}
	if len(s.rows) == 0 {
		return r.noTable(cmp.Or(s.err, r.err, errLongPreamble), s.errLine)
	}
	l := findLayout(s, opt)
	r.delimiter, r.decimal = s.delimiter, cmp.Or(r.decimal, detectDecimal(s.rows[l.first:]))
	r.adoptColumns(l)
	r.noteMargins(l)
	if l.first < len(s.rows) {
		return r.startAt(s.rows[l.first].line)
	}
	if s.err != nil {
		return r.startAt(s.errLine)
	}
	if err := r.startAt(l.header); err != nil {
		return err
	}
	if err := r.scan(); err != nil {
		return r.noTable(err, r.line)
	}
	return nil
}

// startAt moves to a line of the sample, noting a code page above it.
func (r *Reader) startAt(line int) error {
	for r.number+1 < line {
		skipped, err := r.next()
		if err != nil {
			return r.noTable(err, r.number)
		}
		r.toUTF8(skipped)
	}
	return nil
}

func (r *Reader) noTable(err error, line int) error {
	if errors.Is(err, io.EOF) {
		return fmt.Errorf("%s: there is no table: it is empty, or all comments", r.name)
	}
	if line == 0 {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	return fmt.Errorf("%s: %w", r.place(line), err)
}

func (r *Reader) adoptColumns(l layout) {
	r.hasHeader, r.numeric = l.names != nil, l.numeric
	r.names, r.named = make([]string, l.width), make([]bool, l.width)
	for i := range r.names {
		if r.named[i] = r.hasHeader && l.names[i] != ""; r.named[i] {
			r.names[i] = string(undefuse([]byte(l.names[i])))
		} else {
			r.names[i] = "column" + strconv.Itoa(i+1)
		}
	}
}

func (r *Reader) noteMargins(l layout) {
	for _, row := range l.rows[:l.first] {
		if row.line == l.units {
			r.units.add(row.line)
		} else if row.line != l.header {
			r.titles.add(row.line)
		}
	}
}
