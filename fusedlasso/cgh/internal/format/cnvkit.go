package format

// cnvkit is CNVkit's .cnr, of bins, or its .cns, whose segments have a count of
// probes. Both count from 0. In a file of coverage, log2 is only that of the depth.
type cnvkit struct{}

func (cnvkit) recognise(in *input) bool {
	return in.has("chromosome", "start", "end", "gene", "log2") && !in.hasAny(sampleNames, segmentMeanNames, []string{"id"})
}

func (cnvkit) read(in *input) error {
	if in.fileEndsIn("coverage.cnn") {
		in.values(Depth, "depth")
	}
	in.values(Log2, "log2")
	isBins := in.fileEndsIn(".cnr") || in.fileEndsIn(".bintest.cns")
	in.holdsSegments = !isBins && (in.has("probes") || in.fileEndsIn(".cns"))
	return nil
}
