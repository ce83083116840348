package cgh

import (
	"math"
	"slices"
	"sort"
)

// A GeneCall is the state of one gene in one sample.
type GeneCall struct {
	Gene
	Probes       int     // within the gene
	Mean         float64 // their weighted mean; NaN if there are none
	Lost, Gained int     // how many of them lie in a loss, and in a gain or an amplification

	// Segments counts those that the gene lies in. A breakpoint cuts it if there are
	// two or more. If there is none it was not measured, and the fields below mean nothing.
	Segments int
	// These are of its most altered segment.
	SegmentMean float64
	Call        Call
	Copies      int
}

// Genes returns a call for each gene of the annotation, or without one for each
// that the probes name, in order of position.
func (s Sample) Genes() []GeneCall {
	var calls []GeneCall
	index := s.index()
	for _, g := range s.Annotation {
		on := index.of(g.Chromosome)
		calls = append(calls, on.callGene(g, on.probesWithin(g), g.End))
	}
	if s.Annotation != nil {
		return calls
	}
	for _, c := range s.Chromosomes {
		on := index.of(c.Name)
		for _, g := range c.labelledGenes() {
			// A segment ends short of the next, so its last probe may reach into that.
			calls = append(calls, on.callGene(g.Gene, g.probes, c.Start[g.probes[len(g.probes)-1]]))
		}
	}
	return calls
}

// A labelledGene is a gene as the probes that name it tell.
type labelledGene struct {
	Gene
	probes []int
}

func (c Chromosome) labelledGenes() (genes []labelledGene) {
	latest := map[string]int{}
	var names []string
	for i, label := range c.Gene {
		if i == 0 || label != c.Gene[i-1] {
			names = distinctGenes([]string{label})
		}
		for _, name := range names {
			k, seen := latest[name]
			if !seen || c.Start[i]-genes[k].End > widestIntron {
				k, latest[name] = len(genes), len(genes)
				genes = append(genes, labelledGene{Gene: Gene{name, c.Name, c.Start[i], c.End[i]}})
			}
			genes[k].End, genes[k].probes = max(genes[k].End, c.End[i]), append(genes[k].probes, i)
		}
	}
	return genes
}

// A chromosomeData is what a sample has on one chromosome.
type chromosomeData struct {
	probes       Chromosome
	longestProbe int
	segments     []Segment
	first        int // the index of the first of those among the sample's
}

// A sampleIndex finds a sample's data by any spelling of a chromosome.
type sampleIndex map[string]chromosomeData

func (s Sample) index() sampleIndex {
	index := sampleIndex{}
	for from, to := 0, 0; from < len(s.Segments); from = to {
		key := chromosomeKey(s.Segments[from].Chromosome)
		for to < len(s.Segments) && chromosomeKey(s.Segments[to].Chromosome) == key {
			to++
		}
		index[key] = chromosomeData{segments: s.Segments[from:to], first: from}
	}
	for _, c := range s.Chromosomes {
		on := index.of(c.Name)
		on.probes = c
		for i, start := range c.Start {
			on.longestProbe = max(on.longestProbe, c.End[i]-start)
		}
		index[chromosomeKey(c.Name)] = on
	}
	return index
}

func (x sampleIndex) of(chromosome string) chromosomeData { return x[chromosomeKey(chromosome)] }

// overlapping returns the range of the segments that share a position with an interval.
func overlapping(segments []Segment, start, end int) (from, to int) {
	from = sort.Search(len(segments), func(i int) bool { return segments[i].End >= start })
	to = sort.Search(len(segments), func(i int) bool { return segments[i].Start > end })
	return from, max(from, to)
}

func (on chromosomeData) probesWithin(g Gene) (probes []int) {
	c := on.probes
	for i, _ := slices.BinarySearch(c.Start, g.Start-on.longestProbe); i < len(c.Start) && c.Start[i] <= g.End; i++ {
		if c.End[i] >= g.Start {
			probes = append(probes, i)
		}
	}
	return probes
}

// callGene looks at the segments from the gene's start up to end.
func (on chromosomeData) callGene(g Gene, probes []int, end int) GeneCall {
	from, to := overlapping(on.segments, g.Start, end)
	call := GeneCall{Gene: g, Probes: len(probes), Mean: on.meanOf(probes), Segments: to - from, SegmentMean: math.NaN()}
	farthest := -1.0
	for _, s := range on.segments[from:to] {
		// With uneven thresholds a neutral segment may lie farther out than a called one.
		change := math.Abs(s.Mean - s.Baseline)
		if isCalled, wasCalled := s.Call != Neutral, call.Call != Neutral; isCalled && !wasCalled || isCalled == wasCalled && change > farthest {
			farthest, call.SegmentMean, call.Call, call.Copies = change, s.Mean, s.Call, s.Copies
		}
	}
	for _, i := range probes {
		switch k, next := overlapping(on.segments, on.probes.Start[i], on.probes.Start[i]); {
		case k == next:
		case on.segments[k].Call < Neutral:
			call.Lost++
		case on.segments[k].Call > Neutral:
			call.Gained++
		}
	}
	return call
}

// meanOf leaves out bins without reads, unless all are such.
func (on chromosomeData) meanOf(probes []int) float64 {
	c := on.probes
	hasReads := slices.ContainsFunc(probes, func(i int) bool { return c.Log2[i] >= emptyBin })
	var sum, total float64
	for _, i := range probes {
		weight := 1.0
		if c.Weight != nil {
			weight = c.Weight[i]
		}
		if c.Log2[i] >= emptyBin || !hasReads {
			sum, total = sum+weight*c.Log2[i], total+weight
		}
	}
	return sum / total
}
