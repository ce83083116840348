package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// cohortOutputs are the flags that segment and cohort share.
type cohortOutputs struct {
	Output  string        `group:"Output" short:"o" placeholder:"OUT" help:"Write the segments to a .seg, .cns or .bed file, or with calls, standard errors and genes to a .tsv or .csv."`
	Format  string        `group:"Output" placeholder:"NAME" help:"seg, cns, bed, tsv or csv (default: the extension of OUT, or seg)."`
	Sample  []string      `group:"Output" placeholder:"NAME" help:"Keep only these samples."`
	Figures cohortFigures `embed:""`

	Loss          float64 `group:"Calls" default:"-0.2" placeholder:"LOG2" help:"A loss is at or below this (default: ${default})."`
	Gain          float64 `group:"Calls" default:"0.2" placeholder:"LOG2" help:"A gain is at or above this (default: ${default})."`
	Amplification float64 `group:"Calls" default:"1.1" placeholder:"LOG2" help:"An amplification is at or above this (default: ${default})."`
}

func (o *cohortOutputs) thresholds() cgh.Thresholds {
	return cgh.Thresholds{Loss: o.Loss, Gain: o.Gain, Amplification: o.Amplification}
}

func (o *cohortOutputs) format() string {
	return strings.ToLower(cmp.Or(o.Format, strings.TrimPrefix(filepath.Ext(o.Output), "."), "seg"))
}

// validate refuses what would fail after the work was done.
func (o *cohortOutputs) validate() error {
	if o.Loss == 0 || o.Gain == 0 || o.Amplification == 0 {
		return errors.New("--loss, --gain and --amplification cannot be 0")
	}
	if _, err := cgh.NewWriter(io.Discard, o.format()); err != nil {
		return fmt.Errorf("%w, as --format or as the extension of -o", err)
	}
	return cmp.Or(cgh.Options{Thresholds: o.thresholds()}.Validate(), o.Figures.validate())
}

// produce writes the samples of every file that can be loaded, as they come.
func (o *cohortOutputs) produce(ctx context.Context, term *terminal, files batch, reportPath string) error {
	if err := checkOutputs(files.paths, append(o.Figures.paths(), reportPath, fileOrNone(o.Output))...); err != nil {
		return err
	}
	run := &cohortRun{cohortOutputs: o, term: term, inputs: files.paths, names: nameSet{}, fileNames: nameSet{}}
	var runErr error // kept apart, as it is not one of writing
	err := run.withTable(func() error {
		return run.withReport(reportPath, func() error {
			runErr = run.addAll(ctx, files)
			return runErr
		})
	})
	return cmp.Or(runErr, err, run.failure())
}
