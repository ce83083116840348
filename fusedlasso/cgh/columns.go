package cgh

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// The usual names of columns, as foldName writes them.
var (
	chromosomeNames = strings.Fields("chromosome chrom chr chrname chromname chromosomename chromosomeid seqnames seqname contig")
	positionNames   = strings.Fields("position pos maploc location loc coordinate bp kb positionbp positionkb posbp poskb physicalposition genomicposition chromosomeposition chrposition mapinfo")
	startNames      = strings.Fields("start chromstart startpos startposition startbp posstart locstart begin")
	endNames        = strings.Fields("end chromend endpos endposition endbp posend locend stop")
	sampleNames     = strings.Fields("sample sampleid samplename array arrayid patient patientid")
	weightNames     = strings.Fields("weight weights")
	geneNames       = strings.Fields("gene genes genename genesymbol symbol")
	ratioNames      = strings.Fields("log2 log2ratio log2r logratio logr logrratio lrr log2fc log2copyratio")
	vagueRatioNames = strings.Fields("ratio value score")
	annotationNames = strings.Fields(`clone cloneid clonename bac probe probeid probename probeset probesetid name id idref marker markerid
		snp snpid snpname feature reporter reporterid index row unnamed0 strand width band cytoband arm gc rmask spread depth coverage baf ballelefreq
		description annotation comment comments note notes remark remarks`)
)

func isRatioName(folded string) bool {
	return slices.Contains(ratioNames, folded) || slices.Contains(vagueRatioNames, folded)
}

const absent = -1

// A layout gives the index of each column that is read.
type layout struct {
	chromosome, start, end, sample, weight, depth, gene int
	ratios                                              []int
	namesSamples                                        bool // each ratio column is a sample, and bears its name
	sampleIsID                                          bool // the sample column is called ID, and may name probes instead
	notes                                               []string
}

// A header hands out columns, each to one role. Its first error sticks.
type header struct {
	rows
	folded []string
	taken  []bool
	err    error
}

func foldName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func newHeader(source rows) *header {
	h := &header{rows: source, taken: make([]bool, len(source.Names()))}
	for _, name := range source.Names() {
		h.folded = append(h.folded, foldName(name))
	}
	return h
}

func (h *header) has(folded string) bool { return slices.Contains(h.folded, folded) }

// findLayout recognises a table's shape. Columns that the user names come first.
func findLayout(source rows, given Columns) (layout, error) {
	h := newHeader(source)
	if !source.HasHeader() && len(h.folded) == 4 {
		h.folded = []string{"chrom", "start", "end", "value"} // bedGraph
	}
	if slices.ContainsFunc(segmentMeanNames, h.has) && given.Ratios == nil {
		return layout{}, errors.New("it holds segments, not probes: fusepath cohort and cgh.ReadSEG read those")
	}
	l := h.takeGiven(given)
	h.takeUsual(&l, given)
	if h.err == nil && l.ratios == nil {
		h.takeRatios(&l)
	}
	if len(l.ratios) == 1 && l.sample == absent && !l.namesSamples {
		l.sample = h.usual(absent, "sample", []string{"id"})
		l.sampleIsID = l.sample != absent
	}
	if l.sample != absent && len(l.ratios) > 1 {
		h.failf("there is both a sample column, %q, and several columns of ratios, %s: choose one with --ratio-column", h.Names()[l.sample], h.list(l.ratios))
	}
	return l, h.err
}

func (h *header) takeGiven(given Columns) layout {
	l := layout{
		chromosome: h.named(given.Chromosome), start: h.named(given.Position + given.Start), end: h.named(given.End),
		sample: h.named(given.Sample), weight: h.named(given.Weight), gene: h.named(given.Gene),
	}
	for _, name := range given.Ratios {
		if column := h.named(name); column != absent {
			l.ratios = append(l.ratios, column)
			l.namesSamples = len(l.ratios) > 1 || h.Named(column) && !isRatioName(h.folded[column])
		}
	}
	for _, name := range given.Ignore {
		h.named(name)
	}
	return l
}

