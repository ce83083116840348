package cgh

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/table"
	"github.com/fusepath/fusepath/internal/validate"
)

// Options control reading and segmenting. The zero value suits most data.
type Options struct {
	// Sensitivity divides the evidence that a breakpoint needs: 2 finds more
	// segments and 0.5 fewer. Zero means 1.
	Sensitivity float64

	// Plain asks for the Fused Lasso fit at Lambda1 and Lambda2 with no pruning
	// or refitting. A positive Lambda2 implies it.
	Plain            bool
	Lambda1, Lambda2 float64

	// Joint gives all samples one set of breakpoints, each with its own levels.
	Joint bool

	Thresholds Thresholds

	// EmptyBins says whether to "keep" or "drop" a table's ratios below -15, which
	// CNVkit writes for bins without reads. By default they are dropped if over 1 %
	// of a sample's bins are such and stand alone, as in shallow sequencing; runs of
	// 20 or more stay, as does every bin of a plain fit.
	EmptyBins string
	// Name is the sample's name in a table that gives none. The default is the file's.
	Name    string
	Columns Columns
	Read    frame.ReadOptions // how to read a file

	// Progress, if set, is told the fraction of the work done, one call at a time.
	Progress func(fraction float64)
}

// Columns names a table's columns where their usual names do not identify them.
// Empty fields are recognised from the header.
type Columns struct {
	Chromosome string
	Position   string   // a single position, used as given
	Start, End string   // an interval, counted from 0 and half-open
	OneBased   bool     // Start and End count from 1 and include both ends
	Ratios     []string // log2 ratios: one column, or one a sample
	Sample     string   // the sample's name, in a long table
	Weight     string
	Gene       string
	Ignore     []string
}

func onlyOptions(options []Options) (Options, error) {
	if len(options) > 1 {
		return Options{}, errors.New("give at most one Options")
	}
	return append(options, Options{})[0], nil
}

func (o Options) isPlain() bool { return o.Plain || o.Lambda2 > 0 }

// Validate reports a setting that no data could be fitted with.
func (o Options) Validate() error {
	if err := validate.Lambdas(o.Lambda1, o.Lambda2); err != nil {
		return err
	}
	switch {
	case o.Sensitivity < 0 || !validate.IsFinite(o.Sensitivity):
		return fmt.Errorf("the sensitivity is %v: it must be positive and finite", o.Sensitivity)
	case o.Lambda1 > 0 && !o.isPlain():
		return errors.New("lambda1 belongs to the plain fit: give lambda2 too")
	case o.Sensitivity != 0 && o.isPlain():
		return errors.New("the plain fit has no sensitivity: give it or lambda2, not both")
	case o.Columns.Position != "" && o.Columns.Start+o.Columns.End != "":
		return errors.New("name a position column or start and end columns, not both")
	case o.EmptyBins != "" && o.EmptyBins != "keep" && o.EmptyBins != "drop":
		return fmt.Errorf("empty bins are to %q: say keep or drop", o.EmptyBins)
	}
	return cmp.Or(o.Thresholds.validate(), table.Options(o.Read).Check())
}
