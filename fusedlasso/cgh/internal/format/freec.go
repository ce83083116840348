package format

// freec is Control-FREEC's _ratio.txt. Ratio is linear, and -1 where it is
// missing. Start counts from 1, and there is no end.
type freec struct{}

func (freec) recognise(in *input) bool { return in.has("start", "ratio", "medianratio") }

func (freec) read(in *input) error {
	in.values(Ratio, "ratio", "medianratio")
	in.oneBased, in.binned = true, true
	return nil
}
