package format

import "regexp"

// affymetrix is the probe table of the Chromosome Analysis Suite and of Array
// Power Tools, for CytoScan and OncoScan. A sample's columns may end in the name
// of its file, in brackets. The weighted and smoothed ratios are not read.
type affymetrix struct{}

var affymetrixRatio = regexp.MustCompile(`(?i)^log2 ?ratio ?\((.+?)(\.cyhd|\.cy750k)?(\.(cy|os|cn|xn)chp)?\)$`)

func (affymetrix) recognise(in *input) bool {
	return in.has("probesetname") && (in.has("log2ratio") || in.hasMatch(affymetrixRatio))
}

func (affymetrix) read(in *input) error {
	in.values(Log2, "log2ratio")
	in.samplesBy(func(column string) (string, bool) { return submatch(affymetrixRatio, column) })
	in.rows = firstTable{in.rows, in.first("probesetname")}
	return nil
}

// firstTable ends at the next header: apt-chp-to-txt writes further tables, of alleles and segments, below the probes.
type firstTable struct {
	rows
	names int // the column of the probes' names
}

func (t firstTable) Next() bool {
	return t.rows.Next() && (t.names == absent || string(t.Cell(t.names)) != "ProbeSetName")
}
