package plotting

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

func TestCoriellShowsItsAberrations(t *testing.T) {
	result := must(cgh.Fit(datasets.Coriell()))
	f, axis := must(Genome(result)), must(newGenomeAxis(result.Genome()))
	wantText(t, f, "Coriell.05296", "Coriell.13330", "log2 ratio", "Chromosome", "\n21\n", "\n22\n", "gain", "loss")
	v := viewOf(f)
	for _, known := range []struct {
		sample     int
		chromosome string
		call       cgh.Call
	}{{0, "10", cgh.Gain}, {0, "11", cgh.Loss}, {1, "1", cgh.Gain}, {1, "4", cgh.Loss}} {
		offset, _ := axis.offset(known.chromosome)
		if !slices.ContainsFunc(result.Samples[known.sample].Segments, func(s cgh.Segment) bool {
			return s.Chromosome == known.chromosome && v.shows(known.sample, offset+float64(s.Start+s.End)/2, s.Mean, callColors[shadeOf(known.call)])
		}) {
			t.Errorf("%+v does not show", known)
		}
	}
	if x := must(Region(result, "chr10:60,000-120,000")).Plot().X; x.Min < 59_000 || x.Min > 60_000 || x.Max < 120_000 || x.Max > 121_000 {
		t.Errorf("the region runs from %v to %v", x.Min, x.Max)
	}
}

func TestEmptyBinsDoNotFlattenTheGenome(t *testing.T) {
	y, _ := datasets.Signal(2000, 1)
	for i := 900; i < 1100; i++ {
		y[i] = -20
	}
	f := must(Genome(resultOf(sampleOf("a", y, 1))))
	wantText(t, f, "Triangles", "Position on chromosome 1")
	p := f.Plot()
	if p.Y.Min < -3 || !viewOf(f).shows(0, p.X.Max/2, p.Y.Min+0.015*(p.Y.Max-p.Y.Min), chart.Grey) {
		t.Errorf("the axis starts at %v, or the bins are not on its edge", p.Y.Min)
	}
}

func segmentsOnly(name string, segments ...cgh.Segment) cgh.Sample {
	for i := range segments {
		segments[i].Call = cgh.Thresholds{}.Call(segments[i].Mean)
	}
	return cgh.Sample{Profile: cgh.Profile{Name: name}, Segments: segments}
}

func TestCohortsNeedOnlySegments(t *testing.T) {
	result := resultOf(
		segmentsOnly("a", cgh.Segment{Chromosome: "chr1", Start: 1, End: 6e7, Mean: 0.5}, cgh.Segment{Chromosome: "chr1", Start: 5e7, End: 1e8, Mean: 2}),
		segmentsOnly("b", cgh.Segment{Chromosome: "1", Start: 1, End: 5e7, Mean: 0.5}, cgh.Segment{Chromosome: "1", Start: 5e7 + 1, End: 1e8, Mean: -0.5}),
		segmentsOnly("focal", cgh.Segment{Chromosome: "1", Start: 1, End: 2e7}, cgh.Segment{Chromosome: "1", Start: 2e7 + 1, End: 2e7 + 9, Mean: -3},
			cgh.Segment{Chromosome: "1", Start: 2e7 + 10, End: 1e8}),
		segmentsOnly("empty"),
	)
	axis := must(newGenomeAxis(result.Genome()))
	offset, _ := axis.offset("1")
	gains, losses := frequency(result.Samples, axis, 1), frequency(result.Samples, axis, -1)
	for position, want := range map[float64][2]float64{2e7 + 5: {50, -25}, 3e7: {50, 0}, 5.5e7: {25, -25}} {
		if got := [2]float64{valueOn(gains.Line, offset+position), valueOn(losses.Line, offset+position)}; math.Abs(got[0]-want[0])+math.Abs(got[1]-want[1]) > 1e-9 {
			t.Errorf("at %v: got %v, want %v", position, got, want)
		}
	}
	heat := must(HeatMap(result))
	v, scale := viewOf(heat), heat.layout.Scale
	if !v.shows(0, offset+8e7, 2, scale.Colors[scale.Shade(-0.5)]) || !v.shows(0, offset+2e7, 3, scale.Colors[0]) || !v.shows(0, offset+2e7, 4, chart.LightGrey) {
		t.Error("the heat map lacks a loss, a focal loss or a grey row")
	}
	wantText(t, must(Genome(result)), "empty", "amplification")
}

