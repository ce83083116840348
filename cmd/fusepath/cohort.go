package main

import (
	"cmp"
	"context"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

type cohortCommand struct {
	Files   []string      `arg:"" name:"file" help:"Files of segments; - is standard input."`
	Outputs cohortOutputs `embed:""`

	Scale      string `group:"Columns" placeholder:"log2|log10|ratio|copies" help:"What the means are (default: as the format or the column's name says, or log2)."`
	MeanColumn string `group:"Columns" option:"Ratios" placeholder:"NAME" help:"Column of the segments' means."`
	ZeroBased  bool   `group:"Columns" help:"Starts count from 0 (default: as the format does)."`
	Name       string `group:"Columns" placeholder:"NAME" help:"Name of a sample that its table does not name (default: the file's)."`

	Table tableFlags `embed:""`
}

func (*cohortCommand) Help() string {
	return `Reads all that segment writes, and the segments of CNVkit, GATK, ichorCNA, ASCAT and others. Calls them, and prints the samples of every file as one SEG table, in the order given.

Example:

	fusepath cohort segments/*.seg -o cohort.seg --heatmap heatmap.png --cluster --frequencies frequencies.png`
}

// Validate is called by the parser.
func (c *cohortCommand) Validate() error {
	return cmp.Or(c.Outputs.validate(c.Files), c.reading().Validate())
}

func (c *cohortCommand) reading() cgh.Options {
	opt := cgh.Options{Scale: c.Scale, Name: c.Name, Columns: cgh.Columns{ZeroBased: c.ZeroBased}, Read: frame.ReadOptions(c.Table)}
	if c.MeanColumn != "" {
		opt.Columns.Ratios = []string{c.MeanColumn}
	}
	return opt
}

// Run calls the samples only when all are read, as sex and centre are told from a whole genome.
func (c *cohortCommand) Run(ctx context.Context, term *terminal) error {
	return c.Outputs.produce(ctx, term, batch{
		paths: c.Files, jobs: 1, label: "merging",
		load: func(ctx context.Context, path string, _ func(float64)) (*cgh.Result, error) {
			return cgh.ReadSegments(ctx, path, c.reading())
		},
		together: func(_ context.Context, all *cgh.Result, _ func(float64)) (*cgh.Result, error) {
			return all.Called(c.Outputs.Calls.options())
		},
	})
}
