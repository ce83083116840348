package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/pathfile"
	"github.com/fusepath/fusepath/internal/validate"
)

// fitCommand's flags have the names of the fields of fusedlasso.Options.
type fitCommand struct {
	File     string `arg:"" help:"A table (CSV, TSV, xlsx, gzipped or not; - for standard input), or a path from --save-path."`
	Column   string `short:"y" aliases:"response" placeholder:"NAME" help:"The column to fit. Default: the only column of numbers."`
	Weights  string `placeholder:"NAME" help:"A column of observation weights."`
	Position string `placeholder:"NAME" help:"A column that orders the rows of a chain."`

	Lambda1  *float64  `name:"lambda1" group:"Penalties" placeholder:"X" help:"Pulls values to zero. Default: 0, or chosen by cross-validation."`
	Lambda2  []float64 `name:"lambda2" group:"Penalties" placeholder:"X" help:"Pulls neighbours together; a list gives a result for each. Default: chosen."`
	Choose   string    `group:"Penalties" placeholder:"HOW" help:"bic, sure (the default on a graph), or for a regression cv or cv1se. Default: bic."`
	Segments *int      `group:"Penalties" placeholder:"K" help:"Choose the lambda2 that leaves at most K segments of a chain."`

	Edges        string  `group:"Graphs" placeholder:"FILE" help:"An edge list that joins rows, or the predictors of a regression. Default: a chain."`
	Node         string  `group:"Graphs" placeholder:"NAME" help:"The column that the edges refer to. Default: found, or else row numbers."`
	OneBased     bool    `group:"Graphs" help:"The edges count rows or predictors from 1, not 0."`
	From         string  `group:"Graphs" placeholder:"NAME" help:"The edge list's column for one end. Default: from, source or the first."`
	To           string  `group:"Graphs" placeholder:"NAME" help:"Its column for the other end. Default: to, target or the second."`
	EdgeWeights  string  `group:"Graphs" placeholder:"NAME" help:"Its column of weights. Default: weight, or an unnamed third."`
	MaxLambda2   float64 `name:"max-lambda2" group:"Graphs" placeholder:"X" help:"End the path here, to save time."`
	MaxSplitSize int     `group:"Graphs" placeholder:"K" help:"Never split groups of K nodes or more: faster, and approximate."`

	Regression  bool     `group:"Regression" help:"Regress the column on all other columns of numbers."`
	Predictors  []string `short:"x" group:"Regression" placeholder:"NAME" help:"Regress it on these, in this order; a..z is a range."`
	NoIntercept bool     `group:"Regression" help:"Leave out the constant term."`
	Standardize bool     `group:"Regression" help:"Penalise and fuse effects per standard deviation."`
	Ridge       float64  `group:"Regression" placeholder:"X" help:"Add X/2 times the squared coefficients; needed if predictors depend on each other."`
	Folds       int      `group:"Regression" placeholder:"K" help:"Folds of cross-validation. Default: 10."`
	Seed        uint64   `group:"Regression" placeholder:"N" help:"Seed for dealing rows into folds."`

	Print    string `group:"Output" placeholder:"WHAT" help:"fitted, segments, coefficients or events. Default: fitted, or a regression's coefficients."`
	Output   string `short:"o" group:"Output" placeholder:"FILE" help:"Write it to a .csv or .tsv file, not to standard output."`
	Plot     string `group:"Output" placeholder:"FILE" help:"Draw the fit, as .png, .svg or .pdf."`
	SavePath string `group:"Output" placeholder:"FILE" help:"Store the whole path."`
	LoadPath string `group:"Output" placeholder:"FILE" help:"Use a path stored from the same table instead of computing it."`
	Quiet    bool   `short:"q" group:"Output" help:"Print no summary, only warnings."`

	Table tableFlags `embed:""`
}

func (*fitCommand) Help() string {
	return `The column is a chain in the order of its rows, unless there are --edges or predictors. The result goes to standard output as TSV, and a summary to standard error. Rows with missing values are left out and counted. Rows count from 0.

Example:

	fusepath fit flow.csv -y volume --position year --print segments
	fusepath fit counties.csv -y rate --edges borders.csv --lambda2 0.5
	fusepath fit spectra.csv -y octane -x nm900..nm1700 --ridge 0.01 --choose cv
	fusepath fit flow.csv -y volume --save-path flow.path --plot flow.png
	fusepath fit flow.path --lambda2 100,1000`
}

