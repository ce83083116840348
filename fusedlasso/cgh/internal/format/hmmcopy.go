package format

// hmmcopy is the table of HMMcopy's correctReadcount, which counts from 1. Its
// column copy is the log2 of the depth, corrected for GC content and mappability.
type hmmcopy struct{}

func (hmmcopy) recognise(in *input) bool { return in.has("corgc", "cormap", "copy") }

func (hmmcopy) read(in *input) error {
	in.values(Log2, "copy")
	in.fill(&in.chromosome, "space")
	in.oneBased = true
	return nil
}
