package frame

import (
	"io"

	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/option"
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
	RowNames  string // "yes" if a header that is one name short leaves out the first column, "no" if the last
}

// An origin ties rows to the file that they came from.
type origin struct {
	name       string
	prefix     string // of a place in it: "data.csv: line"
	lines      []int
	convention table.Convention
}

// Read reads a table from a file, or from standard input if path is "-". It
// takes CSV, TSV, space-separated text and xlsx, gzipped or not, and detects the
// encoding, the delimiter, the decimal mark and the header. It passes over titles,
// units, totals and footnotes, and says so in [Frame.Notes]. Columns without a
// header are called column1, column2 and so on. Dates stay as they were typed,
// and a workbook's date cells become ISO 8601; [Frame.Times] parses either.
func Read(path string, options ...ReadOptions) (*Frame, error) {
	return read(options, func(o table.Options) (*table.Reader, error) { return table.Open(path, o) })
}

// Parse is [Read] for a stream, which messages call name.
func Parse(in io.Reader, name string, options ...ReadOptions) (*Frame, error) {
	return read(options, func(o table.Options) (*table.Reader, error) { return table.NewReader(in, name, o) })
}

func read(options []ReadOptions, open func(table.Options) (*table.Reader, error)) (*Frame, error) {
	opt, err := option.AtMostOne(options)
	if err != nil {
		return nil, err
	}
	r, err := open(table.Options(opt))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t, err := r.ReadAll(interrupt.Context())
	if err != nil {
		return nil, err
	}
	f := &Frame{origin: &origin{r.Name(), r.Name() + ": " + r.Unit(), t.Lines, t.Convention}, notes: r.Notes()}
	for _, read := range t.Columns {
		c := &column{name: read.Name, aliases: read.Aliases, numbers: read.Numbers, cells: read.Cells, dated: read.Dated}
		if c.numbers == nil {
			c.kind = text
		} else {
			c.wholeIfExact()
		}
		f.columns = append(f.columns, c)
	}
	return f, nil
}

// interruptedAt looks now and then, in a long table, for Ctrl-C or a stop button.
func interruptedAt(row int) error {
	if (row+1)%4096 != 0 {
		return nil
	}
	return interrupt.Context().Err()
}
