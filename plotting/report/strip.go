package report

import (
	"bytes"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// A strip is a sample's plot. Its marks are set straight into a picture of a few
// colours and the page writes its labels, which takes a small part of a figure's time and bytes.
type strip struct {
	Picture            template.URL
	Chromosomes, Ticks []label
}

// A label stands some percentage from the left, or from the top.
type label struct {
	Text string
	At   float64
}

const stripWidth, stripHeight = 1100, 170

// The indices of stripColors. Probes and segments have one for each call.
const (
	shaded   = 1
	zeroLine = 2
	probeInk = 3
	levelInk = 7
)

var stripColors = color.Palette{
	color.White, chart.Background, chart.DarkGrey,
	chart.Tint(chart.Blue), chart.Grey, chart.Tint(chart.Vermilion), chart.Tint(chart.Wine),
	chart.Blue, chart.Ink, chart.Vermilion, chart.Wine,
}

type stripCanvas struct {
	*image.Paletted
	y     chart.Range
	scale float64 // pixels for each position
}

// newStrip fits the y axis to the segments if it is empty. Values beyond it are drawn on its edge.
func newStrip(sample cgh.Sample, y chart.Range) (*strip, error) {
	genome := (&cgh.Result{Samples: []cgh.Sample{sample}}).Genome()
	if len(genome) == 0 {
		return nil, nil
	}
	if y.Min >= y.Max {
		y = stripRange(sample)
	}
	length := func(e cgh.Extent) float64 { return float64(e.End) - float64(e.Start) + 1 }
	total := 0.0
	for _, e := range genome {
		total += length(e)
	}
	c := stripCanvas{image.NewPaletted(image.Rect(0, 0, stripWidth, stripHeight), stripColors), y, stripWidth / total}
	s, left, origins := &strip{}, 0.0, make([]float64, len(genome))
	for i, e := range genome {
		const letterWidth = 9
		width, name := c.scale*length(e), chart.Shorten(strings.TrimPrefix(e.Chromosome, "chr"), 14)
		if c.fill(left, left+width, 0, stripHeight, uint8(i%2*shaded)); width >= float64(letterWidth*len(name)) {
			s.Chromosomes = append(s.Chromosomes, label{name, 100 * (left + width/2) / stripWidth})
		}
		origins[i], left = left-c.scale*float64(e.Start), left+width
	}
	c.drawSample(sample, func(chromosome string) (float64, bool) {
		i, found := slices.BinarySearchFunc(genome, chromosome, func(e cgh.Extent, name string) int { return cgh.CompareChromosomes(e.Chromosome, name) })
		return origins[min(i, len(origins)-1)], found
	})
	for _, tick := range (chart.Ticks{About: 6}).Ticks(y.Min, y.Max) {
		s.Ticks = append(s.Ticks, label{tick.Label, 100 * (1 - y.Fraction(tick.Value))})
	}
	var file bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, c.Paletted)
	s.Picture = dataURL(file.Bytes())
	return s, err
}

// stripRange is alike for most samples, so that they can be compared down the page.
func stripRange(sample cgh.Sample) chart.Range {
	const usual, farthest = 1.5, 6
	y := chart.Range{Min: -usual, Max: usual}
	for _, s := range sample.Segments {
		if math.Abs(s.Mean) <= farthest {
			y.Include(s.Mean)
		}
	}
	return y.Padded(0.06)
}

func (c stripCanvas) drawSample(sample cgh.Sample, origin func(chromosome string) (float64, bool)) {
	shade := func(call cgh.Call) uint8 { return uint8(min(max(call, cgh.Loss), cgh.Amplification) - cgh.Loss) }
	segments := sample.Segments
	for _, chromosome := range sample.Chromosomes {
		for len(segments) > 0 && cgh.CompareChromosomes(segments[0].Chromosome, chromosome.Name) < 0 {
			segments = segments[1:]
		}
		left, found := origin(chromosome.Name)
		for i := 0; found && i < min(len(chromosome.Start), len(chromosome.Log2)); i++ {
			start, call := chromosome.Start[i], cgh.Neutral
			for len(segments) > 1 && segments[0].End < start && segments[1].Chromosome == segments[0].Chromosome {
				segments = segments[1:]
			}
			if len(segments) > 0 && segments[0].Start <= start && start <= segments[0].End {
				call = segments[0].Call
			}
			x, y := left+c.scale*float64(start), c.row(chromosome.Log2[i])
			c.fill(x, x+2, y-1, y+1, probeInk+shade(call))
		}
	}
	if c.y.Min < 0 && c.y.Max > 0 {
		c.fill(0, stripWidth, c.row(0), c.row(0)+1, zeroLine)
	}
	for _, s := range sample.Segments {
		left, _ := origin(s.Chromosome)
		from, y := min(left+c.scale*float64(s.Start), stripWidth-3), c.row(s.Mean)
		c.fill(from, max(left+c.scale*float64(s.End), from+3), y-1, y+2, levelInk+shade(s.Call))
	}
}

func (c stripCanvas) row(log2 float64) int {
	return min(max(int(stripHeight*min(max(1-c.y.Fraction(log2), 0), 1)), 1), stripHeight-2)
}

func (c stripCanvas) fill(left, right float64, top, bottom int, ink uint8) {
	box := image.Rect(int(left), top, int(right), bottom).Intersect(c.Rect)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row := c.Pix[y*c.Stride:][box.Min.X:box.Max.X]
		for x := range row {
			row[x] = ink
		}
	}
}
