package plotting

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// Region is [Genome] for one chromosome, such as "10" or "chrX", for part of one,
// such as "chr10:60,000-120,000", or for a gene and its surroundings, such as
// "MYCN". Positions are in the units of the input. Genes are those of [cgh.Sample.Genes].
func Region(result *cgh.Result, region string) (*Figure, error) {
	return drawRegion(result, GenomeOptions{Region: region})
}

func drawRegion(result *cgh.Result, opt GenomeOptions) (*Figure, error) {
	genome, region := result.Genome(), strings.TrimSpace(opt.Region)
	note, err := stretchToBands(genome, opt.Bands)
	if err != nil {
		return nil, err
	}
	extent, err := findRegion(genome, region)
	if err != nil && len(genome) > 0 {
		if found := findGenes(result, region); found != nil {
			extent, err = surroundings(genome, found)
			opt.Genes = append(slices.Clip(opt.Genes), region)
		} else if !strings.Contains(region, ":") {
			err = fmt.Errorf("%w; and %w", err, unknownGene(result, region))
		}
	}
	if err != nil {
		return nil, err
	}
	at := placement{unit: 1, first: extent.Start, last: extent.End}
	label := "Position on chromosome " + shortChromosome(extent.Chromosome)
	if float64(extent.End)-float64(extent.Start) >= 2e6 {
		at.unit, label = 1e6, label+" (millions)"
	}
	x := chart.Range{Min: at.x(extent.Start), Max: at.x(extent.End)}.Padded(0.01)
	locate := func(chromosome string) (placement, bool) {
		return at, chromosome == extent.Chromosome || cgh.CompareChromosomes(chromosome, extent.Chromosome) == 0
	}
	genes, err := markGenes(result, opt.Genes, locate)
	if err != nil {
		return nil, err
	}
	bands := newIdeogram(opt.Bands, locate, note)
	view := genomeView{kind: "region " + chart.Shorten(region, 60), note: note, locate: locate, genes: genes, newPanel: func(y chart.Range) *plot.Plot {
		p := chart.NewPanel(label, x, ratioLabel, y)
		p.X.Tick.Marker = chart.Ticks{About: 8, Whole: at.unit == 1}
		bands.addTo(p, regionBandHeight)
		return p
	}}
	return view.draw(result.Samples, opt)
}

// surroundings returns a gene with enough on each side to show the level around it.
func surroundings(genome []cgh.Extent, found []cgh.Gene) (cgh.Extent, error) {
	const geneLengths, chromosomeShare = 2, 50 // a fiftieth is some megabases, and dozens of bins even on a panel
	found = slices.DeleteFunc(found, func(g cgh.Gene) bool { return indexOfChromosome(genome, g.Chromosome) < 0 })
	if len(found) == 0 {
		return cgh.Extent{}, errors.New("plotting: there are no segments on the gene's chromosome")
	}
	g := found[0]
	if other := found[len(found)-1]; other != g {
		return cgh.Extent{}, fmt.Errorf("plotting: more than one gene is called %q: give a region, such as %s:%d-%d or %s:%d-%d",
			g.Name, g.Chromosome, g.Start, g.End, other.Chromosome, other.Start, other.End)
	}
	covered := genome[indexOfChromosome(genome, g.Chromosome)]
	flank := max(geneLengths*(g.End-g.Start+1), (covered.End-covered.Start)/chromosomeShare)
	return cgh.Extent{
		Chromosome: covered.Chromosome,
		Start:      min(g.Start, max(g.Start-flank, covered.Start)), End: max(g.End, min(g.End+flank, covered.End)),
	}, nil
}

func indexOfChromosome(genome []cgh.Extent, name string) int {
	return slices.IndexFunc(genome, func(e cgh.Extent) bool { return cgh.CompareChromosomes(e.Chromosome, name) == 0 })
}

func findRegion(genome []cgh.Extent, region string) (cgh.Extent, error) {
	if i := indexOfChromosome(genome, region); i >= 0 { // a contig's name may itself hold a colon
		return genome[i], nil
	}
	name, span := region, ""
	if colon := strings.LastIndex(region, ":"); colon >= 0 {
		name, span = region[:colon], region[colon+1:]
	}
	i := indexOfChromosome(genome, name)
	if i < 0 {
		return cgh.Extent{}, fmt.Errorf("plotting: no segments on chromosome %q: the chromosomes are %s", name, listChromosomes(genome))
	}
	from, to, _ := strings.Cut(strings.NewReplacer(",", "", "_", "", " ", "", "–", "-").Replace(span), "-")
	start, startErr := strconv.Atoi(from)
	end, endErr := strconv.Atoi(to)
	switch covered := genome[i]; {
	case startErr != nil || endErr != nil || start > end:
		return cgh.Extent{}, fmt.Errorf("plotting: region %q is not CHROMOSOME or CHROMOSOME:START-END with START at most END", region)
	case start > covered.End || end < covered.Start:
		return cgh.Extent{}, fmt.Errorf("plotting: region %q holds no data: that chromosome is covered from %d to %d", region, covered.Start, covered.End)
	}
	return cgh.Extent{Chromosome: genome[i].Chromosome, Start: start, End: end}, nil
}

func listChromosomes(genome []cgh.Extent) string {
	const most = 30
	var names []string
	for _, e := range genome[:min(len(genome), most)] {
		names = append(names, e.Chromosome)
	}
	if len(genome) > most {
		return fmt.Sprintf("%q and %d more", names, len(genome)-most)
	}
	return fmt.Sprintf("%q", names)
}
