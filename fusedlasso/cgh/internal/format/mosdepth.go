package format

// mosdepth is BED with a depth in its last column, after the region's name if
// it has one. Only the file's name tells it from a bedGraph.
type mosdepth struct{}

func (mosdepth) recognise(in *input) bool {
	return (in.fileEndsIn(".regions.bed") || in.fileEndsIn(".per-base.bed")) && in.shaped("?nn?") && len(in.folded) <= 5
}

func (mosdepth) read(in *input) error {
	in.call("chromosome", "start", "end", "gene")
	in.folded[len(in.folded)-1] = "depth"
	in.values(Depth, "depth")
	return nil
}
