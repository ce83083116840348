package cgh

// Options control reading and segmenting. The zero value suits most data.
type Options struct {
	// Sensitivity divides the evidence that a breakpoint needs: 2 finds more
	// segments and 0.5 fewer. Zero means 1.
	Sensitivity float64

	// Plain asks for the Fused Lasso fit at Lambda1 and Lambda2 with no pruning
	// or refitting. A positive Lambda2 implies it.
	Plain            bool
	Lambda1, Lambda2 float64

	Thresholds Thresholds
	Columns    Columns

	// Progress, if set, is told the fraction of probes segmented, one call at a time.
	Progress func(fraction float64)
}

// Columns names a table's columns where their usual names do not identify them.
// Empty fields are recognised from the header.
type Columns struct {
	Chromosome string
	Position   string   // a single position, counted from 1
	Start, End string   // an interval, counted from 0 and half-open
	Ratios     []string // log2 ratios: one column, or one a sample
	Sample     string   // the sample's name, in a long table
	Weight     string
	Gene       string
}
