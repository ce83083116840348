package format

// cobalt is the ratio table of Hartwig's COBALT: linear, and -1 in a masked window.
type cobalt struct{}

func (cobalt) recognise(in *input) bool { return in.has("tumorgcratio") }

func (cobalt) read(in *input) error {
	in.values(Ratio, "tumorgcratio", "referencegcratio", "referencegcdiploidratio")
	in.oneBased, in.binned = true, true
	return nil
}
