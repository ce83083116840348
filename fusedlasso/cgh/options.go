package cgh

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/format"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/option"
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

	// Scale says what a table's values are: "log2" or "log10" ratios, a linear
	// "ratio", a read "depth" to divide by the sample's median, or "copies". By
	// default the format or the column's name says, and failing that they are log2.
	Scale string
	// Centre shifts each sample so that the commonest level of its autosomes is 0.
	Centre bool
	// NoGCCorrection leaves in the ratios any bias by GC content, as a plain fit does.
	NoGCCorrection bool

	Thresholds Thresholds
	// Sex is that of the samples, "male" or "female", against which X and Y are
	// called; "none" calls them as autosomes. By default each sample's is inferred.
	// ReferenceSex is that of what the ratios compare them with, and is inferred likewise.
	Sex, ReferenceSex string
	// Purity is the share of tumour cells, up to 1, and Ploidy their mean copy
	// number. Either asks for [Segment.Copies], with a default of 1 or 2 for the
	// other. The calls then follow the copies, unless Thresholds has a field set.
	Purity, Ploidy float64
	// Genes, as from [ReadGenes], take the place of a table's gene column.
	Genes []Gene

	// EmptyBins says whether to "keep" or "drop" the bins without reads: ratios below
	// -15, as CNVkit writes them, and those of -2 or less at a depth of 0. By default
	// they are dropped, but a run of 10 or more (up to 20 where they are common)
	// stays as a deletion, as does every bin of a plain fit.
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
	Start, End string   // an interval, counted from 0 and half-open unless its format counts from 1
	OneBased   bool     // Start and End count from 1 and include both ends
	Ratios     []string // log2 ratios: one column, or one a sample
	Sample     string   // the sample's name, in a long table
	Weight     string
	Gene       string
	Ignore     []string
	GC         string
	ZeroBased  bool // Start counts from 0, whatever the format or the bins suggest
}

func onlyOptions(options []Options) (Options, error) { return option.AtMostOne(options) }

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
	case o.Columns.OneBased && o.Columns.ZeroBased:
		return option.Errorf("set %v or %v, not both", option.Name("Columns.OneBased"), option.Name("Columns.ZeroBased"))
	case o.EmptyBins != "" && o.EmptyBins != "keep" && o.EmptyBins != "drop":
		return fmt.Errorf("empty bins are to %q: say keep or drop", o.EmptyBins)
	}
	return cmp.Or(o.validateCalls(), format.Scale(o.Scale).Check(), table.Options(o.Read).Check())
}

func (o Options) validateCalls() error {
	const mostPloidy = 100
	switch {
	case !slices.Contains([]string{"", male, female, noSex}, o.Sex):
		return option.Errorf("%v is %q: say male, female or none", sexOption, o.Sex)
	case !slices.Contains([]string{"", male, female}, o.ReferenceSex):
		return option.Errorf("%v is %q: say male or female", referenceSexOption, o.ReferenceSex)
	case !(o.Purity >= 0 && o.Purity <= 1):
		return option.Errorf("%v is %v: it must be above 0 and at most 1, such as 0.6 for 60 %%", option.Name("Purity"), o.Purity)
	case !(o.Ploidy >= 0 && o.Ploidy <= mostPloidy):
		return option.Errorf("%v is %v: it must be above 0 and at most %d", option.Name("Ploidy"), o.Ploidy, mostPloidy)
	}
	for _, g := range o.Genes {
		if g.End < g.Start {
			return fmt.Errorf("the gene %q ends at %d, before its start, %d", g.Name, g.End, g.Start)
		}
	}
	return o.Thresholds.validate()
}