// Validate is called by the parser.
func (c *fitCommand) Validate() error {
	switch {
	case c.Segments != nil && *c.Segments < 1:
		return errors.New("--segments must be at least 1")
	case c.MaxSplitSize < 0:
		return errors.New("--max-split-size must not be negative")
	case c.Folds < 0 || c.Folds == 1:
		return errors.New("--folds must be at least 2")
	case len(c.Lambda2) > 0 && (c.Choose != "" || c.Segments != nil):
		return errors.New("--lambda2 leaves nothing for --choose or --segments to choose")
	case c.Edges == "-" || c.LoadPath == "-":
		return errors.New("only the table can come from standard input")
	}
	errs := []error{validate.Lambda("--ridge", c.Ridge), validate.Lambda("--max-lambda2", c.MaxLambda2), c.Table.Check(), c.validateOutputs()}
	if c.Lambda1 != nil {
		errs = append(errs, validate.Lambda("--lambda1", *c.Lambda1))
	}
	for _, lambda2 := range c.Lambda2 {
		errs = append(errs, validate.Lambda("--lambda2", lambda2))
	}
	return cmp.Or(errs...)
}

func (c *fitCommand) Run(ctx context.Context, term *terminal) error {
	defer interrupt.Set(ctx)() // for reading and writing frames
	if err := checkOutputs([]string{c.File, c.Edges, c.LoadPath}, fileOrNone(c.Output), c.Plot, c.SavePath); err != nil {
		return err
	}
	progress, done := term.progress("fitting")
	fit, err := abandonOnCancel(ctx, func() (*fusedlasso.Fit, error) { return c.fit(ctx, term.stdin, progress) })
	done()
	if err != nil {
		return err
	}
	return c.report(ctx, fit, term)
}

func (c *fitCommand) fit(ctx context.Context, stdin io.Reader, progress func(float64)) (*fusedlasso.Fit, error) {
	opt := c.options()
	opt.Context, opt.Progress = ctx, progress
	if isStoredPath(c.File) {
		if c.Column != "" || c.Edges != "" || c.Regression || c.LoadPath != "" {
			return nil, fmt.Errorf("%s is a stored path, which has no columns: give the table, and --load-path", c.File)
		}
		return fusedlasso.Load(c.File, opt)
	}
	var data any = c.File
	if c.File == "-" {
		var err error
		if data, err = frame.Parse(stdin, "standard input", opt.Read); err != nil {
			return nil, err
		}
	}
	isRegression := c.Regression || len(c.Predictors) > 0
	if isRegression || c.Edges != "" {
		opt.MaxLambda2 = cmp.Or(opt.MaxLambda2, c.enoughLambda2())
	}
	switch {
	case isRegression && c.Edges != "":
		opt.Edges = c.Edges
		fallthrough
	case isRegression:
		return fusedlasso.FitRegression(data, c.Column, opt)
	case c.Edges != "":
		return fusedlasso.FitGraph(data, c.Column, c.Edges, opt)
	}
	return fusedlasso.Fit1D(data, c.Column, opt)
}

func (c *fitCommand) options() fusedlasso.Options {
	opt := fusedlasso.Options{
		Choose: c.Choose, Weights: c.Weights, Position: c.Position,
		Node: c.Node, OneBased: c.OneBased, From: c.From, To: c.To, EdgeWeights: c.EdgeWeights,
		MaxLambda2: c.MaxLambda2, MaxSplitSize: c.MaxSplitSize,
		Predictors: c.Predictors, NoIntercept: c.NoIntercept, Standardize: c.Standardize, Ridge: c.Ridge,
		Folds: c.Folds, Seed: c.Seed, LoadPath: c.LoadPath, Read: frame.ReadOptions(c.Table),
	}
	// In the library 0 means "not given", so a 0 that was typed needs saying otherwise.
	if c.Lambda1 != nil {
		if opt.Lambda1 = *c.Lambda1; opt.Lambda1 == 0 && strings.HasPrefix(strings.ToLower(c.Choose), "cv") {
			opt.Lambda1s = []float64{0}
		}
	}
	if c.Segments != nil {
		opt.Segments = *c.Segments
	}
	if len(c.Lambda2) > 0 {
		opt.Lambda2, opt.Choose = c.Lambda2[0], "none"
	}
	return opt
}

// enoughLambda2 returns where the path may end, or 0 if all of it is wanted.
func (c *fitCommand) enoughLambda2() float64 {
	if len(c.Lambda2) == 0 || c.SavePath != "" || c.Print == "events" {
		return 0
	}
	return slices.Max(c.Lambda2)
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
