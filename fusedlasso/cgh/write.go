package cgh

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/table"
)

// A format is one way to write segments.
type format struct {
	delimiter byte
	header    []string
	row       func(out *table.Writer, sample string, s Segment)
}

var (
	segColumns  = []string{"ID", "chrom", "loc.start", "loc.end", "num.mark", "seg.mean"}
	fullColumns = []string{"sample", "chromosome", "start", "end", "probes", "mean", "stderr", "call", "genes"}
	formats     = map[string]format{
		"seg": {'\t', segColumns, writeSEG},
		"cns": {'\t', []string{"chromosome", "start", "end", "gene", "log2", "depth", "probes", "weight"}, writeCNS},
		"bed": {'\t', nil, writeBED},
		"tsv": {'\t', fullColumns, writeFull},
		"csv": {',', fullColumns, writeFull},
	}
)

// A Writer writes segments a sample at a time, so that a cohort need not be in memory.
type Writer struct {
	out     *table.Writer
	format  format
	single  bool // the format has no column for the sample
	started bool
}

// NewWriter returns a Writer for one of these formats:
//
//	"seg"         six columns, counted from 1
//	"cns"         CNVkit's, counted from 0, for one sample
//	"bed"         chromosome, start, end, mean, sample and call, counted from 0
//	"tsv", "csv"  SEG's columns with the standard error, the call and the genes
func NewWriter(w io.Writer, format string) (*Writer, error) {
	format = strings.ToLower(format)
	f, ok := formats[format]
	if !ok {
		return nil, fmt.Errorf("cannot write segments as %q: use seg, cns, bed, tsv or csv", format)
	}
	return &Writer{out: table.NewWriter(w, f.delimiter), format: f, single: format == "cns"}, nil
}

// Write writes a sample's segments, after the header if they are the first.
func (w *Writer) Write(sample Sample) error {
	switch {
	case w.out == nil:
		return errors.New("the Writer was not made by NewWriter")
	case w.started && w.single:
		return errors.New("a .cns file holds one sample: select one, or write SEG")
	case !w.started && w.format.header != nil:
		w.out.Row(w.format.header...)
	}
	w.started = true
	for _, s := range sample.Segments {
		w.format.row(w.out, sample.Name, s)
		w.out.EndRow()
	}
	return w.out.Flush()
}

// Write writes every sample in one of the formats of [NewWriter].
func (r *Result) Write(w io.Writer, format string) error {
	out, err := NewWriter(w, format)
	if err != nil {
		return err
	}
	if len(r.samples()) == 0 {
		return errors.New("the result has no samples")
	}
	for _, sample := range r.Samples {
		if err := out.Write(sample); err != nil {
			return err
		}
	}
	return nil
}

// Save writes a file in the format that its extension names. On failure an existing file is left as it was.
func (r *Result) Save(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return r.Write(w, strings.TrimPrefix(filepath.Ext(path), ".")) })
}

func writeSEG(out *table.Writer, sample string, s Segment) {
	writeName(out, sample)
	writeName(out, s.Chromosome)
	out.Int(int64(s.Start))
	out.Int(int64(s.End))
	if s.Probes == 0 {
		out.Text("NA")
	} else {
		out.Int(int64(s.Probes))
	}
	writeRounded(out, s.Mean)
}

func writeFull(out *table.Writer, sample string, s Segment) {
	writeSEG(out, sample, s)
	writeRounded(out, s.StdErr)
	out.Text(s.Call.String())
	writeName(out, strings.Join(s.Genes, ","))
}

func writeCNS(out *table.Writer, _ string, s Segment) {
	writeHalfOpen(out, s)
	writeName(out, cmp.Or(strings.Join(s.Genes, ","), "-"))
	writeRounded(out, s.Mean)
	writeRounded(out, s.Depth)
	out.Int(int64(s.Probes))
	writeRounded(out, s.Weight)
}

func writeBED(out *table.Writer, sample string, s Segment) {
	writeHalfOpen(out, s)
	writeRounded(out, s.Mean)
	writeName(out, sample)
	out.Text(s.Call.String())
}

// writeHalfOpen counts from 0. Some arrays have a position 0, which shares the first base.
func writeHalfOpen(out *table.Writer, s Segment) {
	writeName(out, s.Chromosome)
	out.Int(int64(max(s.Start, 1) - 1))
	out.Int(int64(max(s.End, 1)))
}

// Genome browsers know no quoting, so a name must not break its cell or its line.
var oneCell = strings.NewReplacer("\t", " ", "\r", " ", "\n", " ")

func writeName(out *table.Writer, name string) { out.Text(oneCell.Replace(name)) }

// writeRounded keeps seven digits, far more than any array measures.
func writeRounded(out *table.Writer, v float64) {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 6, 64), 64)
	out.Float(unsignedZero(rounded))
}
