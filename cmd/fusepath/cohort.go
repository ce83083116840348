package main

import (
	"context"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

type cohortCommand struct {
	Files   []string      `arg:"" name:"file" help:"SEG files; - is standard input."`
	Outputs cohortOutputs `embed:""`
}

func (*cohortCommand) Help() string {
	return `Prints the samples of every file as one SEG table, in the order given.

Example:

	fusepath cohort segments/*.seg -o cohort.seg --heatmap heatmap.png --frequencies frequencies.png`
}

func (c *cohortCommand) Run(ctx context.Context, term *terminal) error {
	load := func(_ context.Context, path string, _ func(float64)) (*cgh.Result, error) {
		return cgh.ReadSEG(path, c.Outputs.thresholds())
	}
	return c.Outputs.produce(ctx, term, batch{paths: c.Files, jobs: 1, label: "merging", load: load}, "")
}
