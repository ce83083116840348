package plotting

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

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

// ratioRange returns one range for all panels, and that of all values. The first leaves out the few far
// values, such as the -20 that stands for no reads, that would flatten the rest.
func ratioRange(tracks []track) (y, all chart.Range) {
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
	return y.Padded(0.04), all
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
