package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// cohortOutputs are the flags that segment and cohort share.
type cohortOutputs struct {
	Output    string   `group:"Output" short:"o" placeholder:"OUT" help:"Write the segments to a .seg, .cns, .bed or .vcf file, or with calls, standard errors and genes to a .tsv or .csv."`
	Format    string   `group:"Output" placeholder:"NAME" help:"seg, cns, bed, vcf, tsv, csv, or genes for a row a gene (default: the extension of OUT, or seg; tsv with --purity or --ploidy)."`
	GeneTable string   `group:"Output" placeholder:"OUT.tsv" help:"Also write a row for each gene: its call, and whether a breakpoint cuts it."`
	Markers   string   `group:"Output" placeholder:"OUT.txt" help:"Also write the markers file that GISTIC takes."`
	Report    string   `group:"Output" placeholder:"OUT.html" help:"Also write one page with the cohort, and each sample's noise, plot and segments."`
	Sample    []string `group:"Output" option:"Select" placeholder:"NAME" help:"Keep only these samples."`

	Figures cohortFigures `embed:""`
	Calls   cohortCalls   `embed:""`
}

func (o *cohortOutputs) format() string {
	usual := "seg"
	if o.Calls.asksForCopies() {
		usual = "tsv"
	}
	return strings.ToLower(cmp.Or(o.Format, strings.TrimPrefix(filepath.Ext(o.Output), "."), usual))
}

// holdsOneSample reports whether each sample needs a file of its own.
func (o *cohortOutputs) holdsOneSample() bool { return o.format() == "cns" || o.format() == "vcf" }

func (o *cohortOutputs) genesFormat() string {
	if strings.EqualFold(filepath.Ext(o.GeneTable), ".csv") {
		return "genes.csv"
	}
	return "genes"
}

// validate refuses what would fail after the work was done.
func (o *cohortOutputs) validate(inputs []string) error {
	if _, err := cgh.NewWriter(io.Discard, o.format()); err != nil {
		return fmt.Errorf("%w, as --format or as the extension of -o", err)
	}
	if extension := strings.ToLower(filepath.Ext(o.GeneTable)); !slices.Contains([]string{"", ".tsv", ".csv", ".txt"}, extension) {
		return fmt.Errorf("--gene-table writes .tsv or .csv, not %s: a list of genes to read goes to --genes", extension)
	}
	return cmp.Or(validateInputs(o.allInputs(inputs)), o.Calls.validate(), o.Figures.validate(o.Report != ""))
}

func (o *cohortOutputs) allInputs(files []string) []string {
	return slices.Concat(files, []string{o.Calls.Genes, o.Figures.Bands})
}

// produce writes the samples of every file that can be loaded, as they come.
func (o *cohortOutputs) produce(ctx context.Context, term *terminal, files batch) error {
	inputs := o.allInputs(files.paths)
	if err := checkOutputs(inputs, append(o.Figures.paths(), o.Report, o.GeneTable, o.Markers, fileOrNone(o.Output))...); err != nil {
		return err
	}
	if err := cmp.Or(o.Calls.readGenes(), o.Figures.readBands()); err != nil {
		return err
	}
	if o.Calls.asksForCopies() && o.GeneTable+o.Report == "" && (o.format() == "seg" || o.format() == "bed") {
		term.warnf("%s has no column for copy numbers: write tsv, csv, cns or vcf", strings.ToUpper(o.format()))
	}
	run := &cohortRun{cohortOutputs: o, term: term, inputs: inputs, files: len(files.paths), isMerged: files.together != nil, fileNames: nameSet{}}
	var runErr error // kept apart, as it is not one of writing
	err := run.withTable(func() error {
		return run.withGenes(func() error {
			return run.withReport(func() error {
				runErr = run.addAll(ctx, files)
				return runErr
			})
		})
	})
	return cmp.Or(runErr, err, run.failure())
}
