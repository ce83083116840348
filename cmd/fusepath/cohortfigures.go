package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/plotting"
)

// mostPlottedProbes bounds the probes that wait in memory for --plot, past the first sample's.
const mostPlottedProbes = 20_000_000

// cohortFigures gathers what the figures need, and draws them.
type cohortFigures struct {
	Plot        string `group:"Output" placeholder:"OUT.png" help:"Draw a panel for each sample, as .png, .svg or .pdf."`
	Region      string `group:"Output" placeholder:"CHR[:FROM-TO]" help:"Limit --plot to a chromosome or a part of one."`
	Heatmap     string `group:"Output" placeholder:"OUT.png" help:"Draw a heat map of all samples."`
	Frequencies string `group:"Output" placeholder:"OUT.png" help:"Draw how often each position is gained and lost."`

	cohort cgh.Result
	probes int
}

func (f *cohortFigures) paths() []string { return []string{f.Plot, f.Heatmap, f.Frequencies} }

func (f *cohortFigures) validate() error {
	if f.Region != "" && f.Plot == "" {
		return errors.New("--region needs --plot")
	}
	for _, path := range f.paths() {
		if err := plotting.CheckFormat(path); path != "" && err != nil {
			return err
		}
	}
	return nil
}

func (f *cohortFigures) keep(sample cgh.Sample) {
	if f.Plot+f.Heatmap+f.Frequencies == "" {
		return
	}
	f.cohort.Samples, f.probes = append(f.cohort.Samples, sample), f.probes+sample.Probes()
	// Probes are kept for all samples or for none.
	for i := len(f.cohort.Samples) - 1; i >= 0 && !f.drawsProbes() && f.cohort.Samples[i].Chromosomes != nil; i-- {
		f.cohort.Samples[i] = f.cohort.Samples[i].Outline()
	}
}

func (f *cohortFigures) drawsProbes() bool {
	samples := len(f.cohort.Samples)
	return f.Plot != "" && samples <= plotting.MaxPanels && (samples == 1 || f.probes <= mostPlottedProbes)
}

func (f *cohortFigures) save(ctx context.Context, term *terminal) error {
	drawings := []func(*cgh.Result) (*plotting.Figure, error){
		func(cohort *cgh.Result) (*plotting.Figure, error) { return f.panels(cohort, term) }, plotting.HeatMap, plotting.Frequencies,
	}
	for i, path := range f.paths() {
		if path == "" {
			continue
		}
		figure, err := drawings[i](&f.cohort)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if err := figure.Save(path); err != nil {
			return err
		}
	}
	return nil
}

func (f *cohortFigures) panels(cohort *cgh.Result, term *terminal) (*plotting.Figure, error) {
	if len(cohort.Samples) > plotting.MaxPanels && f.Region == "" {
		term.warnf("there are more than %d samples, so %s is a heat map (choose some with --sample)", plotting.MaxPanels, f.Plot)
		return plotting.HeatMap(cohort)
	}
	if f.probes > 0 && !f.drawsProbes() {
		term.warnf("there are too many probes to keep, so %s shows only segments (choose samples with --sample)", f.Plot)
	}
	if f.Region != "" {
		return plotting.Region(cohort, f.Region)
	}
	return plotting.Genome(cohort)
}
