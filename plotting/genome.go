package plotting

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// MaxPanels is the most samples that [Genome] and [Region] draw, and the most pictures that [Images] does.
const MaxPanels = 48

const (
	ratioLabel   = "log2 ratio"
	segmentWidth = 1.8
)

// The colours of segments and of their probes, by shadeOf their call.
var (
	callColors  = color.Palette{chart.Blue, chart.Ink, chart.Vermilion, chart.Wine}
	probeColors = color.Palette{chart.Tint(chart.Blue), chart.Grey, chart.Tint(chart.Vermilion), chart.Tint(chart.Wine)}
)

func shadeOf(call cgh.Call) uint8 {
	return uint8(min(max(call, cgh.Loss), cgh.Amplification) - cgh.Loss)
}

// GenomeOptions adjust the figures of copy number. The zero value adjusts nothing.
type GenomeOptions struct {
	// Region is a chromosome, a part of one or a gene, as for [Region].
	Region string
	// Genes are marked and named.
	Genes []string
	// YMin and YMax are the ends of the axis of log2 ratios, unless both are 0.
	YMin, YMax float64
	// Bands, as from [cgh.ReadBands], are drawn under the chromosomes.
	Bands []cgh.Band
	// Cluster orders a heat map's samples by their likeness, beside a tree.
	Cluster bool
}

// Validate reports a setting that no result could be drawn with.
func (o GenomeOptions) Validate() error {
	if height := o.YMax - o.YMin; o.hasLimits() && !(height > 0 && validate.IsFinite(height)) {
		return fmt.Errorf("the y axis cannot run from %v to %v: give a lower limit and then a higher one", o.YMin, o.YMax)
	}
	return nil
}

func (o GenomeOptions) hasLimits() bool { return o.YMin != 0 || o.YMax != 0 }

// Genome draws a panel for each sample across all chromosomes: probes as
// points and segments as lines, in the colour of their call. A few probes far
// from the rest are drawn as triangles on the panel's edge.
func Genome(result *cgh.Result) (*Figure, error) { return GenomeWith(result, GenomeOptions{}) }

// GenomeWith is [Genome] with options.
func GenomeWith(result *cgh.Result, opt GenomeOptions) (*Figure, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	if genome := result.Genome(); opt.Region == "" && len(genome) == 1 { // positions say more than one name
		opt.Region = genome[0].Chromosome
	}
	if opt.Region != "" {
		return drawRegion(result, opt)
	}
	axis, err := newBandedAxis(result, opt.Bands)
	if err != nil {
		return nil, err
	}
	genes, err := markGenes(result, opt.Genes, axis.locate)
	if err != nil {
		return nil, err
	}
	view := genomeView{kind: "genome", locate: axis.locate, genes: genes, note: axis.ideogram.note, newPanel: func(y chart.Range) *plot.Plot {
		p := axis.newPanel(ratioLabel, y)
		p.Add(plotterFunc(axis.drawBands))
		return p
	}}
	return view.draw(result.Samples, opt)
}

// A genomeView is the stretch of genome that every panel of a figure shows.
type genomeView struct {
	kind, note string
	locate     locator
	genes      geneMarks
	newPanel   func(y chart.Range) *plot.Plot
}

// A placement says where a chromosome's positions from first to last are drawn.
type placement struct {
	offset, unit float64
	first, last  int
}

func (p placement) x(position int) float64 { return (p.offset + float64(position)) / p.unit }

func (p placement) overlaps(start, end int) bool { return start <= p.last && end >= p.first }

// A locator places a chromosome, or leaves it out.
type locator func(chromosome string) (placement, bool)

func (v genomeView) draw(samples []cgh.Sample, opt GenomeOptions) (*Figure, error) {
	if len(samples) > MaxPanels {
		return nil, fmt.Errorf("plotting: %d samples are too many for a panel each (at most %d): select some, or draw a heat map", len(samples), MaxPanels)
	}
	tracks := make([]track, len(samples))
	for i, sample := range samples {
		var err error
		if tracks[i], err = newTrack(sample, v.locate); err != nil {
			return nil, err
		}
	}
	y, all := ratioRange(tracks)
	if v.genes != nil {
		y.Max = y.At(1 + geneHeadroom)
	}
	if opt.hasLimits() {
		y = chart.Range{Min: opt.YMin, Max: opt.YMax}
	}
	f := newFigure(v.kind, (0.9+1.65*vg.Length(len(samples)))*vg.Inch)
	for i, t := range tracks {
		p := v.newPanel(y)
		p.Title.Text = chart.Shorten(samples[i].Name, 90)
		if i < len(tracks)-1 {
			p.X.Label.Text = ""
		}
		p.Add(plotterFunc(v.genes.drawShades), t.probes, chart.Rule{LineStyle: chart.Stroke(chart.DarkGrey, 0.3)}, t.segments, plotterFunc(v.genes.drawNames))
		f.layout.Panels = append(f.layout.Panels, p)
	}
	addTrackKeys(f, tracks)
	if all.Min < y.Min || all.Max > y.Max {
		f.addNote("Triangles mark values beyond the axis.")
	}
	f.addNote("%s", v.note)
	return f, nil
}
