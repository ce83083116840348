package format

// ascat is ASCAT's table of segments, with the copies of each allele. Their sum is read.
// ASCAT's LogR file is a plain wide table.
type ascat struct{}

var alleleCopyNames = [][2]string{{"nmajor", "nminor"}, {"majorcn", "minorcn"}}

func (ascat) recognise(in *input) bool {
	return !in.hasAny(segmentMeanNames) && in.hasAny(endNames) && (in.has(alleleCopyNames[0][:]...) || in.has(alleleCopyNames[1][:]...))
}

func (ascat) read(in *input) error {
	in.holdsSegments, in.oneBased = true, true
	for _, pair := range alleleCopyNames {
		if in.ratios == nil && in.has(pair[:]...) {
			in.values(Copies, pair[0])
			in.addend = in.first(pair[1])
		}
	}
	return nil
}
