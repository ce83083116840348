package main

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/plotting"
)

// mostPlottedProbes bounds the probes that wait in memory for --plot, past the first sample's.
const mostPlottedProbes = 20_000_000

// cohortFigures gathers what the figures need, and draws them.
type cohortFigures struct {
	Plot        string   `group:"Figures" placeholder:"OUT.png" help:"Draw a panel for each sample, as .png, .svg or .pdf."`
	Region      string   `group:"Figures" placeholder:"CHR[:FROM-TO]|GENE" help:"Limit --plot to a chromosome, a part of one, or a gene and its surroundings."`
	Mark        []string `group:"Figures" placeholder:"GENE" help:"Mark these genes in --plot."`
	YLimits     string   `group:"Figures" name:"y-limits" placeholder:"LOW,HIGH" help:"Ends of the axis of log2 ratios."`
	Bands       string   `group:"Figures" placeholder:"FILE|hg19" help:"Draw chromosome bands, from a UCSC cytoBand file."`
	Heatmap     string   `group:"Figures" placeholder:"OUT.png" help:"Draw a heat map of all samples."`
	Cluster     bool     `group:"Figures" help:"Order the heat map's samples by likeness, beside a tree."`
	Frequencies string   `group:"Figures" placeholder:"OUT.png" help:"Draw how often each position is gained and lost."`

	bands  []cgh.Band
	genes  []cgh.Gene // for Region and Mark, kept once and apart from the probes that may name them
	cohort cgh.Result
	probes int
}

func (f *cohortFigures) paths() []string { return []string{f.Plot, f.Heatmap, f.Frequencies} }

func (f *cohortFigures) validate(hasReport bool) error {
	switch {
	case f.Region != "" && f.Plot == "":
		return errors.New("--region needs --plot")
	case f.Mark != nil && f.Plot == "":
		return errors.New("--mark needs --plot")
	case f.YLimits != "" && f.Plot == "" && !hasReport:
		return errors.New("--y-limits needs --plot or --report")
	case f.YLimits != "" && !(f.options().YMin < f.options().YMax):
		return errors.New("--y-limits takes a lower limit and a higher one, such as -2,2")
	case f.Cluster && f.Heatmap+f.Plot == "" && !hasReport:
		return errors.New("--cluster needs --heatmap or --report")
	case f.Bands != "" && f.Plot+f.Heatmap+f.Frequencies == "" && !hasReport:
		return errors.New("--bands needs a figure, such as --plot")
	}
	for _, path := range f.paths() {
		if err := plotting.CheckFormat(path); path != "" && err != nil {
			return err
		}
	}
	return f.options().Validate()
}

func (f *cohortFigures) readBands() (err error) {
	switch f.Bands {
	case "":
	case "hg19":
		f.bands, err = cgh.ReadBands(datasets.BandsHG19())
	default:
		f.bands, err = cgh.ReadBands(f.Bands)
	}
	return err
}

func (f *cohortFigures) options() plotting.GenomeOptions {
	opt := plotting.GenomeOptions{Region: f.Region, Genes: f.Mark, Bands: f.bands, Cluster: f.Cluster}
	low, high, _ := strings.Cut(f.YLimits, ",") // the parser would take a list that starts with a minus for a flag
	yMin, lowErr := strconv.ParseFloat(strings.TrimSpace(low), 64)
	yMax, highErr := strconv.ParseFloat(strings.TrimSpace(high), 64)
	if lowErr == nil && highErr == nil {
		opt.YMin, opt.YMax = yMin, yMax
	}
	return opt
}

func (f *cohortFigures) keep(sample cgh.Sample) {
	if f.Plot+f.Heatmap+f.Frequencies == "" {
		return
	}
	if f.genes == nil && (f.Region != "" || f.Mark != nil) {
		for _, g := range sample.Genes() {
			f.genes = append(f.genes, g.Gene)
		}
	}
	sample.Annotation = nil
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
	cohort, err := cgh.Merge(&f.cohort)
	if err != nil {
		return err
	}
	if f.genes != nil {
		cohort.Samples[0].Annotation = f.genes
	}
	drawings := []func(*cgh.Result, plotting.GenomeOptions) (*plotting.Figure, error){f.panels(term), plotting.HeatMapWith, plotting.FrequenciesWith}
	for i, path := range f.paths() {
		if path == "" {
			continue
		}
		figure, err := drawings[i](cohort, f.options())
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if err := figure.Save(path); err != nil {
			return err
		}
	}
	return nil
}

func (f *cohortFigures) panels(term *terminal) func(*cgh.Result, plotting.GenomeOptions) (*plotting.Figure, error) {
	return func(cohort *cgh.Result, opt plotting.GenomeOptions) (*plotting.Figure, error) {
		if len(cohort.Samples) > plotting.MaxPanels && f.Region == "" {
			term.warnf("there are more than %d samples, so %s is a heat map (choose some with --sample)", plotting.MaxPanels, f.Plot)
			return plotting.HeatMapWith(cohort, opt)
		}
		if f.probes > 0 && !f.drawsProbes() {
			term.warnf("there are too many probes to keep, so %s shows only segments (choose samples with --sample)", f.Plot)
		}
		return plotting.GenomeWith(cohort, opt)
	}
}