func (h *header) takeUsual(l *layout, given Columns) {
	if l.chromosome = h.usual(l.chromosome, "chromosome", chromosomeNames); l.chromosome == absent {
		h.failf("no column has a usual name for the chromosome: choose one of %s with --chromosome-column", h.list(nil))
	}
	if given.Position == "" {
		l.start = h.usual(l.start, "start", startNames)
		l.end = h.usual(l.end, "end", endNames)
	}
	if l.start == absent {
		l.start, l.end = h.usual(absent, "position", positionNames), absent
	}
	if l.start == absent {
		h.failf("no column has a usual name for the position: choose one of %s with --position-column", h.list(nil))
	}
	l.sample = h.usual(l.sample, "sample", sampleNames)
	if given.Sample == "" && l.sample > l.start && h.Numeric(l.sample) && !slices.ContainsFunc(h.folded, isRatioName) {
		h.taken[l.sample], l.sample = false, absent // a wide table's sample that is called Sample
	}
	l.weight = h.usual(l.weight, "weight", weightNames)
	l.gene = h.usual(l.gene, "gene", geneNames)
	l.depth = h.usual(absent, "depth", []string{"depth"})
}

// takeRatios takes the column that is named as a ratio, or else every column that may be a sample.
func (h *header) takeRatios(l *layout) {
	ratio := h.usual(h.usual(absent, "ratio", ratioNames), "ratio", vagueRatioNames)
	var passed []int
	for column := range h.folded {
		switch {
		case h.taken[column]:
		case h.isAnnotation(column):
			if ratio == absent && column > l.start && h.Numeric(column) { // it could be a sample with an unlucky name
				passed = append(passed, column)
			}
		case ratio != absent:
			if h.Numeric(column) {
				passed = append(passed, column)
			}
		case column < max(l.chromosome, l.start) && !h.Numeric(column):
			passed = append(passed, column)
		default:
			l.ratios = append(l.ratios, column)
		}
	}
	if l.namesSamples = ratio == absent; !l.namesSamples {
		l.ratios = []int{ratio}
	}
	if l.ratios == nil {
		h.failf("none of the columns %s holds ratios: choose one with --ratio-column", h.list(nil))
	}
	if passed != nil {
		l.notes = append(l.notes, fmt.Sprintf("did not read %s as ratios (overrule with --ratio-column)", h.list(passed)))
	}
}

func (h *header) isAnnotation(column int) bool {
	isRowNames := column == 0 && (!h.Named(0) || h.folded[0] == "x")
	return isRowNames || slices.ContainsFunc([][]string{annotationNames, positionNames, startNames, endNames}, func(names []string) bool {
		return slices.Contains(names, h.folded[column])
	})
}

// named takes the column that the user names, exactly or else in any letter case.
func (h *header) named(name string) int {
	if name == "" {
		return absent
	}
	found := h.where(func(column int) bool { return h.Names()[column] == name })
	if found == nil {
		found = h.where(func(column int) bool { return strings.EqualFold(h.Names()[column], name) })
	}
	switch {
	case found == nil:
		h.failf("there is no column %q: the columns are %s", name, h.list(nil))
	case len(found) > 1:
		h.failf("%d columns are called %q: rename all but one", len(found), name)
	case h.taken[found[0]]:
		h.failf("the column %q is chosen twice", name)
	default:
		h.taken[found[0]] = true
		return found[0]
	}
	return absent
}

// usual takes the free column with one of a role's names, unless one is chosen already.
func (h *header) usual(chosen int, role string, names []string) int {
	found := h.where(func(column int) bool { return !h.taken[column] && slices.Contains(names, h.folded[column]) })
	if chosen != absent || found == nil {
		return chosen
	}
	if len(found) > 1 {
		h.failf("each of the columns %s could be the %s: drop the others with --ignore-column", h.list(found), role)
	}
	h.taken[found[0]] = true
	return found[0]
}

func (h *header) where(match func(column int) bool) (columns []int) {
	for column := range h.folded {
		if match(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// list quotes the names of some columns, or with nil of all.
func (h *header) list(columns []int) string {
	if columns == nil {
		columns = h.where(func(int) bool { return true })
	}
	const most = 20
	var names []string
	for _, column := range columns[:min(len(columns), most)] {
		names = append(names, fmt.Sprintf("%.60q", h.Names()[column]))
	}
	if len(columns) > most {
		names = append(names, fmt.Sprintf("and %d more", len(columns)-most))
	}
	return strings.Join(names, ", ")
}

func (h *header) failf(format string, args ...any) {
	if h.err == nil {
		h.err = fmt.Errorf(format, args...)
	}
}
