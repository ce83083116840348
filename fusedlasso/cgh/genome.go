package cgh

import (
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
)

// An Extent is the stretch of a chromosome that segments cover.
type Extent struct {
	Chromosome string
	Start, End int
}

// Genome returns every chromosome that has a segment, once, in natural order and
// as its first sample spells it. Use [CompareChromosomes] to match other spellings.
func (r *Result) Genome() []Extent {
	var extents []Extent
	index := map[string]int{}
	for _, sample := range r.samples() {
		for _, s := range sample.Segments {
			key := chromosomeKey(s.Chromosome)
			i, seen := index[key]
			if !seen {
				i, index[key] = len(extents), len(extents)
				extents = append(extents, Extent{s.Chromosome, s.Start, s.End})
			}
			extents[i].Start = min(extents[i].Start, s.Start)
			extents[i].End = max(extents[i].End, s.End)
		}
	}
	slices.SortFunc(extents, func(a, b Extent) int { return CompareChromosomes(a.Chromosome, b.Chromosome) })
	return extents
}

// CompareChromosomes orders names naturally: 1, 2, 10, X, Y, M, then other
// contigs. It returns 0 for two spellings of one chromosome, such as "chrX" and "x".
func CompareChromosomes(a, b string) int {
	return genome.CompareKeys(chromosomeKey(a), chromosomeKey(b))
}

// chromosomeKey is equal for all spellings of a chromosome.
func chromosomeKey(name string) string { return genome.Key(name) }
