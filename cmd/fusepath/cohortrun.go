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

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/plotting/report"
)

// A cohortRun passes samples on to every output.
type cohortRun struct {
	*cohortOutputs
	term     *terminal
	inputs   []string // which no output may replace
	files    int
	isMerged bool // all samples come at once

	table   *cgh.Writer    // nil while a file is written for each sample
	genes   *cgh.Writer    // nil without --gene-table
	report  *report.Writer // nil without --report
	markers cgh.Markers

	names            sampleNames
	fileNames        nameSet
	failed, geneless int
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
	case r.holdsOneSample():
		return work()
	}
	return atomicfile.Write(r.Output, write)
}

func (r *cohortRun) withGenes(work func() error) error {
	if r.GeneTable == "" {
		return work()
	}
	return atomicfile.Write(r.GeneTable, func(w io.Writer) (err error) {
		if r.genes, err = cgh.NewWriter(w, r.genesFormat()); err != nil {
			return err
		}
		return work()
	})
}

func (r *cohortRun) withReport(work func() error) error {
	if r.Report == "" {
		return work()
	}
	return atomicfile.Write(r.Report, func(w io.Writer) error {
		r.report = report.NewWriter(w)
		r.report.Options = r.Figures.options()
		if err := work(); err != nil {
			return err
		}
		return r.report.Close()
	})
}

// addAll ends with the figures, so that if one cannot be drawn the table and the report are not replaced.
func (r *cohortRun) addAll(ctx context.Context, files batch) error {
	err := files.each(ctx, r.term, func(result *cgh.Result, loadErr error) error { return r.addFile(ctx, result, loadErr) })
	if err != nil {
		return err
	}
	if r.names.count == 0 { // a run that has produced nothing must replace nothing
		return cmp.Or(r.failure(), errors.New("there are no segments"))
	}
	if err := r.Figures.save(ctx, r.term); err != nil || r.Markers == "" {
		return err
	}
	return atomicfile.Write(r.Markers, r.markers.Write)
}

func (r *cohortRun) addFile(ctx context.Context, result *cgh.Result, loadErr error) error {
	if loadErr != nil && r.files == 1 {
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
	isAlone := (r.files == 1 || r.isMerged) && len(samples) == 1
	if isStdout(r.Output) && r.holdsOneSample() && r.names.count+len(samples) > 1 {
		return fmt.Errorf("a .%s holds one sample: choose it with --sample, or get a file for each with -o", r.format())
	}
	for _, sample := range samples {
		if err := cmp.Or(ctx.Err(), r.addSample(sample, isAlone)); err != nil {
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
	if r.Markers != "" {
		r.markers.Add(sample)
	}
	if err := r.addGenes(sample); err != nil {
		return err
	}
	if r.table == nil {
		return r.writeApart(sample, isAlone)
	}
	if isStdout(r.Output) {
		defer r.term.hideBar()()
	}
	return r.table.Write(sample)
}

// addGenes lets the other files finish when one has no genes.
func (r *cohortRun) addGenes(sample cgh.Sample) error {
	if r.genes == nil {
		return nil
	}
	err := r.genes.Write(sample)
	if _, lacksGenes := errors.AsType[*option.Error](err); !lacksGenes || r.files == 1 || r.isMerged {
		return err
	}
	r.geneless++
	r.warn(err.Error())
	return nil
}

// writeApart writes OUT.cns, or for one of several samples OUT.SAMPLE.cns; and likewise for VCF.
func (r *cohortRun) writeApart(sample cgh.Sample, isAlone bool) error {
	path := r.Output
	if !isAlone {
		extension := filepath.Ext(path)
		path = strings.TrimSuffix(path, extension) + "." + r.fileNames.claim(fileNamePart(sample.Name), strings.ToLower) + extension
		if err := checkOutputs(r.inputs, path); err != nil {
			return err
		}
		r.term.warnf("a .%s holds one sample, so %q goes to %s", r.format(), sample.Name, path)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return (&cgh.Result{Samples: []cgh.Sample{sample}}).Write(w, r.format()) })
}

func (r *cohortRun) warn(note string) {
	r.term.warnf("%s", note)
	if r.report != nil {
		r.report.Note(note)
	}
}

func (r *cohortRun) failure() error {
	if r.failed > 0 {
		return fmt.Errorf("%d of %s could not be read", r.failed, display.Count(r.files, "file"))
	}
	if r.geneless > 0 {
		return fmt.Errorf("%s has no rows for %s", r.GeneTable, display.Count(r.geneless, "sample"))
	}
	for _, name := range r.Sample {
		if r.names.chromosomes[name] == nil {
			return fmt.Errorf("no file has a sample called %q", name)
		}
	}
	return nil
}
