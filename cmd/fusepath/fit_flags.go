package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/validate"
)

// fitCommand's flags have the names of the fields of fusedlasso.Options.
type fitCommand struct {
	File   string `arg:"" help:"A table (CSV, TSV, xlsx, gzipped or not; - for standard input), or a path from --save-path."`
	Column string `short:"y" aliases:"response" placeholder:"NAME" help:"The column to fit. Default: the only column of numbers."`

	Weights  string `group:"Rows" placeholder:"NAME" help:"A column of observation weights."`
	Family   string `group:"Rows" placeholder:"NAME" help:"gaussian, poisson for counts, or binomial for yes and no. Default: gaussian."`
	Exposure string `group:"Rows" placeholder:"NAME" help:"The column that a count is out of: people, days or trials."`
	Fill     bool   `group:"Rows" help:"Give rows with no value one from their neighbours."`

	Lambda1   *float64  `name:"lambda1" group:"Penalties" placeholder:"X" help:"Pulls values to zero. Default: 0, or chosen by cross-validation."`
	Lambda2   []float64 `name:"lambda2" group:"Penalties" placeholder:"X" help:"Pulls neighbours together; a list gives a result for each. Default: chosen."`
	Choose    string    `group:"Penalties" placeholder:"HOW" help:"changes (a series' default), sure (a graph's), bic (a regression's), cv or cv1se."`
	L1Weights string    `name:"l1-weights" group:"Penalties" placeholder:"NAME" help:"Factors on lambda1: a graph's column, or a file of predictors and weights."`

	Position string   `group:"Series" placeholder:"NAME" help:"A column of numbers or dates that orders the rows."`
	Degree   int      `group:"Series" placeholder:"0|1|2" help:"Steps, joined lines or joined parabolas. Default: 0."`
	Segments *int     `group:"Series" placeholder:"K" help:"Choose the lambda2 that leaves at most K segments."`
	MinSize  *int     `group:"Series" placeholder:"N" help:"The fewest rows of a segment. Default: 2, and 3 for one far from its neighbours."`
	PValues  bool     `name:"p-values" group:"Series" help:"Add to the segments a p-value and an interval for each step."`
	Joint    []string `group:"Series" placeholder:"NAME" help:"Find the changes that these columns share; a..z is a range."`

	Edges        string  `group:"Graphs" placeholder:"FILE" help:"Joins rows, or a regression's predictors: an edge list, adjacency matrix or GAL file."`
	Node         string  `group:"Graphs" placeholder:"NAME" help:"The column that the edges refer to, or row. Default: found."`
	OneBased     bool    `group:"Graphs" help:"The edges count rows or predictors from 1, not 0."`
	From         string  `group:"Graphs" placeholder:"NAME" help:"The edge list's column for one end. Default: from, source or the first."`
	To           string  `group:"Graphs" placeholder:"NAME" help:"Its column for the other end. Default: to, target or the second."`
	EdgeWeights  string  `group:"Graphs" placeholder:"NAME" help:"Its column of weights, or none. Default: weight, or an unnamed third."`
	MaxLambda2   float64 `name:"max-lambda2" group:"Graphs" placeholder:"X" help:"End the path here, to save time."`
	MaxSplitSize int     `group:"Graphs" placeholder:"K" help:"Never split groups of K nodes or more: a faster, approximate path."`

	Factor  string `group:"Clusters" placeholder:"NAME" help:"Fuse the levels of this column whose means are alike."`
	Cluster bool   `group:"Clusters" help:"Gather the values into clusters, whatever their order."`

	Regression  bool     `group:"Regression" help:"Regress the column on all other columns of numbers."`
	Predictors  []string `short:"x" group:"Regression" placeholder:"NAME" help:"Regress it on these, in this order; a..z is a range."`
	Covariates  []string `group:"Regression" placeholder:"NAME" help:"Columns under no penalty; one of text is a factor."`
	Predict     string   `group:"Regression" placeholder:"FILE" help:"Print a prediction for each row of this table."`
	NoIntercept bool     `group:"Regression" help:"Leave out the constant term."`
	Standardize bool     `group:"Regression" help:"Penalise and fuse effects per standard deviation."`
	Ridge       float64  `group:"Regression" placeholder:"X" help:"Add X/2 times the squared coefficients. Default: chosen, if the predictors need one."`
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
	return `The column is a series in the order of its rows, unless there are --edges, predictors or a --factor. With no penalty given, the fit is what the data support. The result goes to standard output as TSV, and a summary to standard error. Rows with missing values are left out and counted. Rows count from 0.

Example:

	fusepath fit flow.csv -y volume --position year --print segments --plot flow.png
	fusepath fit sales.csv -y total --position month --degree 1 --print segments
	fusepath fit counties.csv -y cases --family poisson --exposure people --edges borders.gal
	fusepath fit spectra.csv -y octane -x nm900..nm1700 --predict new.csv`
}

