package cgh

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/option"
)

const (
	// levelWidth spans the means of one copy number, and not those of two at a purity above a third.
	levelWidth = 0.15
	// offCentre is half the way to a call at the default thresholds.
	offCentre = 0.1
)

// A stretch is a piece of a genome with its level, and its size in probes or in bases.
type stretch struct{ level, size float64 }

func sortStretches(stretches []stretch) {
	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.level, b.level) })
}

// medianLevel returns the level with half of the size on each side, or NaN for no stretches. It sorts them.
func medianLevel(stretches []stretch) float64 {
	sortStretches(stretches)
	rest := 0.0
	for _, s := range stretches {
		rest += s.size / 2
	}
	for _, s := range stretches {
		if rest -= s.size; rest <= 0 {
			return s.level
		}
	}
	return math.NaN()
}

// commonestLevel returns the middle of the densest cluster of levels, or NaN for
// no stretches. A median would fall between two copy numbers in a much altered genome.
func commonestLevel(stretches []stretch) float64 {
	sortStretches(stretches)
	var densest []stretch
	from, size, most := 0, 0.0, 0.0
	for to, s := range stretches {
		for size += s.size; s.level-stretches[from].level > levelWidth; from++ {
			size -= stretches[from].size
		}
		if size > most {
			densest, most = stretches[from:to+1], size
		}
	}
	// The window may sit to one side of its cluster, so it is centred once.
	middle := medianLevel(densest)
	return medianLevel(slices.DeleteFunc(slices.Clone(stretches), func(s stretch) bool { return math.Abs(s.level-middle) > levelWidth }))
}

// centre subtracts the commonest level, and returns it.
func (p *Profile) centre() float64 {
	// The median of 100 probes is well within levelWidth on any array; a small sample needs some 20 of them.
	block := min(max(p.Probes()/20, 1), 100)
	var autosomal, other []stretch
	for _, c := range p.Chromosomes {
		stretches := &other
		if genome.IsAutosome(chromosomeKey(c.Name)) {
			stretches = &autosomal
		}
		for ratios := range slices.Chunk(c.Log2, block) {
			sorted := slices.DeleteFunc(slices.Sorted(slices.Values(ratios)), func(v float64) bool { return v < emptyBin })
			if n := len(sorted); n > 0 {
				*stretches = append(*stretches, stretch{(sorted[(n-1)/2] + sorted[n/2]) / 2, float64(n)})
			}
		}
	}
	if autosomal == nil {
		autosomal = other
	}
	if autosomal == nil {
		return 0
	}
	shift := commonestLevel(autosomal)
	p.subtract(func(*Chromosome, int) float64 { return shift })
	return shift
}

// stretches returns the sample's segments on the chromosomes whose keys pass.
func (s Sample) stretches(on func(key string) bool) (stretches []stretch) {
	byLength := slices.ContainsFunc(s.Segments, func(s Segment) bool { return s.Probes == 0 })
	for _, segment := range s.Segments {
		size := float64(segment.Probes)
		if byLength {
			size = float64(segment.End) - float64(segment.Start) + 1
		}
		if on(chromosomeKey(segment.Chromosome)) {
			stretches = append(stretches, stretch{segment.Mean, size})
		}
	}
	return stretches
}

// centreSegments is centre for a sample that is segmented already.
func (s *Sample) centreSegments() float64 {
	shift := commonestLevel(s.stretches(genome.IsAutosome))
	if math.IsNaN(shift) {
		return 0
	}
	s.subtract(func(*Chromosome, int) float64 { return shift })
	for i, segment := range s.Segments {
		if s.Segments[i].Mean -= shift; !segment.hasDepth() {
			s.Segments[i].Depth = depthOf(segment.Mean - shift)
		}
	}
	return shift
}

func (r *remarks) addShift(sample string, shift float64) {
	r.addf("centred", "centred the sample %q, whose commonest level was %.3f", sample, shift)
}

// checkCentre warns of a sample whose commonest level is not 0. A lone chromosome may well
// be altered for the most part, so it must also have several levels and none of them normal.
func (s Sample) checkCentre(said *remarks) {
	keys, stretches := s.chromosomeKeys(), s.stretches(genome.IsAutosome)
	maps.DeleteFunc(keys, func(key string, _ bool) bool { return !genome.IsAutosome(key) })
	hasNormal := slices.ContainsFunc(stretches, func(s stretch) bool { return math.Abs(s.level) < offCentre })
	level, unless := commonestLevel(stretches), ""
	switch {
	case len(stretches) < 2 || math.Abs(level) < offCentre || len(keys) == 1 && hasNormal:
		return
	case len(keys) == 1:
		unless = ", unless all of its one chromosome is altered"
	case len(s.Chromosomes) == 0 && !hasNormal:
		unless = ", unless only its changes are listed"
	}
	said.addf("off centre", "the sample %q looks off centre%s: its commonest level is %.2f, not 0, which moves every call (%v centres it)",
		s.Name, unless, level, option.Name("Centre").To(true))
}
