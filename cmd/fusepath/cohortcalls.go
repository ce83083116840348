package main

import (
	"cmp"
	"errors"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// cohortCalls are the flags that turn segments into calls.
type cohortCalls struct {
	Loss          *float64 `group:"Calls" placeholder:"LOG2" help:"A loss is at or below this (default: -0.2)."`
	Gain          *float64 `group:"Calls" placeholder:"LOG2" help:"A gain is at or above this (default: 0.2)."`
	Amplification *float64 `group:"Calls" placeholder:"LOG2" help:"An amplification is at or above this (default: 1.1)."`
	Centre        bool     `group:"Calls" aliases:"center" help:"Shift each sample so that its commonest level is 0."`
	Sex           string   `group:"Calls" placeholder:"male|female|none" help:"Call X and Y against this sex; none calls them as autosomes (default: inferred for each sample)."`
	ReferenceSex  string   `group:"Calls" placeholder:"male|female" help:"Sex of the reference that the ratios compare with (default: inferred)."`
	Purity        *float64 `group:"Calls" placeholder:"SHARE" help:"Give integer copy numbers, for this share of tumour cells (up to 1)."`
	Ploidy        *float64 `group:"Calls" placeholder:"N" help:"Give integer copy numbers, for this mean copy number of the tumour (default: 2)."`
	Genes         string   `group:"Calls" placeholder:"FILE" help:"Read genes from BED, GTF, GFF3 or refFlat (default: the gene column)."`

	genes []cgh.Gene
}

func (c *cohortCalls) validate() error {
	isZero := func(v *float64) bool { return v != nil && *v == 0 }
	switch {
	case isZero(c.Loss) || isZero(c.Gain) || isZero(c.Amplification):
		return errors.New("--loss, --gain and --amplification cannot be 0")
	case isZero(c.Purity) || isZero(c.Ploidy):
		return errors.New("--purity and --ploidy must be above 0")
	}
	return c.options().Validate()
}

func (c *cohortCalls) asksForCopies() bool { return c.Purity != nil || c.Ploidy != nil }

func (c *cohortCalls) readGenes() (err error) {
	if c.Genes != "" {
		c.genes, err = cgh.ReadGenes(c.Genes)
	}
	return err
}

func (c *cohortCalls) options() cgh.Options {
	orZero := func(v *float64) float64 { return *cmp.Or(v, new(float64)) }
	return cgh.Options{
		Thresholds: cgh.Thresholds{Loss: orZero(c.Loss), Gain: orZero(c.Gain), Amplification: orZero(c.Amplification)},
		Centre:     c.Centre, Sex: c.Sex, ReferenceSex: c.ReferenceSex, Purity: orZero(c.Purity), Ploidy: orZero(c.Ploidy), Genes: c.genes,
	}
}
