package format

import "regexp"

// ichor is any of ichorCNA's tables, which count from 1: the bins of
// .correctedDepth.txt, those of .cna.seg with a NAME.logR for each sample, and the
// segments of .seg and .seg.txt.
type ichor struct{}

var ichorRatio = regexp.MustCompile(`^(.+)\.logR$`)

func (ichor) recognise(in *input) bool {
	return in.has("log2tnratiocorrected") || in.has("segmedianlogr") || in.has("event", "bins", "median") || in.has("start", "end") && in.hasMatch(ichorRatio)
}

func (ichor) read(in *input) error {
	in.oneBased = true
	in.fill(&in.probes, "nummark", "bins")
	in.holdsSegments = in.probes != absent
	in.values(Log2, "log2tnratiocorrected", "segmedianlogr", "median")
	in.samplesBy(func(column string) (string, bool) { return submatch(ichorRatio, column) })
	return nil
}
