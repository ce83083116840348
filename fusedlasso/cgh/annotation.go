package cgh

import (
	"cmp"
	"errors"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/format"
	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/interrupt"
)

// A Gene is a named stretch of a chromosome.
type Gene struct {
	Name       string
	Chromosome string
	Start, End int
}

// widestIntron is more than any gene leaves between two of its parts: the longest
// human gene spans 2.5 Mb. Stretches of one name that lie farther apart are different genes.
const widestIntron = 3_000_000

// ReadGenes reads the genes in BED with their names in column 4, GTF, GFF3 or
// UCSC's refFlat, from the name of a file, an io.Reader or a frame. The exons and
// transcripts of a gene become one stretch. Genes come in order of position.
func ReadGenes(data any) ([]Gene, error) {
	parts, err := format.ReadGenes(interrupt.Context(), data)
	if err != nil {
		return nil, err
	}
	all := make([]Gene, 0, len(parts))
	for _, part := range parts {
		for _, name := range distinctGenes([]string{part.Name}) {
			all = append(all, Gene{name, part.Chromosome, part.Start, part.End})
		}
	}
	var genes []Gene
	latest := map[[2]string]int{}
	for _, g := range sortedGenes(all) {
		key := [2]string{g.Name, chromosomeKey(g.Chromosome)}
		if i, seen := latest[key]; seen && g.Start-genes[i].End <= widestIntron {
			genes[i].End = max(genes[i].End, g.End)
			continue
		}
		latest[key], genes = len(genes), append(genes, g)
	}
	if genes == nil {
		return nil, errors.New("no row of the annotation names a gene")
	}
	return genes, nil
}

// sortedGenes returns a copy in order of position, or nil for none.
func sortedGenes(genes []Gene) []Gene {
	if len(genes) == 0 {
		return nil
	}
	keys := map[string]string{}
	for _, g := range genes {
		if _, seen := keys[g.Chromosome]; !seen {
			keys[g.Chromosome] = chromosomeKey(g.Chromosome)
		}
	}
	return slices.SortedStableFunc(slices.Values(genes), func(a, b Gene) int {
		if a.Chromosome != b.Chromosome && keys[a.Chromosome] != keys[b.Chromosome] {
			return genome.CompareKeys(keys[a.Chromosome], keys[b.Chromosome])
		}
		return cmp.Compare(a.Start, b.Start)
	})
}

// annotate lists in each segment the genes that it overlaps.
func (s *Sample) annotate(genes []Gene, said *remarks) {
	s.Annotation = genes
	names, found := make([][]string, len(s.Segments)), false
	index := s.index()
	for _, g := range genes {
		on := index.of(g.Chromosome)
		from, to := overlapping(on.segments, g.Start, g.End)
		for i := from; i < to; i++ {
			names[on.first+i], found = append(names[on.first+i], g.Name), true
		}
	}
	for i := range s.Segments {
		s.Segments[i].Genes = distinctGenes(names[i])
	}
	if !found && len(s.Segments) > 0 {
		said.addf("no genes", "no gene lies in a segment of the sample %q: check that the genes have its chromosomes, assembly and unit of position", s.Name)
	}
}

// A Band is a chromosome band, such as p21.3.
type Band struct {
	Name       string
	Chromosome string
	Start, End int
	Stain      string // as UCSC writes it: gneg, gpos25 to gpos100, gvar, stalk, or acen at the centromere
}

// ReadBands reads UCSC's cytoBand table from the name of a file, an io.Reader or a frame.
func ReadBands(data any) ([]Band, error) {
	read, err := format.ReadBands(interrupt.Context(), data)
	if err != nil {
		return nil, err
	}
	bands := make([]Band, len(read))
	for i, band := range read {
		bands[i] = Band(band)
	}
	return bands, nil
}
