package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

type compareCommand struct {
	Truth     string `arg:"" help:"SEG file of the true segments."`
	Found     string `arg:"" help:"SEG file to score; - is standard input."`
	Tolerance int    `default:"100000" placeholder:"N" help:"How far in position a breakpoint may lie from the true one (default: ${default})."`

	Table tableFlags `embed:""`
}

func (*compareCommand) Help() string {
	return `Prints the precision, recall and F1 of the breakpoints, pooled over all samples.

Example:

	fusepath segment profiles.tsv.gz | fusepath compare truth.seg -`
}

// Validate is called by the parser.
func (c *compareCommand) Validate() error {
	if c.Tolerance < 0 {
		return errors.New("--tolerance must not be negative")
	}
	return cmp.Or(validateInputs([]string{c.Truth, c.Found}), c.Table.Check())
}

func (c *compareCommand) Run(ctx context.Context, term *terminal) error {
	truth, err := c.read(ctx, c.Truth, term)
	if err != nil {
		return err
	}
	found, err := c.read(ctx, c.Found, term)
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

func (c *compareCommand) read(ctx context.Context, path string, term *terminal) (*cgh.Result, error) {
	// Only the breakpoints count, so the means may be on any scale.
	result, err := cgh.ReadSegments(ctx, path, cgh.Options{Scale: "log2", Read: frame.ReadOptions(c.Table)})
	if err != nil {
		return nil, err
	}
	for _, note := range result.Notes {
		term.warnf("%s", note)
	}
	return result, nil
}
