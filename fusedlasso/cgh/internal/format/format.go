// Package format reads the files of copy-number analysis: probes, segments,
// genes and chromosome bands. Whatever a file counts from and whatever its
// scale, what comes out counts from 1, includes both ends and is a log2 ratio.
//
// Each format has a file here, and a place in the list of formats. It says
// which columns are which; collect.go and segments.go then read the rows.
package format

import "github.com/fusepath/fusepath/internal/table"

// A format is one program's way to write probes or segments.
type format interface {
	// recognise tells the format by its columns, or by the name of its file.
	recognise(in *input) bool
	// read fills in what the format knows of the input's layout. Columns that the
	// user has named stand, and those left open are then found by their usual names.
	read(in *input) error
}

// A prefaced format has lines above its table that no table reader should see.
type prefaced interface {
	format
	// preface reports whether a file is of the format, given its first line, and
	// then reads on to the table. It reads no line of another format's file.
	preface(first string, rest *lines) (p preface, ok bool)
}

// A preface is what stands above a table.
type preface struct {
	format   format
	lines    int    // to skip
	header   string // as in table.Options
	tabbed   bool   // the delimiter is a tab, whatever it looks like
	sample   string
	platform string
}

// formats are tried in order, so the particular ones come first.
var formats = []format{
	geo{}, vcf{}, wig{}, gatk{}, agilent{}, illumina{}, affymetrix{}, nimblegen{},
	freec{}, ichor{}, hmmcopy{}, varscan{}, cobalt{}, dragen{}, picard{}, wisecondor{}, mosdepth{},
	ascat{}, sequenza{}, cnvkit{}, bed{}, seg{}, alleles{}, plain{},
}

// Options say how to read a table. They are those of package cgh.
type Options struct {
	Columns  Columns
	Scale    Scale
	Name     string // of a sample that the table does not name
	Lenient  bool   // values that do not look like logarithms get a note, not an error
	Table    table.Options
	Progress func(fraction float64)
}

// Columns is cgh.Columns.
type Columns struct {
	Chromosome string
	Position   string
	Start, End string
	OneBased   bool
	Ratios     []string
	Sample     string
	Weight     string
	Gene       string
	Ignore     []string
	GC         string
	ZeroBased  bool
}

// A Profile holds the probes of one sample, by chromosome in natural order.
type Profile struct {
	Name        string
	Chromosomes []Chromosome
	LeftOut     LeftOut
}

// Chromosome is cgh.Chromosome.
type Chromosome struct {
	Name       string
	Start, End []int
	Log2       []float64
	Weight     []float64
	Depth      []float64
	Gene       []string
	GC         []float64
}

// LeftOut counts the values that lack something, by what they lack.
type LeftOut struct{ Ratio, Weight, Chromosome, Position int }

func (l *LeftOut) add(more LeftOut) {
	l.Ratio += more.Ratio
	l.Weight += more.Weight
	l.Chromosome += more.Chromosome
	l.Position += more.Position
}
