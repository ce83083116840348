package frame

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/table"
)

// WriteCSV writes the frame with a header, numbers at full precision and NA for
// missing ones. Text that a spreadsheet would run as a formula gets a leading
// apostrophe, which [Read] takes off again.
func (f *Frame) WriteCSV(w io.Writer) error { return f.write(w, ',') }

// WriteTSV is [Frame.WriteCSV] with tabs.
func (f *Frame) WriteTSV(w io.Writer) error { return f.write(w, '\t') }

// Save writes the frame to a file: as TSV if its name ends in .tsv, .tab or .txt,
// and otherwise as CSV. A failure leaves an existing file as it was.
func (f *Frame) Save(path string) error {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".tsv", ".tab", ".txt":
		return atomicfile.Write(path, f.WriteTSV)
	case ".xlsx", ".xls", ".ods", ".gz", ".zip", ".json", ".parquet":
		return fmt.Errorf("writing %s: a table is saved as .csv or .tsv, not as %s", path, extension)
	}
	return atomicfile.Write(path, f.WriteCSV)
}

func (f *Frame) write(w io.Writer, delimiter byte) error {
	if w == nil {
		return errors.New("frame: the writer is nil")
	}
	out := table.NewWriter(w, delimiter)
	out.Row(f.Names()...)
	for row := range f.Nrow() {
		if err := interruptedAt(row); err != nil {
			return err
		}
		for _, c := range f.columns {
			switch {
			case c.kind == text:
				out.Text(c.text(row))
			case c.kind == integer && !c.isMissing(row):
				out.Int(int64(c.numbers[row]))
			default:
				out.Float(c.numbers[row])
			}
		}
		out.EndRow()
	}
	return out.Flush()
}
