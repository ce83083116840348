package format

import (
	"regexp"
	"strings"
)

// nimblegen is NimbleScan's GFF, with the log2 ratio as the score, or its
// segMNT table. Both count from 1.
type nimblegen struct{}

var gffLine = regexp.MustCompile(`^([^\t]*\t){3}\d+\t\d+\t[^\t]*\t[-+.?]\t[.012](\t|$)`)

// The attributes have semicolons and spaces, which could pass for delimiters.
func (nimblegen) preface(first string, _ *lines) (preface, bool) {
	return preface{header: "no", tabbed: true}, gffLine.MatchString(first) || strings.HasPrefix(first, "##gff-version")
}

func (nimblegen) recognise(in *input) bool { return in.has("ratiocorrected") || in.shaped("?ttnnntt") }

func (nimblegen) read(in *input) error {
	in.oneBased = true
	if in.HasHeader() {
		in.fill(&in.start, "chrposition")
		in.values(Log2, "ratiocorrected", "ratio")
		return nil
	}
	in.call("chromosome", "source", "track", "start", "end", "score")
	in.values("", "score")
	if in.sample == absent {
		in.sample, in.sampleIsID, in.loneIDIsTrack = in.first("track"), true, true
	}
	return nil
}
