package plotting

import (
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// A genomeAxis lays chromosomes end to end.
type genomeAxis struct {
	extents []cgh.Extent
	spans   []chart.Range  // where each chromosome lies, with its margins
	offsets []float64      // added to a position on each chromosome
	margin  float64        // on each side of a chromosome
	indices map[string]int // by each spelling met so far; -1 if not on the axis

	ideogram ideogram
}

// newBandedAxis lays out a result's chromosomes, at their full lengths if there are bands.
func newBandedAxis(result *cgh.Result, bands []cgh.Band) (*genomeAxis, error) {
	extents := result.Genome()
	note, err := stretchToBands(extents, bands)
	if err != nil {
		return nil, err
	}
	g, err := newGenomeAxis(extents)
	if err == nil {
		g.ideogram = newIdeogram(bands, g.locate, note)
	}
	return g, err
}

func (g *genomeAxis) locate(chromosome string) (placement, bool) {
	offset, ok := g.offset(chromosome)
	return placement{offset, 1, math.MinInt, math.MaxInt}, ok
}

func newGenomeAxis(extents []cgh.Extent) (*genomeAxis, error) {
	if len(extents) == 0 {
		return nil, errors.New("plotting: there are no segments to draw")
	}
	length := func(e cgh.Extent) float64 { return max(float64(e.End)-float64(e.Start), 0) + 1 }
	total := 0.0
	for _, e := range extents {
		total += length(e)
	}
	margin := total * min(0.0015, 0.05/float64(len(extents)))
	g, end := &genomeAxis{extents: extents, margin: margin, indices: map[string]int{}}, 0.0
	for _, e := range extents {
		g.offsets = append(g.offsets, end+margin-float64(e.Start))
		g.spans = append(g.spans, chart.Range{Min: end, Max: end + length(e) + 2*margin})
		end += length(e) + 2*margin
	}
	return g, nil
}

// offset returns what to add to a position on the chromosome, if that is on the axis.
func (g *genomeAxis) offset(chromosome string) (float64, bool) {
	i, seen := g.indices[chromosome]
	if !seen {
		var found bool
		i, found = slices.BinarySearchFunc(g.extents, chromosome, compareExtent)
		if !found {
			i = -1
		}
		g.indices[chromosome] = i
	}
	if i < 0 {
		return 0, false
	}
	return g.offsets[i], true
}

func (g *genomeAxis) whole() chart.Range { return chart.Range{Max: g.spans[len(g.spans)-1].Max} }

// newPanel returns a panel with the chromosomes named under it.
func (g *genomeAxis) newPanel(yLabel string, y chart.Range) *plot.Plot {
	p := chart.NewPanel("Chromosome", g.whole(), yLabel, y)
	// Which names fit is known only when drawing, so a blank tick reserves their two rows.
	p.X.Tick.Length = 0
	p.X.Tick.Label.Font.Size = chart.SmallText
	p.X.Tick.Marker = plot.TickerFunc(func(lo, hi float64) []plot.Tick { return []plot.Tick{{Value: (lo + hi) / 2, Label: " \n "}} })
	p.X.Label.Padding = 0
	p.Add(plotterFunc(g.drawNames))
	g.ideogram.addTo(p, genomeBandHeight)
	return p
}

type plotterFunc func(draw.Canvas, *plot.Plot)

func (f plotterFunc) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }

// eachVisible visits the chromosomes that are at least a hair wide on the page.
func (g *genomeAxis) eachVisible(c draw.Canvas, p *plot.Plot, visit func(i int, left, right vg.Length)) {
	for i, span := range g.spans {
		left, right := max(c.X(p.X.Norm(span.Min)), c.Min.X), min(c.X(p.X.Norm(span.Max)), c.Max.X)
		if right-left > 0.5 {
			visit(i, left, right)
		}
	}
}

// drawNames drops a name to a second row if the first is taken, and leaves it out if both are.
func (g *genomeAxis) drawNames(c draw.Canvas, p *plot.Plot) {
	style := chart.Text(chart.SmallText, text.XCenter, text.YTop)
	taken := [2]vg.Length{c.Min.X - 20, c.Min.X - 20}
	g.eachVisible(c, p, func(i int, left, right vg.Length) {
		name := shortChromosome(g.extents[i].Chromosome)
		middle, half := (left+right)/2, style.Width(name)/2
		for row := range taken {
			if middle-half > taken[row]+2.5 && middle+half < c.Max.X+6 {
				c.FillText(style, vg.Point{X: middle, Y: c.Min.Y - p.X.Padding - 1 - vg.Length(row)*(chart.SmallText+0.5)}, name)
				taken[row] = middle + half
				return
			}
		}
	})
}

func shortChromosome(name string) string {
	if len(name) > 3 && strings.EqualFold(name[:3], "chr") && !strings.HasPrefix(strings.ToLower(name), "chrom") {
		name = name[3:]
	}
	return chart.Shorten(name, 14)
}

// drawBands shades every other chromosome.
func (g *genomeAxis) drawBands(c draw.Canvas, p *plot.Plot) {
	c.SetColor(chart.Background)
	g.eachVisible(c, p, func(i int, left, right vg.Length) {
		if i%2 == 1 {
			c.Fill(vg.Rectangle{Min: vg.Point{X: left, Y: c.Min.Y + 0.25}, Max: vg.Point{X: right, Y: c.Max.Y}}.Path())
		}
	})
}

// drawBorders boxes each chromosome.
func (g *genomeAxis) drawBorders(c draw.Canvas, p *plot.Plot) {
	style := chart.Stroke(chart.DarkGrey, 0.4)
	g.eachVisible(c, p, func(_ int, _, right vg.Length) { c.StrokeLine2(style, right, c.Min.Y, right, c.Max.Y) })
	c.StrokeLine2(style, c.Min.X, c.Max.Y, c.Max.X, c.Max.Y)
}

func compareExtent(e cgh.Extent, name string) int { return cgh.CompareChromosomes(e.Chromosome, name) }
