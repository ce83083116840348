package plotting

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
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

// Genome draws a panel for each sample across all chromosomes: probes as
// points and segments as lines, in the colour of their call. A few probes far
// from the rest are drawn as triangles on the panel's edge.
func Genome(result *cgh.Result) (*Figure, error) {
	genome := result.Genome()
	if len(genome) == 1 { // positions say more than one name
		return Region(result, genome[0].Chromosome)
	}
	axis, err := newGenomeAxis(genome)
	if err != nil {
		return nil, err
	}
	locate := func(chromosome string) (placement, bool) {
		offset, ok := axis.offset(chromosome)
		return placement{offset, 1, math.MinInt, math.MaxInt}, ok
	}
	return drawSamples("genome", result, locate, func(y chart.Range) *plot.Plot {
		p := axis.newPanel(ratioLabel, y)
		p.Add(plotterFunc(axis.drawBands))
		return p
	})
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

// A track is what one panel shows of a sample.
type track struct {
	probes   chart.Dots
	segments chart.Levels
}

func newTrack(sample cgh.Sample, locate locator) (track, error) {
	t := track{
		probes:   chart.Dots{Colors: probeColors, Pin: true},
		segments: chart.Levels{Colors: callColors, Width: segmentWidth},
	}
	for _, c := range sample.Chromosomes {
		if len(c.Start) != len(c.Log2) || len(c.End) != len(c.Log2) {
			return t, fmt.Errorf("plotting: chromosome %q of sample %q has %d starts and %d ends for %d ratios",
				c.Name, sample.Name, len(c.Start), len(c.End), len(c.Log2))
		}
		at, ok := locate(c.Name)
		for i := 0; ok && i < len(c.Log2); i++ {
			if at.overlaps(c.Start[i], c.End[i]) {
				t.probes.X = append(t.probes.X, (at.x(c.Start[i])+at.x(c.End[i]))/2)
				t.probes.Y = append(t.probes.Y, c.Log2[i])
			}
		}
	}
	t.probes.Radius = min(chart.DotRadius(len(t.probes.X))*0.85, 1.6)
	for _, s := range sample.Segments {
		if at, ok := locate(s.Chromosome); ok && at.overlaps(s.Start, s.End) {
			t.segments.Add(at.x(s.Start), at.x(s.End), s.Mean, shadeOf(s.Call))
		}
	}
	t.shadeProbes()
	return t, nil
}

// shadeProbes gives each probe the shade of the segment over it. Both run from left to right.
func (t *track) shadeProbes() {
	t.probes.Shades = make([]uint8, len(t.probes.X))
	k, segments := 0, t.segments
	for i, x := range t.probes.X {
		for k < len(segments.To) && segments.To[k] < x {
			k++
		}
		t.probes.Shades[i] = shadeOf(cgh.Neutral)
		if k < len(segments.To) && segments.From[k] <= x {
			t.probes.Shades[i] = segments.Shades[k]
		}
	}
}

func drawSamples(kind string, result *cgh.Result, locate locator, newPanel func(y chart.Range) *plot.Plot) (*Figure, error) {
	samples := result.Samples
	if len(samples) > MaxPanels {
		return nil, fmt.Errorf("plotting: %d samples are too many for a panel each (at most %d): select some, or draw a heat map", len(samples), MaxPanels)
	}
	tracks := make([]track, len(samples))
	for i, sample := range samples {
		var err error
		if tracks[i], err = newTrack(sample, locate); err != nil {
			return nil, err
		}
	}
	y, pinned := ratioRange(tracks)
	f := newFigure(kind, (0.9+1.65*vg.Length(len(samples)))*vg.Inch)
	for i, t := range tracks {
		p := newPanel(y)
		p.Title.Text = chart.Shorten(samples[i].Name, 90)
		if i < len(tracks)-1 {
			p.X.Label.Text = ""
		}
		p.Add(t.probes, chart.Rule{LineStyle: chart.Stroke(chart.DarkGrey, 0.3)}, t.segments)
		f.layout.Panels = append(f.layout.Panels, p)
	}
	addTrackKeys(f, tracks)
	if pinned {
		f.addNote("Triangles mark values beyond the axis.")
	}
	return f, nil
}

// ratioRange returns one range for all panels. It leaves out the few far
// values, such as the -20 that stands for no reads, that would flatten the rest.
func ratioRange(tracks []track) (y chart.Range, pinned bool) {
	const farthestSegment = 6
	all, bulk := chart.RangeOf(), chart.Range{Min: -0.5, Max: 0.5}
	for _, t := range tracks {
		own, probes := chart.RangeOf(t.probes.Y, t.segments.Y), chart.Bulk(withReads(t.probes.Y), 0.005)
		all.Include(own.Min)
		all.Include(own.Max)
		if probes.Empty() {
			probes = chart.Bulk(t.segments.Y, 0.1)
		}
		bulk.Include(probes.Min)
		bulk.Include(probes.Max)
		for _, mean := range t.segments.Y {
			if math.Abs(mean) <= farthestSegment {
				bulk.Include(mean)
			}
		}
	}
	y, reach := bulk, bulk.Padded(0.3)
	y.Include(max(all.Min, reach.Min))
	y.Include(min(all.Max, reach.Max))
	y = y.Padded(0.04)
	return y, all.Min < y.Min || all.Max > y.Max
}

// withReads leaves out the ratios that stand for a bin without reads, which may be many.
func withReads(ratios []float64) []float64 {
	const noReads = -15
	if kept := slices.DeleteFunc(slices.Clone(ratios), func(v float64) bool { return v < noReads }); 2*len(kept) > len(ratios) {
		return kept
	}
	return ratios
}

func addTrackKeys(f *Figure, tracks []track) {
	if slices.ContainsFunc(tracks, func(t track) bool { return len(t.probes.X) > 0 }) {
		f.layout.AddKey("probe", chart.Dots{Colors: color.Palette{chart.Grey}})
	}
	for shade, ink := range callColors {
		if slices.ContainsFunc(tracks, func(t track) bool { return slices.Contains(t.segments.Shades, uint8(shade)) }) {
			f.layout.AddKey((cgh.Loss + cgh.Call(shade)).String(), chart.Line{LineStyle: chart.Stroke(ink, segmentWidth)})
		}
	}
}
