package table

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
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
	r := &Reader{name: name, convention: Convention{decimal: parseMark(opt.Decimal), isGiven: opt.Decimal != "", dateOrder: opt.DateOrder, isFile: true}}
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
	r.in, r.sheet, r.closers, r.delimiter = sheet, sheet, append(r.closers, sheet), '\t'
	r.convention.decimal, r.convention.isWorkbook = '.', true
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
	s.isWorkbook = r.sheet != nil
	l, err := findLayout(s, opt)
	if err != nil {
		return r.noTable(err, l.heading[l.main].line)
	}
	r.delimiter, r.convention.semicolons = s.delimiter, s.delimiter == ';'
	r.convention.decimal = cmp.Or(r.convention.decimal, detectDecimal(s.rows[l.first:max(l.first, s.end)]))
	r.adoptColumns(l)
	r.adoptMargins(l)
	if l.first < len(s.rows) {
		return r.startAt(s.rows[l.first].line)
	}
	if s.err != nil {
		return r.startAt(s.errLine)
	}
	if err := r.startAt(l.heading[l.main].line); err != nil {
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
	names, aliases := l.names()
	// Trailing delimiters make columns with neither a name nor a value.
	for len(names) > 1 && names[len(names)-1] == "" && l.isEmptyColumn(len(names)-1, l.rows[l.first:]) {
		names = names[:len(names)-1]
	}
	r.usualCells = max(l.width, l.sample.width())
	r.hasHeader, r.numeric = l.heading != nil, l.numeric[:min(len(names), len(l.numeric))]
	r.names, r.aliases, r.named, r.habits = names, aliases, make([]bool, len(names)), make([]habits, len(names))
	for i, name := range names {
		if r.named[i] = name != ""; name == "" {
			r.names[i] = "column" + strconv.Itoa(i+1)
		}
	}
}

func (r *Reader) adoptMargins(l layout) {
	r.margins = margins{key: l.key, probe: -1, isTyped: l.numeric[l.key] || l.dated[l.key], isKeyed: l.isKeyed()}
	for column, isNumeric := range r.numeric {
		if isNumeric {
			r.probe = column
		}
	}
	for i, row := range l.heading {
		if i != l.main {
			r.headings.add(row.line, "")
		} else if r.probe >= 0 && l.labels(row) > 0 {
			r.headerCells = row.cells
		}
	}
	for _, row := range l.rows[:l.first] {
		r.titles.addIf(!slices.ContainsFunc(l.heading, func(h record) bool { return h.line == row.line }), row.line, "")
	}
	for _, comment := range l.comments { // Next meets those below the first row
		isAmongRows := l.heading != nil && comment.line > l.heading[len(l.heading)-1].line && l.first < len(l.rows) && comment.line < l.rows[l.first].line
		r.hiddenRows.addIf(isAmongRows && r.isShapedAsRow([]byte(comment.cells[0])), comment.line, "")
	}
	r.numberHeader, r.numberRow = l.numberHeader, l.numberRow
	if l.shortNote != "" {
		r.notes = append(r.notes, l.shortNote)
	}
}
