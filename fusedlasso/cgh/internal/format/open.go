package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/table"
)

// rows is a table that is read a row at a time, from a file or a frame.
type rows interface {
	Name() string
	Names() []string
	HasHeader() bool
	Named(column int) bool
	Numeric(column int) bool
	Next() bool
	Fraction() float64
	Err() error
	Notes() []string
	Cell(column int) []byte
	Float(column int) (float64, error)
	Errorf(column int, format string, args ...any) error
}

// A source is an open table, with what stood above it.
type source struct {
	rows
	preface preface
	file    string // its name without folder or .gz, if it has one
	closers []io.Closer
}

// open takes the name of a file ("-" for standard input), an io.Reader, or anything that frame.From does.
func open(data any, opt table.Options) (*source, error) {
	if v := reflect.ValueOf(data); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, errors.New("the data are nil")
	}
	switch data := data.(type) {
	case string:
		return openPath(data, opt)
	case io.Reader:
		if file, ok := data.(interface{ Name() string }); ok {
			return openStream(data, file.Name(), fileName(file.Name()), opt)
		}
		return openStream(data, "input", "", opt)
	}
	f, err := frame.From(data)
	if err != nil {
		return nil, err
	}
	return &source{rows: newFrameRows(f)}, nil
}

func openPath(path string, opt table.Options) (*source, error) {
	if path == "-" {
		return openStream(os.Stdin, "standard input", "", opt)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	s, err := openStream(file, path, fileName(path), opt)
	if err != nil {
		file.Close()
		return nil, err
	}
	s.closers = append(s.closers, file)
	return s, nil
}

// openStream looks for a preface, and then hands the whole stream to the table reader.
func openStream(in io.Reader, name, file string, opt table.Options) (*source, error) {
	// Real prefaces are a few megabytes at most: the contigs of a draft genome.
	const longestPreface = 64 << 20
	top := &recorder{in: in}
	p := findPreface(newLines(io.LimitReader(top, longestPreface), longestPreface))
	whole := top.replay()
	if opt.Skip == 0 {
		opt.Skip, opt.Header = p.lines, cmp.Or(opt.Header, p.header)
	}
	if p.tabbed {
		opt.Delimiter = cmp.Or(opt.Delimiter, "tab")
	}
	if p.format == (wig{}) {
		whole = newWigReader(whole)
	}
	reader, err := table.NewReader(whole, name, opt)
	if err != nil {
		return nil, err
	}
	s := &source{rows: reader, preface: p, file: file, closers: []io.Closer{reader}}
	if file, ok := in.(*os.File); ok {
		s.rows = fileRows{reader, file}
	}
	return s, nil
}

func findPreface(top *lines) preface {
	first, ok := top.next()
	for ok && (strings.Trim(first, " \t,;") == "" || strings.HasPrefix(first, "track ") || strings.HasPrefix(first, "browser ")) {
		first, ok = top.next()
	}
	for _, f := range formats {
		if f, hasPreface := f.(prefaced); hasPreface {
			if p, ok := f.preface(first, top); ok {
				p.format = f
				return p
			}
		}
	}
	return preface{}
}

func (s *source) close() {
	for _, c := range s.closers {
		c.Close()
	}
}

// wrap puts the table's name before an error about the whole of it.
func (s *source) wrap(err error) error { return fmt.Errorf("%s: %w", s.Name(), err) }

// A recorder keeps what is read from a stream, which may be a pipe, to give it again.
type recorder struct {
	in   io.Reader
	seen bytes.Buffer
	err  error
}

func (r *recorder) Read(p []byte) (n int, err error) {
	if r.err == nil {
		n, r.err = r.in.Read(p)
		r.seen.Write(p[:n])
	}
	return n, r.err
}

func (r *recorder) replay() io.Reader {
	if r.err != nil {
		return io.MultiReader(&r.seen, r) // which repeats its error
	}
	return io.MultiReader(&r.seen, r.in)
}

// fileRows know how far into their file they are.
type fileRows struct {
	*table.Reader
	file *os.File
}

func (f fileRows) Fraction() float64 {
	info, err := f.file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return 0
	}
	offset, _ := f.file.Seek(0, io.SeekCurrent) // 0 on failure
	return min(float64(offset)/float64(info.Size()), 1)
}

func fileName(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		return name[:len(name)-len(".gz")]
	}
	return name
}

// fileEndsIn looks at the file's name, in any letter case.
func (s *source) fileEndsIn(suffix string) bool {
	return strings.HasSuffix(strings.ToLower(s.file), suffix)
}
