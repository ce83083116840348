package plotting

import (
	"errors"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// The bands of a region are tall enough for their names.
const genomeBandHeight, regionBandHeight vg.Length = 5, 10

// An ideogram is a strip of chromosome bands between a panel and its x axis.
type ideogram struct {
	bands []placedBand
	note  string
}

type placedBand struct {
	cgh.Band
	from, to float64
	opens    bool // it is its chromosome's first
}

// stretchToBands gives the chromosomes their full lengths, and a note if the bands do not seem to be theirs.
func stretchToBands(genome []cgh.Extent, bands []cgh.Band) (note string, err error) {
	const slack = 1.05 // a chromosome's last bin may overhang it
	if len(bands) == 0 || len(genome) == 0 {
		return "", nil
	}
	lengths := map[string]int{}
	for _, band := range bands {
		lengths[band.Chromosome] = max(lengths[band.Chromosome], band.End)
	}
	reach := -1.0 // the farthest that the data go along a chromosome, as a share of it
	for name, length := range lengths {
		if i, found := slices.BinarySearchFunc(genome, name, compareExtent); found {
			reach = max(reach, float64(genome[i].End)/float64(length))
			genome[i].Start, genome[i].End = min(genome[i].Start, 1), max(genome[i].End, length)
		}
	}
	switch {
	case reach < 0:
		return "", errors.New("plotting: the bands are of none of the chromosomes " + listChromosomes(genome))
	case reach > slack:
		return "The data run past the bands: they may be of different assemblies.", nil
	case reach < 2.0/1000:
		return "The data cover a thousandth of the bands: their positions may be in kb.", nil
	}
	return "", nil
}

func newIdeogram(bands []cgh.Band, locate locator, note string) ideogram {
	g := ideogram{note: note}
	for i, band := range bands {
		if at, ok := locate(band.Chromosome); ok && at.overlaps(band.Start, band.End) {
			opens := len(g.bands) == 0 || bands[i-1].Chromosome != band.Chromosome
			g.bands = append(g.bands, placedBand{band, at.x(max(band.Start, at.first)), at.x(min(band.End, at.last)), opens})
		}
	}
	return g
}

func (g ideogram) addTo(p *plot.Plot, height vg.Length) {
	const gap = 2
	if g.bands == nil {
		return
	}
	p.X.Padding = height + 2*gap
	p.Add(plotterFunc(func(c draw.Canvas, p *plot.Plot) {
		c.Min.Y, c.Max.Y = c.Min.Y-gap-height, c.Min.Y-gap
		g.draw(c, p)
	}))
}

// draw fills the strip c.
func (g ideogram) draw(c draw.Canvas, p *plot.Plot) {
	var outlines []vg.Rectangle
	for _, band := range g.bands {
		box := vg.Rectangle{Min: vg.Point{X: c.X(p.X.Norm(band.from)), Y: c.Min.Y}, Max: vg.Point{X: c.X(p.X.Norm(band.to)), Y: c.Max.Y}}
		if band.opens {
			outlines = append(outlines, box)
		}
		outline := &outlines[len(outlines)-1]
		outline.Min.X, outline.Max.X = min(outline.Min.X, box.Min.X), max(outline.Max.X, box.Max.X)
		fill, isDark := stainColor(band.Stain)
		c.SetColor(fill)
		c.Fill(box.Path())
		style, name := chart.Text(chart.SmallText-1, text.XCenter, text.YCenter), chart.Shorten(band.Name, 12)
		if isDark {
			style.Color = color.White
		}
		if c.Size().Y >= regionBandHeight-1 && style.Width(name)+1 < box.Size().X {
			c.FillText(style, vg.Point{X: (box.Min.X + box.Max.X) / 2, Y: c.Center().Y + 1}, name)
		}
	}
	c.SetLineStyle(chart.Stroke(chart.DarkGrey, 0.3))
	for _, outline := range outlines {
		c.Stroke(outline.Path())
	}
}

// stainColor follows the custom of grey for Giemsa's stain and red for the centromere.
func stainColor(stain string) (fill color.Color, isDark bool) {
	strength, isStained := strings.CutPrefix(stain, "gpos")
	switch {
	case stain == "acen":
		return chart.Wine, true
	case stain == "gvar" || stain == "stalk":
		return chart.Tint(chart.Sky), false
	case !isStained:
		return color.White, false
	}
	percent, err := strconv.Atoi(strength)
	if err != nil || percent < 0 || percent > 100 {
		percent = 100
	}
	return color.Gray{Y: uint8(255 - 2*percent)}, percent > 60
}
