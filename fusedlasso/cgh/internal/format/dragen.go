package format

import (
	"slices"
	"strings"
)

// dragen is a table of DRAGEN's targets: their counts, or in .tn.tsv their log2
// ratios. Only the file's name tells which. The sample's column follows the targets' names.
type dragen struct{}

func (dragen) recognise(in *input) bool {
	return in.has("contig", "start") && slices.Index(in.folded, "improperpairs") == 5
}

func (dragen) read(in *input) error {
	if in.ratios == nil {
		in.ratios, in.taken[4] = []int{4}, true
		in.nameSamplesByColumn()
	}
	if strings.Contains(in.file, ".target.counts") {
		in.scale = Depth
	}
	return nil
}
