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
	case isStdout(r.Output):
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

// addAll ends with the figures, so that if one cannot be drawn the table and the report are not replaced.
func (r *cohortRun) addAll(ctx context.Context, files batch) error {
	if err := files.each(ctx, r.term, r.addFile); err != nil {
		return err
	}
	if len(r.names) == 0 { // a run that has produced nothing must replace nothing
		return cmp.Or(r.failure(), errors.New("there are no segments"))
	}
	return r.Figures.save(ctx, r.term)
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
	if isStdout(r.Output) && r.format() == "cns" && len(r.names)+len(samples) > 1 {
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
	r.names.rename(&sample, r.warn)
	r.Figures.keep(sample)
	if r.report != nil {
		if err := r.report.Write(sample); err != nil {
			return err
		}
	}
	if r.table == nil {
		return r.writeCNS(sample, isAlone)
	}
	if isStdout(r.Output) {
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
