package main

import (
	"fmt"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

type compareCommand struct {
	Truth     string `arg:"" help:"SEG file of the true segments."`
	Found     string `arg:"" help:"SEG file to score; - is standard input."`
	Tolerance int    `default:"100000" placeholder:"N" help:"How far in position a breakpoint may lie from the true one (default: ${default})."`
}

func (*compareCommand) Help() string {
	return `Prints the precision, recall and F1 of the breakpoints, pooled over all samples.

Example:

	fusepath segment profiles.tsv.gz | fusepath compare truth.seg -`
}

func (c *compareCommand) Run(term *terminal) error {
	truth, err := cgh.ReadSEG(c.Truth, cgh.Thresholds{})
	if err != nil {
		return err
	}
	found, err := cgh.ReadSEG(c.Found, cgh.Thresholds{})
	if err != nil {
		return err
	}
	agreement, err := cgh.Compare(truth, found, c.Tolerance)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(term.stdout, agreement)
	return err
}
