package cgh

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/table"
)

// An output is one way to write samples.
type output struct {
	delimiter byte
	single    bool // it has no column for the sample
	write     func(w *Writer, sample Sample) error
}

var outputs = map[string]output{
	"seg":       {'\t', false, writeSEG},
	"tsv":       {'\t', false, writeFull},
	"csv":       {',', false, writeFull},
	"cns":       {'\t', true, writeCNS},
	"bed":       {'\t', false, writeBED},
	"vcf":       {'\t', true, writeVCF},
	"genes":     {'\t', false, writeGenes},
	"genes.csv": {',', false, writeGenes},
}

// A Writer writes segments a sample at a time, so that a cohort need not be in memory.
type Writer struct {
	raw       io.Writer
	out       *table.Writer
	output    output
	format    string
	started   bool
	hasCopies bool // as the first sample has
}

// NewWriter returns a Writer for one of these formats:
//
//	"seg"                 six columns, counted from 1
//	"tsv", "csv"          SEG's columns with the standard error, the call and the genes
//	"cns"                 CNVkit's, counted from 0, for one sample
//	"bed"                 BED 9+2, counted from 0: the name is the mean, and the sample and the call come last
//	"vcf"                 VCF 4.2, for one sample
//	"genes", "genes.csv"  the table of [Result.Genes]
//
// All but SEG and BED have the integer copy numbers, if they were asked for.
func NewWriter(w io.Writer, format string) (*Writer, error) {
	format = strings.ToLower(format)
	o, ok := outputs[format]
	if !ok {
		return nil, fmt.Errorf("cannot write segments as %q: use seg, cns, bed, vcf, tsv, csv or genes", format)
	}
	return &Writer{raw: w, out: table.NewWriter(w, o.delimiter), output: o, format: format}, nil
}

// Write writes a sample's segments, after the header if they are the first.
func (w *Writer) Write(sample Sample) error {
	switch {
	case w.out == nil:
		return errors.New("the Writer was not made by NewWriter")
	case w.started && w.output.single:
		return fmt.Errorf("a .%s file holds one sample: select one, or write SEG", w.format)
	case !w.started:
		w.hasCopies = sample.Purity > 0
	}
	if err := w.output.write(w, sample); err != nil {
		return err
	}
	w.started = true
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

// writeHeader names the columns before the first sample, ending with that of any copies.
func (w *Writer) writeHeader(columns []string, copies string) {
	if w.hasCopies && copies != "" {
		columns = append(slices.Clip(columns), copies)
	}
	if !w.started {
		w.out.Row(columns...)
	}
}

// endRow adds the copies, if the table has a column for them.
func (w *Writer) endRow(sample Sample, copies float64) {
	if sample.Purity == 0 {
		copies = math.NaN()
	}
	if w.hasCopies {
		w.out.Float(copies)
	}
	w.out.EndRow()
}

// fromOne returns the segments with no position below 1. Some arrays have a
// position 0, which moves to the first base and may push the next segment along.
func fromOne(segments []Segment) []Segment {
	segments = slices.Clone(segments)
	free := 1
	for i := range segments {
		s := &segments[i]
		if i == 0 || s.Chromosome != segments[i-1].Chromosome {
			free = 1
		}
		if s.Start = max(s.Start, free); s.End < free {
			s.End, free = free, free+1
		}
	}
	return segments
}

// Genome browsers know no quoting, so a name must not break its cell or its line.
var oneCell = strings.NewReplacer("\t", " ", "\r", " ", "\n", " ")

func writeName(out *table.Writer, name string) { out.Text(oneCell.Replace(name)) }

func writeRounded(out *table.Writer, v float64) { out.Float(rounded(v)) }

// rounded keeps seven digits, far more than any array measures.
func rounded(v float64) float64 {
	if v == 0 {
		return 0 // and not -0
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 6, 64), 64)
	return v
}
