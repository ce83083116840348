package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

type segmentCommand struct {
	Files   []string `arg:"" optional:"" name:"file" help:"Tables of ratios or depths; - is standard input."`
	Example string   `placeholder:"NAME" help:"Segment built-in data instead: coriell (two arrays) or tumour (a gene panel)."`
	Jobs    int      `short:"j" default:"2" placeholder:"N" help:"Files in memory at once (default: ${default}). Each uses all cores."`

	Outputs cohortOutputs `embed:""`

	Sensitivity    *float64 `group:"Segmenting" placeholder:"S" help:"2 finds more segments, 0.5 fewer (default: 1)."`
	Lambda2        *float64 `group:"Segmenting" name:"lambda2" placeholder:"X" help:"Give the plain Fused Lasso fit at this fusion penalty."`
	Lambda1        float64  `group:"Segmenting" name:"lambda1" placeholder:"Y" help:"Sparsity penalty of the plain fit (default: 0)."`
	Joint          bool     `group:"Segmenting" help:"Give all samples of all files one set of breakpoints."`
	EmptyBins      string   `group:"Segmenting" placeholder:"keep|drop" help:"What to do with ratios below -15, CNVkit's bins without reads (default: drop all but long runs of them)."`
	NoGCCorrection bool     `group:"Segmenting" name:"no-gc-correction" help:"Leave in any bias by GC content (default: removed where the table has GC content)."`

	Scale            string   `group:"Columns" placeholder:"log2|log10|ratio|depth|copies" help:"What the values are (default: as the format or the column's name says, or log2)."`
	ChromosomeColumn string   `group:"Columns" option:"Chromosome" placeholder:"NAME" help:"Column of chromosomes."`
	PositionColumn   string   `group:"Columns" option:"Position" placeholder:"NAME" help:"Column of positions."`
	StartColumn      string   `group:"Columns" placeholder:"NAME" help:"Column of starts."`
	EndColumn        string   `group:"Columns" placeholder:"NAME" help:"Column of ends."`
	OneBased         bool     `group:"Columns" help:"Starts count from 1 (default: as the format or the bins say, or from 0)."`
	ZeroBased        bool     `group:"Columns" help:"Starts count from 0."`
	RatioColumn      []string `group:"Columns" option:"Ratios" placeholder:"NAME" help:"Columns of ratios, one a sample."`
	SampleColumn     string   `group:"Columns" option:"Sample" placeholder:"NAME" help:"Column of sample names in a long table."`
	WeightColumn     string   `group:"Columns" placeholder:"NAME" help:"Column of probe weights."`
	GeneColumn       string   `group:"Columns" placeholder:"NAME" help:"Column of gene names."`
	GCColumn         string   `group:"Columns" name:"gc-column" placeholder:"NAME" help:"Column of GC content."`
	IgnoreColumn     []string `group:"Columns" option:"Ignore" placeholder:"NAME" help:"Columns not to read."`
	Name             string   `group:"Columns" placeholder:"NAME" help:"Name of a sample that its table does not name (default: the file's)."`

	Table tableFlags `embed:""`
}

func (*segmentCommand) Help() string {
	return `Reads wide and long tables, bedGraph, and the files of Agilent, Illumina, Affymetrix, NimbleGen, CNVkit, GATK, Control-FREEC, ichorCNA, VarScan, mosdepth and others, as text or xlsx, gzipped or not, and prints SEG. A file that cannot be read is reported, and the others are finished.

Examples:

	fusepath segment --example coriell --plot coriell.png
	fusepath segment --example tumour --gene-table genes.tsv --plot cdkn2a.png --region CDKN2A
	fusepath segment tumour.cnr --sex male --purity 0.6 -o tumour.vcf
	fusepath segment arrays/*.tsv -o cohort.seg --report cohort.html`
}

// Validate is called by the parser.
func (c *segmentCommand) Validate() error {
	switch {
	case (c.Example == "") == (len(c.Files) == 0):
		return errors.New("give either files (- for standard input) or --example coriell")
	case c.Example != "" && !strings.EqualFold(c.Example, "coriell") && !strings.EqualFold(c.Example, "tumour"):
		return errors.New("the only --example data are coriell and tumour")
	case c.Jobs < 1:
		return errors.New("--jobs must be at least 1")
	case c.Sensitivity != nil && *c.Sensitivity == 0:
		return errors.New("--sensitivity must be positive")
	}
	return cmp.Or(c.Outputs.validate(c.Files), c.options().Validate())
}

func (c *segmentCommand) options() cgh.Options {
	opt := c.Outputs.Calls.options()
	opt.Lambda1, opt.Joint, opt.EmptyBins, opt.NoGCCorrection = c.Lambda1, c.Joint, c.EmptyBins, c.NoGCCorrection
	opt.Scale, opt.Name, opt.Read = c.Scale, c.Name, frame.ReadOptions(c.Table)
	opt.Columns = cgh.Columns{
		Chromosome: c.ChromosomeColumn, Position: c.PositionColumn, Start: c.StartColumn, End: c.EndColumn, OneBased: c.OneBased, ZeroBased: c.ZeroBased,
		Ratios: c.RatioColumn, Sample: c.SampleColumn, Weight: c.WeightColumn, Gene: c.GeneColumn, GC: c.GCColumn, Ignore: c.IgnoreColumn,
	}
	if c.Sensitivity != nil {
		opt.Sensitivity = *c.Sensitivity
	}
	if opt.Plain = c.Lambda2 != nil; opt.Plain {
		opt.Lambda2 = *c.Lambda2
	}
	return opt
}

func (c *segmentCommand) Run(ctx context.Context, term *terminal) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40) // probes are cheap to collect, and there may be millions
	}
	files := batch{paths: c.Files, jobs: c.Jobs, label: "segmenting"}
	var example io.Reader
	if c.Example != "" {
		var credit string
		files.paths = []string{c.Example}
		example, credit = c.example()
		term.warnf("data: %s", credit)
	}
	load := cgh.FitContext
	if c.Joint {
		load, files.together = cgh.ReadProbes, func(ctx context.Context, all *cgh.Result, progress func(float64)) (*cgh.Result, error) {
			opt := c.options()
			opt.Progress = progress
			return cgh.FitContext(ctx, all, opt)
		}
	}
	files.load = func(ctx context.Context, path string, progress func(float64)) (*cgh.Result, error) {
		opt := c.options()
		opt.Progress = progress
		if example != nil {
			return load(ctx, example, opt)
		}
		return load(ctx, path, opt)
	}
	return c.Outputs.produce(ctx, term, files)
}

func (c *segmentCommand) example() (data io.Reader, credit string) {
	if strings.EqualFold(c.Example, "tumour") {
		return datasets.TumourCNR(), datasets.TumourCredit
	}
	return namedReader{strings.NewReader(datasets.CoriellTSV()), c.Example}, datasets.CoriellCredit
}

// A namedReader has a name for messages, as a file does.
type namedReader struct {
	io.Reader
	name string
}

func (r namedReader) Name() string { return r.name }
