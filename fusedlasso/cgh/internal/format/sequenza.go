package format

// sequenza is Sequenza's _segments.txt, whose depth ratio is linear.
type sequenza struct{}

func (sequenza) recognise(in *input) bool { return in.has("depthratio", "nratio") }

func (sequenza) read(in *input) error {
	in.values(Ratio, "depthratio")
	in.fill(&in.probes, "nratio")
	in.holdsSegments, in.oneBased = true, true
	return nil
}
