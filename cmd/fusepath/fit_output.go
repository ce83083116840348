package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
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
	case c.Predict != "" && !c.isRegression() && !isStoredPath(c.File):
		return errors.New("--predict needs a regression: add --regression or -x")
	case c.Predict != "" && c.Print != "":
		return errors.New("--predict prints its predictions: leave out --print")
	case c.PValues && c.Print != "" && c.Print != "segments":
		return errors.New("--p-values go with --print segments")
	case c.Plot != "":
		return plotting.CheckFormat(c.Plot)
	}
	return nil
}

// A fitResult is all that the command writes. It is made before any of it is
// written, so that a failure does not leave some outputs new and others old.
type fitResult struct {
	summary  string
	notes    []string
	table    *frame.Frame
	figure   *plotting.Figure
	savePath func(file string) error
}

func (c *fitCommand) fitOne(opt fusedlasso.Options, stdin io.Reader) (r fitResult, err error) {
	var newRows *frame.Frame
	if c.Predict != "" {
		if newRows, err = c.read(c.Predict, stdin); err != nil {
			return r, err
		}
	}
	fit, err := c.fit(opt, stdin)
	if err != nil {
		return r, err
	}
	if (c.SavePath != "" || c.Print == "events") && fit.Path() == nil {
		return r, cmp.Or(opt.Context.Err(), errors.New("this model is solved at one pair of penalties, and has no path for --save-path or --print events"))
	}
	r = fitResult{summary: fit.String(), notes: append(fit.Notes(), newRows.Notes()...), savePath: fit.SavePath}
	if newRows != nil && len(fit.Rows()) == 0 {
		r.notes = append(r.notes, "a stored path knows no names, so x1, x2 and so on are taken for its predictors in order: to match by name, give the table, and --load-path")
	}
	if r.table, err = c.tables(fit, newRows); err != nil {
		return r, err
	}
	if newRows != nil && len(c.Lambda2) < 2 {
		r.notes = append(r.notes, predictionNotes(fit, r.table, newRows)...)
	}
	if c.Plot != "" {
		r.figure, err = plotting.Fit(fit)
	}
	return r, err
}

func (c *fitCommand) fitJoint(opt fusedlasso.Options, stdin io.Reader) (r fitResult, err error) {
	data, err := c.read(c.File, stdin)
	if err != nil {
		return r, err
	}
	fit, err := fusedlasso.FitJoint(data, c.Joint, opt)
	if err != nil {
		return r, err
	}
	if r = (fitResult{summary: fit.String(), notes: fit.Notes()}); c.Print == "segments" {
		r.table = fit.Segments()
	} else {
		r.table = fit.Table()
	}
	if c.Plot != "" {
		r.figure, err = plotting.Joint(fit)
	}
	return r, err
}

func (c *fitCommand) write(r fitResult, term *terminal) (err error) {
	if summary, _, _ := strings.Cut(r.summary, "\nNote: "); !c.Quiet {
		fmt.Fprintln(term.stderr, summary)
	}
	for _, note := range r.notes {
		term.warnf("%s", note)
	}
	if c.SavePath != "" {
		err = r.savePath(c.SavePath)
	}
	if r.figure != nil {
		err = errors.Join(err, r.figure.Save(c.Plot))
	}
	if isStdout(c.Output) {
		return errors.Join(err, r.table.WriteTSV(term.stdout))
	}
	return errors.Join(err, r.table.Save(c.Output))
}

// tables returns the table to print. Several lambda2s give theirs one under
// another, told apart by a column.
func (c *fitCommand) tables(fit *fusedlasso.Fit, newRows *frame.Frame) (*frame.Frame, error) {
	if len(c.Lambda2) < 2 {
		return c.table(fit, newRows)
	}
	parts := make([]*frame.Frame, len(c.Lambda2))
	for i, lambda2 := range c.Lambda2 {
		moved, err := fit.At(fit.Lambda1(), lambda2)
		if err != nil {
			return nil, err
		}
		part, err := c.table(moved, newRows)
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

func (c *fitCommand) table(fit *fusedlasso.Fit, newRows *frame.Frame) (*frame.Frame, error) {
	switch {
	case newRows != nil:
		return fit.Predictions(newRows)
	case c.Print == "segments" || c.PValues:
		return fit.Segments(), nil
	case c.Print == "coefficients" || c.Print == "" && fit.Model() == "regression":
		return fit.Coefficients(), nil
	case c.Print == "events":
		return fit.Events(), nil
	case len(fit.Rows()) == 0:
		return nil, errors.New("a stored regression has no rows to give fitted values for: give the table, and --load-path")
	}
	return fit.Table(), nil
}
