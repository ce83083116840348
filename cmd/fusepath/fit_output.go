package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/plotting"
)

// validateOutputs refuses, before any work, what would fail after it.
func (c *fitCommand) validateOutputs() error {
	switch extension := strings.ToLower(filepath.Ext(c.Output)); {
	case !slices.Contains([]string{"", "fitted", "segments", "coefficients", "events"}, c.Print):
		return fmt.Errorf("--print is %q: it is one of fitted, segments, coefficients or events", c.Print)
	case len(c.Lambda2) > 1 && (c.Plot != "" || c.Print == "events"):
		return errors.New("--plot and --print events take one --lambda2 at most")
	case !slices.Contains([]string{"", ".csv", ".tsv", ".tab", ".txt"}, extension):
		return fmt.Errorf("-o writes .csv or .tsv, not %s", extension)
	case c.Plot != "":
		return plotting.CheckFormat(c.Plot)
	}
	return nil
}

// report makes everything before it writes anything, so that a failure or
// Ctrl-C does not leave some outputs new and others old.
func (c *fitCommand) report(ctx context.Context, fit *fusedlasso.Fit, term *terminal) error {
	result, err := c.results(fit)
	if err != nil {
		return err
	}
	var figure *plotting.Figure
	if c.Plot != "" {
		if figure, err = plotting.Fit(fit); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	c.summarize(fit, term)
	if c.SavePath != "" {
		err = fit.SavePath(c.SavePath)
	}
	if figure != nil {
		err = errors.Join(err, figure.Save(c.Plot))
	}
	if isStdout(c.Output) {
		return errors.Join(err, result.WriteTSV(term.stdout))
	}
	return errors.Join(err, result.Save(c.Output))
}

func (c *fitCommand) summarize(fit *fusedlasso.Fit, term *terminal) {
	if !c.Quiet {
		summary, _, _ := strings.Cut(fit.String(), "\nNote: ")
		fmt.Fprintln(term.stderr, summary)
	}
	for _, note := range fit.Notes() {
		term.warnf("%s", inFlags(note))
	}
}

// results returns the table to print. Several lambda2s give theirs one under
// another, told apart by a column.
func (c *fitCommand) results(fit *fusedlasso.Fit) (*frame.Frame, error) {
	if len(c.Lambda2) < 2 {
		return c.result(fit)
	}
	parts := make([]*frame.Frame, len(c.Lambda2))
	for i, lambda2 := range c.Lambda2 {
		moved, err := fit.At(fit.Lambda1(), lambda2)
		if err != nil {
			return nil, err
		}
		part, err := c.result(moved)
		if err != nil {
			return nil, err
		}
		name := "lambda2"
		for slices.Contains(part.Names(), name) {
			name += "_2"
		}
		if parts[i], err = part.With(name, slices.Repeat([]float64{lambda2}, part.Nrow())); err != nil {
			return nil, err
		}
	}
	return frame.Stack(parts...)
}

func (c *fitCommand) result(fit *fusedlasso.Fit) (*frame.Frame, error) {
	usual := "fitted"
	if _, isRegression := fit.Path().(*general.Path); isRegression {
		usual = "coefficients"
	}
	switch cmp.Or(c.Print, usual) {
	case "segments":
		return fit.Segments(), nil
	case "coefficients":
		return fit.Coefficients(), nil
	case "events":
		return fit.Events(), nil
	}
	if len(fit.Rows()) == 0 {
		return nil, errors.New("a stored regression has no rows to give fitted values for: give the table, and --load-path")
	}
	return fit.Table(), nil
}
