package format

import "regexp"

// bed is a table without a header that counts from 0: a bedGraph, BED with a
// value as its score, or the segments that package cgh writes, which have the mean
// as their name and end with the sample and the call.
type bed struct{}

var segmentsBED = regexp.MustCompile(`^[^\t]+\t\d+\t\d+\t[-+.\de]+\t(([^\t]+\t){5})?[^\t]+\t(loss|neutral|gain|amplification)$`)

// Calls and colours make a first row look like a header, and commas like delimiters.
func (bed) preface(first string, _ *lines) (preface, bool) {
	return preface{header: "no", tabbed: true}, segmentsBED.MatchString(first)
}

func (bed) recognise(in *input) bool {
	return !in.HasHeader() && len(in.folded) == 4 || isSegmentsBED(in) || in.shaped("?nntn") && len(in.folded) <= 6
}

func isSegmentsBED(in *input) bool {
	return in.shaped("?nnn?t") && len(in.folded) == 6 || in.shaped("?nnnntnn??t") && len(in.folded) == 11
}

func (bed) read(in *input) error {
	switch last := len(in.folded) - 1; {
	case in.preface.format != nil || isSegmentsBED(in):
		in.call("chromosome", "start", "end", "log2")
		in.folded[max(last-1, 0)], in.holdsSegments = "sample", true
		in.values(Log2, "log2")
	case last == 3:
		in.call("chromosome", "start", "end", "value")
	default:
		in.call("chromosome", "start", "end", "name", "value")
	}
	return nil
}
