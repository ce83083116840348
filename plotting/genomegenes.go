package plotting

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// geneHeadroom is the share by which a panel's range grows to hold a row of names.
const geneHeadroom = 0.12

var geneShade = color.RGBA{0xF0, 0xDC, 0x8C, 0xFF}

// geneMarks are genes as they lie along a panel, from left to right.
type geneMarks []geneMark

type geneMark struct {
	name     string
	from, to float64
}

// findGenes returns the genes of a name, in any letter case, from the first sample that has any.
func findGenes(result *cgh.Result, name string) (found []cgh.Gene) {
	for _, sample := range result.Samples {
		for _, g := range sample.Genes() {
			if strings.EqualFold(g.Name, name) {
				found = append(found, g.Gene)
			}
		}
		if found != nil || sample.Annotation != nil { // the others have the same one
			break
		}
	}
	return found
}

func unknownGene(result *cgh.Result, name string) error {
	if len(result.Samples[0].Genes()) == 0 {
		return option.Errorf("no probe names a gene: to find %q, give a list of genes with %v", name, option.Name("cgh.Options.Genes"))
	}
	return fmt.Errorf("there is no gene %q", name)
}

func markGenes(result *cgh.Result, names []string, locate locator) (marks geneMarks, err error) {
	for _, name := range names {
		found := findGenes(result, strings.TrimSpace(name))
		if found == nil {
			return nil, unknownGene(result, name)
		}
		for _, g := range found {
			if at, ok := locate(g.Chromosome); ok && at.overlaps(g.Start, g.End) {
				marks = append(marks, geneMark{chart.Shorten(g.Name, 20), at.x(max(g.Start, at.first)), at.x(min(g.End, at.last))})
			}
		}
	}
	slices.SortFunc(marks, func(a, b geneMark) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.name, b.name)) })
	return slices.Compact(marks), nil
}

// drawShades widens a gene that would be too thin to see, and stops under the names.
func (marks geneMarks) drawShades(c draw.Canvas, p *plot.Plot) {
	const thinnest = 0.8
	for _, mark := range marks {
		left, right := c.X(p.X.Norm(mark.from)), c.X(p.X.Norm(mark.to))
		extra := max(thinnest-(right-left), 0) / 2
		c.SetColor(geneShade)
		c.Fill(vg.Rectangle{Min: vg.Point{X: left - extra, Y: c.Min.Y}, Max: vg.Point{X: right + extra, Y: c.Max.Y - chart.SmallText - 2}}.Path())
	}
}

// drawNames puts each name in the highest row that has room for it.
func (marks geneMarks) drawNames(c draw.Canvas, p *plot.Plot) {
	style := chart.Text(chart.SmallText, text.XCenter, text.YTop)
	var taken []vg.Length // how far along each row
	for _, mark := range marks {
		half := style.Width(mark.name) / 2
		middle := min(max(c.X(p.X.Norm((mark.from+mark.to)/2)), c.Min.X+half+1), c.Max.X-half)
		row := slices.IndexFunc(taken, func(end vg.Length) bool { return end+2 < middle-half })
		if row < 0 {
			row, taken = len(taken), append(taken, 0)
		}
		taken[row] = middle + half
		c.FillText(style, vg.Point{X: middle, Y: c.Max.Y - vg.Length(row)*(chart.SmallText+0.5)}, mark.name)
	}
}