// Validate is called by the parser.
func (c *fitCommand) Validate() error {
	switch {
	case c.Segments != nil && *c.Segments < 1:
		return errors.New("--segments must be at least 1")
	case c.MinSize != nil && *c.MinSize < 1:
		return errors.New("--min-size must be at least 1")
	case c.Degree < 0 || c.Degree > 2:
		return errors.New("--degree is 0, 1 or 2")
	case c.models() > 1:
		return errors.New("--joint, --factor, --cluster and --edges or --regression are different models: give one")
	case len(c.Joint) > 0 && (c.Column != "" || c.SavePath != "" || len(c.Lambda2) > 0 || c.Print == "coefficients" || c.Print == "events"):
		return errors.New("--joint names its own columns, has no path, and prints fitted or segments: leave out -y, --lambda2 and --save-path")
	case c.MaxSplitSize < 0:
		return errors.New("--max-split-size must not be negative")
	case c.Folds < 0 || c.Folds == 1:
		return errors.New("--folds must be at least 2")
	case len(c.Lambda2) > 0 && (c.Choose != "" || c.Segments != nil):
		return errors.New("--lambda2 leaves nothing for --choose or --segments to choose")
	case c.Edges == "-" || c.LoadPath == "-" || c.Predict == "-" && c.File == "-":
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

func (c *fitCommand) isRegression() bool {
	return c.Regression || len(c.Predictors) > 0 || len(c.Covariates) > 0
}

func (c *fitCommand) isGaussian() bool {
	return c.Family == "" || strings.EqualFold(c.Family, "gaussian")
}

func (c *fitCommand) crossValidates() bool {
	byDefault := c.Choose == "" && len(c.Lambda2) == 0 && !c.isGaussian()
	return c.isRegression() && (byDefault || strings.HasPrefix(strings.ToLower(c.Choose), "cv"))
}

// models counts those that the flags ask for, beside the series.
func (c *fitCommand) models() int {
	asked := []bool{len(c.Joint) > 0, c.Factor != "", c.Cluster, c.isRegression() || c.Edges != ""}
	return len(slices.DeleteFunc(asked, func(isAsked bool) bool { return !isAsked }))
}

func (c *fitCommand) options() fusedlasso.Options {
	opt := fusedlasso.Options{
		Choose: c.Choose, Weights: c.Weights, Position: c.Position,
		Node: c.Node, OneBased: c.OneBased, From: c.From, To: c.To, EdgeWeights: c.EdgeWeights,
		MaxLambda2: c.MaxLambda2, MaxSplitSize: c.MaxSplitSize,
		Predictors: c.Predictors, NoIntercept: c.NoIntercept, Standardize: c.Standardize, Ridge: c.Ridge,
		Family: c.Family, Exposure: c.Exposure, Fill: c.Fill, Degree: c.Degree, PValues: c.PValues, Covariates: c.Covariates,
		Folds: c.Folds, Seed: c.Seed, LoadPath: c.LoadPath, Read: frame.ReadOptions(c.Table),
	}
	// In the library 0 means "not given", so a 0 that was typed needs saying otherwise.
	if c.Lambda1 != nil {
		if opt.Lambda1 = *c.Lambda1; opt.Lambda1 == 0 && c.crossValidates() {
			opt.Lambda1s = []float64{0}
		}
	}
	if c.Segments != nil {
		opt.Segments = *c.Segments
	}
	if c.MinSize != nil {
		opt.MinSize = *c.MinSize
	}
	if c.L1Weights != "" {
		opt.L1Weights = c.L1Weights
	}
	if len(c.Lambda2) > 0 {
		opt.Lambda2, opt.Choose = c.Lambda2[0], "none"
	}
	return opt
}

// enoughLambda2 returns where the path may end, or 0 if all of it is wanted.
func (c *fitCommand) enoughLambda2() float64 {
	if len(c.Lambda2) == 0 || c.SavePath != "" || c.Print == "events" || !c.isGaussian() {
		return 0
	}
	return slices.Max(c.Lambda2)
}
