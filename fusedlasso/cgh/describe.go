package cgh

import (
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/table"
)

// describe summarises the probes [from, to) as a segment, all but its call.
// noise stands in for the scatter of a lone probe.
func (c Chromosome) describe(from, to int, noise float64) Segment {
	s := Segment{Chromosome: c.Name, Start: c.Start[from], End: slices.Max(c.End[from:to]), Probes: to - from, StdErr: noise}
	y := c.Log2[from:to]
	var weights []float64
	if s.Weight = float64(len(y)); c.Weight != nil {
		weights, s.Weight = c.Weight[from:to], 0
		for _, w := range weights {
			s.Weight += w
		}
	}
	// Measured from the first probe, equal probes have exactly their own mean.
	s.Mean = y[0] + average(y, weights, s.Weight, func(v float64) float64 { return v - y[0] })
	if len(y) > 1 {
		variance := average(y, weights, s.Weight, func(v float64) float64 { return (v - s.Mean) * (v - s.Mean) })
		s.StdErr = math.Sqrt(variance / float64(len(y)-1))
	}
	if s.Depth = depthOf(s.Mean); c.Depth != nil {
		s.Depth = average(c.Depth[from:to], weights, s.Weight, func(v float64) float64 { return v })
	}
	if c.Gene != nil {
		s.Genes = distinctGenes(c.Gene[from:to])
	}
	return s
}

// depthOf is what CNVkit takes for the depth where none was measured.
func depthOf(mean float64) float64 { return math.Exp2(min(mean, 1000)) }

// hasDepth reports whether a depth was measured. One from depthOf may have been rounded in a file.
func (s Segment) hasDepth() bool { return s.Depth > 0 && math.Abs(s.Depth/depthOf(s.Mean)-1) > 1e-4 }

// average returns the weighted mean of f over values. Nil weights are all 1.
func average(values, weights []float64, totalWeight float64, f func(float64) float64) float64 {
	sum := 0.0
	for i, v := range values {
		if v = f(v); weights != nil {
			v *= weights[i]
		}
		sum += v
	}
	return sum / totalWeight
}

// notGenes are the labels that CNVkit gives to bins outside genes.
var notGenes = []string{"Antitarget", "Background", "CGH"}

// isGene is false for a missing name, and for a bin that is named after its place.
func isGene(name string) bool {
	_, _, _, isPlace := genome.ParseLocus(name)
	return !isPlace && !table.IsMissing([]byte(name)) && !slices.Contains(notGenes, name)
}

// distinctGenes lists the genes in labels, each of which may name several.
func distinctGenes(labels []string) (genes []string) {
	seen := map[string]bool{}
	for i, label := range labels {
		if i > 0 && label == labels[i-1] {
			continue
		}
		for gene := range strings.FieldsFuncSeq(label, func(r rune) bool { return r == ',' || r == ';' }) {
			if gene = strings.TrimSpace(gene); !seen[gene] {
				seen[gene] = true
				if isGene(gene) {
					genes = append(genes, gene)
				}
			}
		}
	}
	return genes
}