func TestGenesBandsAndLimits(t *testing.T) {
	result, bands := must(cgh.Fit(datasets.TumourCNR())), must(cgh.ReadBands(datasets.BandsHG19()))
	f := must(GenomeWith(result, GenomeOptions{Region: "cdkn2a", Bands: bands, YMin: -2, YMax: 1}))
	wantText(t, f, "CDKN2A", "p21.3", "chromosome 9")
	if p := f.Plot(); p.Y.Min != -2 || p.Y.Max != 1 || p.X.Min > 21.9 || p.X.Max < 22 || p.X.Max-p.X.Min > 10 {
		t.Errorf("the axes run from %v to %v, and from %v to %v", p.X.Min, p.X.Max, p.Y.Min, p.Y.Max)
	}
	wantText(t, must(GenomeWith(result, GenomeOptions{Genes: []string{"PTEN", "MYCN"}, Bands: bands})), "PTEN", "MYCN")
	inKb := must(cgh.Fit(datasets.Coriell()))
	wantText(t, must(HeatMapWith(inKb, GenomeOptions{Bands: bands})), "may be in kb")
	failure := func(_ *Figure, err error) error { return err }
	for want, err := range map[string]error{
		`no gene "MYCNN"`: failure(Region(result, "MYCNN")),
		"list of genes":   failure(Region(inKb, "MYCN")),
		"lower limit":     failure(GenomeWith(result, GenomeOptions{YMin: 1, YMax: math.NaN()})),
		"none of the":     failure(FrequenciesWith(result, GenomeOptions{Bands: []cgh.Band{{Chromosome: "2L", End: 5}}})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestClusteringKeepsLikeSamplesTogether(t *testing.T) {
	const kinds, n = 3, 30
	result := resultOf()
	for i := range n {
		means := []float64{0.01 * float64(i%7), 0, 0}
		means[i%kinds] += 0.6
		result.Samples = append(result.Samples, segmentsOnly(fmt.Sprint(i%kinds),
			cgh.Segment{Chromosome: "1", Start: 1, End: 100, Mean: means[0]}, cgh.Segment{Chromosome: "2", Start: 1, End: 100, Mean: means[1]},
			cgh.Segment{Chromosome: "3", Start: 1, End: 100, Mean: means[2]}))
	}
	var names []string
	for _, tick := range must(HeatMapWith(result, GenomeOptions{Cluster: true})).Plot().Y.Tick.Marker.Ticks(0, n) {
		names = append(names, tick.Label)
	}
	if len(names) != n || len(slices.Compact(slices.Clone(names))) != kinds {
		t.Errorf("the rows are %q", names)
	}
	for _, samples := range [][]cgh.Sample{result.Samples[:1], slices.Repeat(result.Samples[:1], 3)} {
		if must(HeatMapWith(resultOf(samples...), GenomeOptions{Cluster: true})).PNG() == nil {
			t.Errorf("%d equal samples cannot be drawn", len(samples))
		}
	}
}

// Points at 0, 1, 5 and 11. Ward's cost is twice the rise in the sum of squares.
func TestWardJoins(t *testing.T) {
	joins := wardJoins([][]float64{{0, 1, 25, 121}, {1, 0, 16, 100}, {25, 16, 0, 36}, {121, 100, 36, 0}})
	for i, want := range []sampleJoin{{0, 1, 1}, {4, 2, math.Sqrt(27)}, {5, 3, math.Sqrt(121.5)}} {
		if got := joins[i]; got.a != want.a || got.b != want.b || math.Abs(got.height-want.height) > 1e-12 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestHeatMapLeavesUnmeasuredStretchesGrey(t *testing.T) {
	result := resultOf(segmentsOnly("a", cgh.Segment{Chromosome: "X", Start: 1, End: 1e7, Mean: -1, Baseline: -1}, cgh.Segment{Chromosome: "X", Start: 9e7, End: 1e8, Mean: 1}))
	row := slices.Repeat([]float64{math.NaN()}, 100)
	if paintSegments(row, must(newGenomeAxis(result.Genome())), result.Samples[0].Segments); row[5] != 0 || !math.IsNaN(row[30]) || row[95] != 1 {
		t.Errorf("got %v", row)
	}
}
