package plotting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// Region is [Genome] for one chromosome, such as "10" or "chrX", or for part of
// one, such as "chr10:60,000-120,000". Positions are in the units of the input.
func Region(result *cgh.Result, region string) (*Figure, error) {
	extent, err := findRegion(result.Genome(), strings.TrimSpace(region))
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
	return drawSamples("region "+chart.Shorten(region, 60), result, locate, func(y chart.Range) *plot.Plot {
		p := chart.NewPanel(label, x, ratioLabel, y)
		p.X.Tick.Marker = chart.Ticks{About: 8, Whole: at.unit == 1}
		return p
	})
}

func findRegion(genome []cgh.Extent, region string) (cgh.Extent, error) {
	find := func(name string) int {
		return slices.IndexFunc(genome, func(e cgh.Extent) bool { return cgh.CompareChromosomes(e.Chromosome, name) == 0 })
	}
	if i := find(region); i >= 0 { // a contig's name may itself hold a colon
		return genome[i], nil
	}
	name, span := region, ""
	if colon := strings.LastIndex(region, ":"); colon >= 0 {
		name, span = region[:colon], region[colon+1:]
	}
	i := find(name)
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
