package format

import (
	"errors"
	"slices"
	"strings"
)

// seg is SEG and its many dialects, such as those of DNAcopy, the GDC, FACETS,
// TITAN, Battenberg and PURPLE. They count from 1.
type seg struct{}

// SEGColumns are the columns of SEG as DNAcopy names them.
var SEGColumns = []string{"ID", "chrom", "loc.start", "loc.end", "num.mark", "seg.mean"}

// The usual names of the columns that only tables of segments have.
var (
	segmentMeanNames = strings.Fields("segmean segmentmean cnlrmedian medianlogr")
	probeCountNames  = strings.Fields("nummark nummarks nummarkers numprobes nprobes probes markers nbrofloci lengthsnp depthwindowcount datapoints markercount binnum")
	rowNumberNames   = strings.Fields("x index row unnamed0 seg segid segment segmentid")
)

func (seg) recognise(in *input) bool {
	return in.hasAny(segmentMeanNames) || in.hasAny(probeCountNames) && in.hasAny(endNames) || in.has("nmaj1a") || in.has("copynumber", "bafcount") ||
		in.shaped("??nn?n") && len(in.folded) == len(SEGColumns)
}

func (seg) read(in *input) error {
	if in.fileEndsIn(".af.igv.seg") && in.ratios == nil {
		return errors.New("the means of GATK's .af.igv.seg are allele fractions, not ratios: give its .cr.igv.seg")
	}
	if in.has("gene", "segmentmean", "breakpoint") {
		return errors.New("it is a table of genes, which do not cover the genome: give the segments or the probes")
	}
	if !in.HasHeader() {
		in.call("id", "chrom", "start", "end", "nummark", "segmean")
	}
	in.holdsSegments, in.oneBased = true, true
	return nil
}

// findSegmentColumns goes by the columns' names. Programs call the sample and the
// mean all sorts of things, but put them first and last.
func (in *input) findSegmentColumns() error {
	in.fill(&in.sample, append(slices.Clip(sampleNames), "id")...)
	in.fill(&in.chromosome, chromosomeNames...)
	in.fill(&in.start, startNames...)
	in.fill(&in.end, endNames...)
	in.fill(&in.probes, probeCountNames...)
	in.fill(&in.stdErr, "stderr")
	in.fill(&in.gene, geneNames...)
	in.fill(&in.weight, "weight")
	in.fill(&in.depth, "depth")
	if in.sample == absent && in.chromosome == 1 && !in.taken[0] && in.Named(0) && !in.isAny(0, rowNumberNames) {
		in.sample = 0
	}
	if !in.holdsSegments && in.sample != absent { // a long table with SEG's columns
		in.holdsSegments, in.oneBased = true, !in.opt.Columns.ZeroBased
	}
	mean := absent
	if in.ratios != nil {
		mean = in.ratios[0]
	}
	in.fill(&mean, slices.Concat(segmentMeanNames, []string{"mean"}, log2Names, logNames, log10Names, linearNames, copyNames)...)
	if last := len(in.folded) - 1; mean == absent && last < len(SEGColumns) && !in.taken[last] && !in.isAllelic(last) {
		mean, in.meanIsGuessed = last, true
		if others := in.where(func(column int) bool {
			return column > in.end && column < last && !in.taken[column] && in.Numeric(column)
		}); others != nil && in.HasHeader() {
			in.notef("took the last column for the means, and did not read %s (overrule with %v)", in.list(others), ratiosOption)
		}
	}
	for i, column := range []int{0, in.chromosome, in.start, in.end} {
		if column == absent && !in.holdsSegments {
			in.failf("none of the columns %s is SEG's ID or a count of probes: if the rows are probes, segment them first, and if they are segments, give them the header %s",
				in.list(nil), strings.Join(SEGColumns, ", "))
		}
		if column == absent {
			in.failf("none of the columns %s is SEG's %s: a SEG file has %s", in.list(nil), SEGColumns[i], strings.Join(SEGColumns, ", "))
		}
	}
	if mean == absent {
		in.failf("none of the columns %s is SEG's seg.mean%s: choose one with %v", in.list(nil), in.allelesAside(), ratiosOption)
	}
	if in.ratios = []int{mean}; in.err == nil && in.scale == "" {
		in.scale = in.scaleByName(mean)
	}
	return in.err
}
