package format

// wisecondor is WisecondorX's _bins.bed, or without the bins' IDs its
// _segments.bed. Despite their names they count from 1. The ratio is log2.
type wisecondor struct{}

func (wisecondor) recognise(in *input) bool { return in.has("chr", "start", "end", "ratio", "zscore") }

func (wisecondor) read(in *input) error {
	in.values("", "ratio")
	in.oneBased = true
	in.holdsSegments = in.first("id") == absent && in.fileEndsIn("_segments.bed")
	return nil
}
