package format

import "slices"

// ascat is ASCAT's table of segments, with the copies of each allele, or a like
// one of another program. Their sum is read, unless there is a log ratio.
// ASCAT's LogR file is a plain wide table.
type ascat struct{}

var alleleCopyNames = [][]string{
	{"nmajor", "nminor"}, {"nmaj", "nmin"}, {"na", "nb"}, {"naraw", "nbraw"},
	{"major", "minor"}, {"majorcn", "minorcn"}, {"cnmajor", "cnminor"}, {"majorcopynumber", "minorcopynumber"},
}

func (in *input) alleleCopies() int {
	return slices.IndexFunc(alleleCopyNames, func(pair []string) bool { return in.has(pair...) })
}

func (ascat) recognise(in *input) bool {
	return !in.hasAny(segmentMeanNames) && in.hasAny(endNames) && in.alleleCopies() != absent
}

func (ascat) read(in *input) error {
	in.holdsSegments, in.oneBased = true, true
	if pair := alleleCopyNames[in.alleleCopies()]; in.ratios == nil && !in.hasAny(log2Names, logNames) {
		in.values(Copies, pair[0])
		in.addend = in.first(pair[1])
	}
	return nil
}
