package main

import (
	"cmp"
	"context"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

type cohortCommand struct {
	Files   []string      `arg:"" name:"file" help:"SEG files; - is standard input."`
	Outputs cohortOutputs `embed:""`
	Table   tableFlags    `embed:""`
}

func (*cohortCommand) Help() string {
	return `Prints the samples of every file as one SEG table, in the order given.

Example:

	fusepath cohort segments/*.seg -o cohort.seg --heatmap heatmap.png --frequencies frequencies.png`
}

// Validate is called by the parser.
func (c *cohortCommand) Validate() error {
	return cmp.Or(validateInputs(c.Files), c.Outputs.validate(), c.Table.Check())
}

func (c *cohortCommand) Run(ctx context.Context, term *terminal) error {
	load := func(_ context.Context, path string, _ func(float64)) (*cgh.Result, error) {
		return cgh.ReadSEG(path, cgh.Options{Thresholds: c.Outputs.thresholds(), Read: frame.ReadOptions(c.Table)})
	}
	return c.Outputs.produce(ctx, term, batch{paths: c.Files, jobs: 1, label: "merging", load: load}, "")
}
