package format

import (
	"regexp"
	"slices"
)

// log10Name finds the scale beside a sample's name.
var log10Name = regexp.MustCompile(`(?i)(^|[^a-z])log_?10($|\D)`)

// logRatioName finds a ratio's name beside a sample's or a channel's, as in T1_log2 or LOG2RATIO CH1/CH2.
var logRatioName = regexp.MustCompile(`(?i)(^|[^a-z])log[._ ]?(2($|\D)|r($|[^a-z])|ratio)`)

// plain is any wide or long table of probes. Its columns are known by their usual names.
type plain struct{}

func (plain) recognise(*input) bool { return true }

func (plain) read(*input) error { return nil }

// findProbeColumns fills the roles that the user and the format have left open.
func (in *input) findProbeColumns() error {
	in.findPlace()
	isGiven := in.sample != absent
	in.usual(&in.sample, "sample", sampleNames)
	if !isGiven && in.sample > in.start && in.Numeric(in.sample) && in.scale == "" && !in.hasAny(log2Names, logNames, vagueNames) {
		in.taken[in.sample], in.sample = false, absent // a wide table's sample that is called Sample
	}
	in.usual(&in.weight, "weight", weightNames)
	in.usual(&in.gene, "gene", geneNames)
	if column := slices.IndexFunc(in.folded, func(name string) bool { return slices.Contains(gcNames, name) }); column != absent && in.Numeric(column) {
		in.fill(&in.gc, in.folded[column])
	}
	if in.err == nil && in.ratios == nil {
		in.findRatios()
	}
	if in.scale == "" && len(in.ratios) == 1 {
		in.scale = in.scaleByName(in.ratios[0])
	}
	if in.scale == "" && in.ratios != nil && !slices.ContainsFunc(in.ratios, func(column int) bool { return !log10Name.MatchString(in.Names()[column]) }) {
		in.scale = Log10
	}
	if in.scale != Depth {
		in.usual(&in.depth, "depth", []string{"depth"})
	}
	if len(in.ratios) == 1 && in.sample == absent && in.names == nil {
		in.usual(&in.sample, "sample", []string{"id"})
		in.sampleIsID = in.sample != absent
	}
	if in.sample != absent && len(in.ratios) > 1 {
		in.failf("there is both a sample column, %q, and several columns of ratios, %s: choose one with %v", in.Names()[in.sample], in.list(in.ratios), ratiosOption)
	}
	return in.err
}

func (in *input) findPlace() {
	if in.locus != absent {
		return
	}
	if in.usual(&in.chromosome, "chromosome", chromosomeNames); in.chromosome == absent && in.start == absent {
		isLocus := func(column int) bool { return !in.taken[column] && in.isAny(column, locusNames) && !in.Numeric(column) }
		if found := in.where(isLocus); found != nil {
			in.locus, in.taken[found[0]], in.oneBased = found[0], true, true
			return
		}
	}
	if in.chromosome == absent {
		in.failf("no column has a usual name for the chromosome: choose one of %s with %v", in.list(nil), chromosomeOption)
	}
	if in.opt.Columns.Position == "" {
		in.usual(&in.start, "start", startNames)
		in.usual(&in.end, "end", endNames)
	}
	if in.start == absent {
		in.usual(&in.start, "position", positionNames)
		in.end = absent
	}
	if in.start == absent {
		in.failf("no column has a usual name for the position: choose one of %s with %v", in.list(nil), positionOption)
	}
}

// findRatios takes the column that is named as a ratio, or else every column that may be a sample
// (only those marked as log ratios, if any are), or else a column of depths or copy numbers.
func (in *input) findRatios() {
	ratio := absent
	for _, names := range [][]string{slices.Concat(log2Names, logNames), log10Names, linearNames, vagueNames} {
		in.usual(&ratio, "ratio", names)
	}
	isMarked := func(column int) bool {
		return !in.taken[column] && !in.isAnnotation(column) && logRatioName.MatchString(in.Names()[column])
	}
	hasMarked := in.where(isMarked) != nil
	var passed []int
	for column := range in.folded {
		switch {
		case in.taken[column]:
		case in.isAnnotation(column):
			if ratio == absent && column > in.start && in.Numeric(column) { // it could be a sample with an unlucky name
				passed = append(passed, column)
			}
		case ratio != absent || hasMarked && !isMarked(column):
			if in.Numeric(column) {
				passed = append(passed, column)
			}
		case column < max(in.chromosome, in.start) && !in.Numeric(column):
			passed = append(passed, column)
		default:
			in.ratios = append(in.ratios, column)
		}
	}
	if in.nameSamplesByColumn(); in.ratios == nil {
		if depths := in.where(func(column int) bool { return !in.taken[column] && in.isAny(column, depthNames) }); ratio == absent && len(depths) > 1 {
			in.failf("each of the columns %s could be the depth: choose one with %v", in.list(depths), ratiosOption)
		}
		in.usual(&ratio, "depth", depthNames)
		in.usual(&ratio, "copy number", copyNames)
		in.ratios, passed = []int{ratio}, slices.DeleteFunc(passed, func(column int) bool { return column == ratio })
	}
	switch {
	case in.ratios[0] == absent:
		in.ratios = nil
		in.failf("none of the columns %s holds ratios%s: choose one with %v", in.list(nil), in.allelesAside(), ratiosOption)
	case len(passed) > 0:
		in.notef("did not read %s as ratios (overrule with %v)", in.list(passed), ratiosOption)
	}
}

func (in *input) isAnnotation(column int) bool {
	isRowNames := column == 0 && (!in.Named(0) || in.folded[0] == "x")
	return isRowNames || in.isAllelic(column) || in.isAny(column, annotationNames, positionNames, startNames, endNames, gcNames, depthNames, copyNames)
}

// scaleByName returns the scale that a column's name states, if any.
func (in *input) scaleByName(column int) Scale {
	for scale, names := range map[Scale][]string{Log2: log2Names, Log10: log10Names, Ratio: linearNames, Depth: depthNames, Copies: copyNames} {
		if in.isAny(column, names) {
			return scale
		}
	}
	return ""
}
