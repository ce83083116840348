package format

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/option"
)

// unnamed is the name of a sample that neither its table nor its file names.
const unnamed = "sample"

const absent = -1

// A layout gives the index of each column that is read, and says what the numbers mean.
type layout struct {
	chromosome, start, end int
	locus                  int // all three in one cell
	sample, gene           int
	weight, depth, gc      int
	probes, stdErr         int // of segments
	addend                 int // of segments: added to the value, as one allele to the other

	ratios []int
	names  []string // of the sample in each of those; nil if they name none
	scale  Scale    // "" if nothing says which

	holdsSegments bool
	meanIsGuessed bool // from its place alone
	oneBased      bool
	binned        bool        // a single position is the start of a bin
	sampleIsID    bool        // the sample column may name probes instead
	loneIDIsTrack bool        // and if it has one value, that is no sample's name
	skip          func() bool // tells a row that is no measurement
}

// An input is a source whose columns are being handed out, each to one role.
type input struct {
	*source
	layout
	opt    Options
	folded []string // the columns' names, as fold writes them
	taken  []bool

	readsProbes bool

	notes []string
	err   error // the first, which sticks
}

func newInput(s *source, opt Options) *input {
	in := &input{source: s, opt: opt, taken: make([]bool, len(s.Names()))}
	for _, name := range s.Names() {
		in.folded = append(in.folded, fold(name))
	}
	given := opt.Columns
	in.layout = layout{
		chromosome: in.named(given.Chromosome), start: in.named(given.Position + given.Start), end: in.named(given.End),
		sample: in.named(given.Sample), weight: in.named(given.Weight), gene: in.named(given.Gene), gc: in.named(given.GC),
		locus: absent, depth: absent, probes: absent, stdErr: absent, addend: absent,
	}
	for _, name := range given.Ratios {
		if column := in.named(name); column != absent {
			in.ratios = append(in.ratios, column)
		}
	}
	if len(in.ratios) > 1 || len(in.ratios) == 1 && in.Named(in.ratios[0]) && !in.namesAQuantity(in.ratios[0]) {
		in.nameSamplesByColumn()
	}
	for _, name := range given.Ignore {
		in.named(name)
	}
	return in
}

// readFormat has the input's format say what it knows.
func (in *input) readFormat() error {
	f := in.preface.format
	if f == nil {
		f = formats[slices.IndexFunc(formats, func(f format) bool { return f.recognise(in) })]
	}
	err := cmp.Or(in.err, f.read(in))
	in.scale = cmp.Or(in.opt.Scale, in.scale)
	in.oneBased = in.opt.Columns.OneBased || in.oneBased && !in.opt.Columns.ZeroBased
	return err
}

// values takes the first of the named columns for the ratios, on a scale. If the
// user has chosen a column, the scale holds only if it is one of these.
func (in *input) values(scale Scale, names ...string) {
	if in.ratios == nil {
		if column := in.first(names...); column != absent {
			in.ratios = []int{column}
		}
	}
	if len(in.ratios) == 1 && slices.Contains(names, in.folded[in.ratios[0]]) {
		in.scale, in.names = scale, nil
	}
}

// samplesBy takes every column in whose name sampleOf finds a sample's, as log2 ratios.
func (in *input) samplesBy(sampleOf func(column string) (sample string, ok bool)) {
	isSample := func(column int) bool { _, ok := sampleOf(in.Names()[column]); return ok }
	if in.ratios == nil {
		in.ratios = in.where(func(column int) bool { return !in.taken[column] && isSample(column) })
	}
	if in.ratios == nil || slices.ContainsFunc(in.ratios, func(column int) bool { return !isSample(column) }) {
		return
	}
	in.scale, in.names = Log2, nil
	for _, column := range in.ratios {
		name, _ := sampleOf(in.Names()[column])
		in.names, in.taken[column] = append(in.names, name), true
	}
}

func (in *input) nameSamplesByColumn() {
	in.names = nil
	for _, column := range in.ratios {
		in.names = append(in.names, in.Names()[column])
	}
}

// loneName is what the sample of a table without names is called.
func (in *input) loneName() string {
	stem := strings.TrimSpace(strings.TrimSuffix(in.file, filepath.Ext(in.file)))
	return cmp.Or(in.opt.Name, in.preface.sample, stem, unnamed)
}

// allNotes returns the table reader's notes and the input's own.
func (in *input) allNotes() []string {
	notes := in.Notes()
	for _, note := range in.notes {
		notes = append(notes, in.Name()+": "+note)
	}
	return notes
}

// The options that messages name.
const (
	chromosomeOption option.Name = "Columns.Chromosome"
	positionOption   option.Name = "Columns.Position"
	ratiosOption     option.Name = "Columns.Ratios"
	ignoreOption     option.Name = "Columns.Ignore"
	zeroBasedOption  option.Name = "Columns.ZeroBased"
	scaleOption      option.Name = "Scale"
)
