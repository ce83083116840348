package plotting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// HeatMap draws a row for each sample, coloured by the means of its segments;
// it needs no probes. Where segments share a column of the picture the one
// farthest from zero shows, so that focal changes are not lost. Grey is no data.
// X and Y are coloured by how far they are from what is normal for the sample's sex.
func HeatMap(result *cgh.Result) (*Figure, error) { return HeatMapWith(result, GenomeOptions{}) }

// HeatMapWith is [HeatMap] with the options Bands and Cluster.
func HeatMapWith(result *cgh.Result, opt GenomeOptions) (*Figure, error) {
	const (
		cols       = 1400
		maxRows    = 500
		namedRows  = 60
		rowHeight  = 9
		colorLimit = 1
	)
	axis, err := newBandedAxis(result, opt.Bands)
	if err != nil {
		return nil, err
	}
	samples, n := result.Samples, len(result.Samples)
	var tree sampleTree
	if opt.Cluster {
		if tree, err = clusterSamples(interrupt.Context(), samples, axis); err != nil {
			return nil, err
		}
		samples = tree.arrange(samples)
	}
	cells := chart.Cells{
		Values: slices.Repeat([]float64{math.NaN()}, n*cols),
		Cols:   cols,
		X:      axis.whole(),
		Y:      chart.Range{Min: 0.5, Max: float64(n) + 0.5},
		Scale:  chart.Diverging("Segment "+ratioLabel, colorLimit),
	}
	for i, sample := range samples {
		paintSegments(cells.Values[i*cols:][:cols], axis, sample.Segments)
	}
	p := axis.newPanel("Sample", cells.Y)
	p.Y.Scale = plot.InvertedScale{Normalizer: p.Y.Scale}
	p.Y.Tick.Marker = chart.Ticks{About: 10, Whole: true}
	if n <= namedRows {
		names := make(plot.ConstantTicks, n)
		for i, sample := range samples {
			names[i] = plot.Tick{Value: float64(i + 1), Label: chart.Shorten(sample.Name, 28)}
		}
		p.Y.Tick.Marker, p.Y.Tick.Length, p.Y.Tick.Label.Font.Size = names, 0, chart.SmallText
	}
	p.Add(cells.Reduced(maxRows, cols), plotterFunc(axis.drawBorders))
	tree.addTo(p, n <= namedRows)
	f := newFigure("heat map of "+counted(n, "sample"), 50+max(rowHeight*vg.Length(min(n, namedRows)), 90), p)
	f.layout.Scale = cells.Scale
	f.addNote("%s", axis.ideogram.note)
	return f, nil
}

// paintSegments fills row, which spans the axis. A segment reaches across the
// margin of its chromosome, or as far as its probes lie apart, but only halfway to the next.
func paintSegments(row []float64, axis *genomeAxis, segments []cgh.Segment) {
	column := func(x float64) int { return min(max(int(axis.whole().Fraction(x)*float64(len(row))), 0), len(row)-1) }
	for i, s := range segments {
		offset, _ := axis.offset(s.Chromosome)
		start, end, reach := float64(s.Start), float64(s.End), axis.margin
		if s.Probes > 1 {
			reach = max(reach, (end-start)/float64(s.Probes-1))
		}
		from, to, change := start-axis.margin, end+axis.margin, s.Mean-s.Baseline
		if i > 0 && segments[i-1].Chromosome == s.Chromosome {
			from = start - min(reach, max(start-float64(segments[i-1].End), 0)/2)
		}
		if i+1 < len(segments) && segments[i+1].Chromosome == s.Chromosome {
			to = end + min(reach, max(float64(segments[i+1].Start)-end, 0)/2)
		}
		for c, last := column(offset+from), column(offset+to); c <= last; c++ {
			if math.IsNaN(row[c]) || math.Abs(change) > math.Abs(row[c]) {
				row[c] = change
			}
		}
	}
}

// Frequencies draws the share of all samples with a gain (or amplification) at
// each position upwards, and the share with a loss downwards. It needs no probes.
func Frequencies(result *cgh.Result) (*Figure, error) {
	return FrequenciesWith(result, GenomeOptions{})
}

// FrequenciesWith is [Frequencies] with the option Bands.
func FrequenciesWith(result *cgh.Result, opt GenomeOptions) (*Figure, error) {
	axis, err := newBandedAxis(result, opt.Bands)
	if err != nil {
		return nil, err
	}
	gains := frequency(result.Samples, axis, 1)
	losses := frequency(result.Samples, axis, -1)
	gains.LineStyle, losses.LineStyle = chart.Stroke(chart.Vermilion, 0.3), chart.Stroke(chart.Blue, 0.3)
	reach := chart.RangeOf(gains.Y, losses.Y, []float64{10})
	limit := 10 * math.Ceil(max(reach.Max, -reach.Min)/10)

	n := len(result.Samples)
	p := axis.newPanel(fmt.Sprintf("Samples (%% of %s)", chart.Count(n)), chart.Range{Min: -limit, Max: limit}.Padded(0.02))
	p.Y.Tick.Marker = plot.TickerFunc(unsignedTicks)
	p.Add(plotterFunc(axis.drawBands), gains, losses, chart.Rule{LineStyle: chart.Stroke(chart.Ink, 0.5)})
	f := newFigure("gain and loss frequencies in "+counted(n, "sample"), 2.8*vg.Inch, p)
	f.layout.AddKey("gain", gains)
	f.layout.AddKey("loss", losses)
	f.addNote("%s", axis.ideogram.note)
	return f, nil
}

// frequency returns the percentage of samples whose call has the given sign, times that sign.
func frequency(samples []cgh.Sample, axis *genomeAxis, sign int) chart.Area {
	type step struct {
		x      float64
		change int
	}
	var steps []step
	for _, sample := range samples {
		covered := 0.0 // segments of overlapping probes overlap, and a sample counts once
		for _, s := range sample.Segments {
			offset, _ := axis.offset(s.Chromosome)
			from, to := max(offset+float64(s.Start), covered), offset+float64(s.End)+1
			if int(s.Call)*sign > 0 && from < to {
				steps, covered = append(steps, step{from, sign}, step{to, -sign}), to
			}
		}
	}
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.x, b.x) })
	var area chart.Area
	count, percent := 0, 0.0
	for i, s := range steps {
		count += s.change
		if i+1 == len(steps) || steps[i+1].x > s.x {
			area.Add(s.x, percent)
			percent = 100 * float64(count) / float64(len(samples))
			area.Add(s.x, percent)
		}
	}
	return area
}

func unsignedTicks(lo, hi float64) []plot.Tick {
	ticks := chart.Ticks{About: 9}.Ticks(lo, hi)
	for i := range ticks {
		ticks[i].Label = strings.TrimPrefix(ticks[i].Label, "−")
	}
	return ticks
}

// counted writes "1 sample" or "1,200 samples".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return chart.Count(n) + " " + noun
}
