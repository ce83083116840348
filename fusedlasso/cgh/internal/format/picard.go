package format

// picard is the per-target coverage of Picard's CollectHsMetrics, which counts from 1.
type picard struct{}

func (picard) recognise(in *input) bool { return in.has("meancoverage", "normalizedcoverage") }

func (picard) read(in *input) error {
	in.values(Depth, "meancoverage", "normalizedcoverage")
	in.fill(&in.gene, "name")
	in.oneBased = true
	return nil
}
