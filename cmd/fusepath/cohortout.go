package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/plotting/report"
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

func (o *cohortOutputs) toStdout() bool { return o.Output == "" || o.Output == "-" }

func (o *cohortOutputs) format() string {
	return strings.ToLower(cmp.Or(o.Format, strings.TrimPrefix(filepath.Ext(o.Output), "."), "seg"))
}

// check refuses what would fail after the work was done.
func (o *cohortOutputs) check(inputs []string, reportPath string) error {
	if o.Loss == 0 || o.Gain == 0 || o.Amplification == 0 {
		return errors.New("--loss, --gain and --amplification cannot be 0")
	}
	if first := slices.Index(inputs, "-"); first >= 0 && slices.Contains(inputs[first+1:], "-") {
		return errors.New("standard input can be read only once")
	}
	outputs := append(o.Figures.paths(), reportPath)
	if !o.toStdout() {
		outputs = append(outputs, o.Output)
	}
	_, formatErr := cgh.NewWriter(io.Discard, o.format())
	return cmp.Or(formatErr, cgh.Options{Thresholds: o.thresholds()}.Validate(), o.Figures.check(), checkOutputs(inputs, outputs...))
}

// produce writes the samples of every file that can be loaded, as they come.
func (o *cohortOutputs) produce(ctx context.Context, term *terminal, files batch, reportPath string) error {
	if err := o.check(files.paths, reportPath); err != nil {
		return err
	}
	run := &cohortRun{cohortOutputs: o, term: term, inputs: files.paths, names: nameSet{}, fileNames: nameSet{}}
	var runErr error // kept apart, as it is not one of writing
	err := run.withTable(func() error {
		return run.withReport(reportPath, func() error {
			if runErr = files.each(ctx, term, run.addFile); runErr == nil {
				runErr = run.checkNotEmpty()
			}
			return runErr
		})
	})
	if err = cmp.Or(runErr, err); err != nil {
		return err
	}
	if err := o.Figures.save(ctx, term); err != nil {
		return err
	}
	return run.failure()
}

// A cohortRun passes samples on to every output.
type cohortRun struct {
	*cohortOutputs
	term   *terminal
	inputs []string

	table  *cgh.Writer    // nil while a file is written for each sample
	report *report.Writer // nil without --report

	names, fileNames nameSet
	failed           int
}

func (r *cohortRun) withTable(work func() error) error {
	write := func(w io.Writer) (err error) {
		if r.table, err = cgh.NewWriter(w, r.format()); err != nil {
			return err
		}
		return work()
	}
	switch {
	case r.toStdout():
		return write(r.term.stdout)
	case r.format() == "cns":
		return work()
	}
	return atomicfile.Write(r.Output, write)
}

func (r *cohortRun) withReport(path string, work func() error) error {
	if path == "" {
		return work()
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		r.report = report.NewWriter(w)
		if err := work(); err != nil {
			return err
		}
		return r.report.Close()
	})
}

func (r *cohortRun) addFile(result *cgh.Result, loadErr error) error {
	if loadErr != nil && len(r.inputs) == 1 {
		return loadErr
	}
	if loadErr != nil {
		r.failed++
		r.warn(loadErr.Error())
		return nil
	}
	for _, note := range result.Notes {
		r.warn(note)
	}
	samples := slices.DeleteFunc(result.Samples, func(s cgh.Sample) bool { return r.Sample != nil && !slices.Contains(r.Sample, s.Name) })
	isAlone := len(r.inputs) == 1 && len(samples) == 1
	if r.toStdout() && r.format() == "cns" && len(r.names)+len(samples) > 1 {
		return errors.New("a .cns holds one sample: choose it with --sample, or get a file for each with -o")
	}
	for _, sample := range samples {
		if err := r.addSample(sample, isAlone); err != nil {
			return err
		}
	}
	return nil
}

func (r *cohortRun) addSample(sample cgh.Sample, isAlone bool) error {
	if len(sample.Segments) == 0 { // its file's notes say why
		return nil
	}
	if name := r.names.claim(sample.Name, strings.Clone); name != sample.Name {
		r.warn(fmt.Sprintf("an earlier file has a sample called %q too, so this one is %q", sample.Name, name))
		sample.Name = name
	}
	r.Figures.keep(sample)
	if r.report != nil {
		if err := r.report.Write(sample); err != nil {
			return err
		}
	}
	if r.table == nil {
		return r.writeCNS(sample, isAlone)
	}
	if r.toStdout() {
		defer r.term.hideBar()()
	}
	return r.table.Write(sample)
}

// writeCNS writes OUT.cns, or for one of several samples OUT.SAMPLE.cns.
func (r *cohortRun) writeCNS(sample cgh.Sample, isAlone bool) error {
	path := r.Output
	if !isAlone {
		extension := filepath.Ext(path)
		path = strings.TrimSuffix(path, extension) + "." + r.fileNames.claim(fileNamePart(sample.Name), strings.ToLower) + extension
		if err := checkOutputs(r.inputs, path); err != nil {
			return err
		}
		r.term.warnf("a .cns holds one sample, so %q goes to %s", sample.Name, path)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return (&cgh.Result{Samples: []cgh.Sample{sample}}).Write(w, "cns") })
}

func fileNamePart(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '-' {
			return r
		}
		return '_'
	}, fmt.Sprintf("%.50s", name))
}

func (r *cohortRun) warn(note string) {
	r.term.warnf("%s", note)
	if r.report != nil {
		r.report.Note(note)
	}
}

// checkNotEmpty keeps a run that has produced nothing from replacing any output.
func (r *cohortRun) checkNotEmpty() error {
	if len(r.names) > 0 {
		return nil
	}
	return cmp.Or(r.failure(), errors.New("there are no segments"))
}

func (r *cohortRun) failure() error {
	if r.failed > 0 {
		return fmt.Errorf("%d of %s could not be read", r.failed, display.Count(len(r.inputs), "file"))
	}
	for _, name := range r.Sample {
		if r.names[name] == 0 {
			return fmt.Errorf("no file has a sample called %q", name)
		}
	}
	return nil
}
