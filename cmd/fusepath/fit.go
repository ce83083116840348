package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/pathfile"
)

func (c *fitCommand) Run(ctx context.Context, term *terminal) error {
	defer interrupt.Set(ctx)() // for frames, and for a path that is computed late
	inputs := []string{c.File, c.Edges, c.LoadPath, c.Predict, c.L1Weights}
	if err := checkOutputs(inputs, fileOrNone(c.Output), c.Plot, c.SavePath); err != nil {
		return err
	}
	progress, done := term.progress("fitting")
	opt := c.options()
	opt.Context, opt.Progress = ctx, progress
	work := c.fitOne
	if len(c.Joint) > 0 {
		work = c.fitJoint
	}
	result, err := work(opt, term.stdin)
	done()
	if err != nil {
		return err
	}
	return c.write(result, term)
}

func (c *fitCommand) read(name string, stdin io.Reader) (*frame.Frame, error) {
	if name == "-" {
		return frame.Parse(stdin, "standard input", frame.ReadOptions(c.Table))
	}
	return frame.Read(name, frame.ReadOptions(c.Table))
}

func (c *fitCommand) fit(opt fusedlasso.Options, stdin io.Reader) (*fusedlasso.Fit, error) {
	if isStoredPath(c.File) {
		if c.Column != "" || c.models() > 0 || c.LoadPath != "" {
			return nil, fmt.Errorf("%s is a stored path, which has no columns: give the table, and --load-path", c.File)
		}
		return fusedlasso.Load(c.File, opt)
	}
	data, err := c.read(c.File, stdin)
	if err != nil {
		return nil, err
	}
	switch {
	case c.isRegression():
		if c.Edges != "" {
			opt.Edges = c.Edges
		}
		opt.MaxLambda2 = cmp.Or(opt.MaxLambda2, c.enoughLambda2())
		return fusedlasso.FitRegression(data, c.Column, opt)
	case c.Edges != "":
		opt.MaxLambda2 = cmp.Or(opt.MaxLambda2, c.enoughLambda2())
		return fusedlasso.FitGraph(data, c.Column, c.Edges, opt)
	case c.Factor != "":
		return fusedlasso.FitFactor(data, c.Column, c.Factor, opt)
	case c.Cluster:
		return fusedlasso.Cluster(data, c.Column, opt)
	}
	return fusedlasso.Fit1D(data, c.Column, opt)
}

// isStoredPath peeks into regular files only, as a pipe would lose its start.
func isStoredPath(name string) bool {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	in := bufio.NewReader(file)
	if _, err := in.Peek(1); err != nil {
		return false
	}
	_, err = pathfile.PeekKind(in)
	return !errors.Is(err, pathfile.ErrNotPath)
}
