package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

func init() {
	register("spectra", "Score the default regression on rows that it has not seen.", &spectraCommand{})
}

type spectraCommand struct {
	Folder     string   `arg:"" type:"existingdir" help:"Has tables named *.csv or *.csv.gz, each with its response first and then the spectrum."`
	Files      string   `default:"*.csv*" help:"Score only the tables that match this."`
	Predictors []string `short:"x" help:"The spectrum, if it is not all other columns."`
}

// spectraSplits is how many ways the rows are split: each tests on every third.
const spectraSplits = 3

func (c *spectraCommand) Run(ctx context.Context, out io.Writer) error {
	files, err := filepath.Glob(filepath.Join(c.Folder, c.Files))
	if err != nil || len(files) == 0 {
		return fmt.Errorf("%s has no table that matches %s", c.Folder, c.Files)
	}
	printHeader(out, "Table", "Rows", "Pooled RMSE")
	for _, file := range files {
		table, err := frame.Read(file)
		if err != nil {
			return err
		}
		rmse, err := pooledRMSE(table, fusedlasso.Options{Predictors: c.Predictors, Context: ctx})
		if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		printRow(out, filepath.Base(file), fmt.Sprint(table.Nrow()), fmt.Sprintf("%.3g", rmse))
	}
	return nil
}

func pooledRMSE(table *frame.Frame, opt fusedlasso.Options) (float64, error) {
	response, squares := table.Names()[0], 0.0
	for split := range spectraSplits {
		fit, err := fusedlasso.FitRegression(table.Filter(func(row int) bool { return row%spectraSplits != split }), response, opt)
		if err != nil {
			return 0, err
		}
		test := table.Filter(func(row int) bool { return row%spectraSplits == split })
		predicted, err := fit.Predict(test)
		if err != nil {
			return 0, err
		}
		observed, _ := test.Floats(response) // the fit has read it
		for row, y := range observed {
			squares += (y - predicted[row]) * (y - predicted[row])
		}
	}
	return math.Sqrt(squares / float64(table.Nrow())), nil
}
