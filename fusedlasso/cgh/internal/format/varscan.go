package format

// varscan is the output of VarScan's copynumber or of its copyCaller, whose
// ratios are adjusted for GC content. Both count from 1.
type varscan struct{}

func (varscan) recognise(in *input) bool {
	return in.has("chrstart", "chrstop") && in.hasAny([]string{"log2ratio", "adjustedlogratio"})
}

func (varscan) read(in *input) error {
	in.values(Log2, "adjustedlogratio", "log2ratio", "rawratio")
	in.fill(&in.depth, "tumordepth")
	in.oneBased = true
	return nil
}
