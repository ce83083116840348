package cgh

import (
	"math"
	"slices"
	"sort"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/format"
	"github.com/fusepath/fusepath/internal/robust"
)

const (
	// emptyBin is the ratio below which CNVkit takes a bin to have no reads. It
	// stands in for log2(0), so it is no measurement, and it swamps any mean.
	emptyBin = -15
	// A bin of depth 0 is empty from this ratio down, as other programs put the floor higher.
	emptyWithoutDepth = -2
	// A bin below strayReads, a sixteenth of the normal depth, does not end a deletion.
	strayReads = -4
	// A run of shortestDeletion empty bins is a deletion. Where they are common it
	// takes more, up to emptyStretch, which shallow coverage does not leave by chance.
	shortestDeletion, emptyStretch = format.ShortestDeletion, 20
)

// dropEmptyBins leaves out the bins without reads, as Options.EmptyBins says.
// It returns the genes that have lost all of theirs.
func (p *Profile) dropEmptyBins(opt Options) (genes []string) {
	dropsAll := opt.EmptyBins == "drop"
	if opt.EmptyBins == "keep" || opt.isPlain() && !dropsAll {
		return nil
	}
	chromosomes := p.Chromosomes[:0]
	for _, c := range p.Chromosomes {
		if runs := c.emptyRuns(); runs != nil && (dropsAll || c.holdsLogRatios()) {
			if !dropsAll {
				runs = c.withoutDeletions(runs)
			}
			rows := rowsOutside(runs, len(c.Log2))
			p.LeftOut.EmptyBin += len(c.Log2) - len(rows)
			genes = append(genes, c.genesWithin(runs)...)
			c = c.only(rows)
		}
		if len(c.Log2) > 0 {
			chromosomes = append(chromosomes, c)
		}
	}
	p.Chromosomes = chromosomes
	return genes
}

// genesWithin lists the genes of several bins that lie wholly in one of the spans, but for those of Y, which women lack.
func (c Chromosome) genesWithin(spans []rowSpan) (genes []string) {
	const fewestBins = 3 // one or two often fail in capture
	if chromosomeKey(c.Name) == "Y" || !slices.ContainsFunc(spans, func(r rowSpan) bool { return r.to-r.from >= fewestBins }) {
		return nil
	}
	for _, g := range c.labelledGenes() {
		k := sort.Search(len(spans), func(k int) bool { return spans[k].to > g.probes[len(g.probes)-1] })
		if len(g.probes) >= fewestBins && k < len(spans) && spans[k].from <= g.probes[0] {
			genes = append(genes, g.Name)
		}
	}
	return genes
}

// emptyRuns lists the runs of bins without reads.
func (c Chromosome) emptyRuns() (runs []rowSpan) {
	hasDepth := slices.ContainsFunc(c.Depth, func(depth float64) bool { return depth > 0 })
	for i, v := range c.Log2 {
		if v >= emptyBin && (!hasDepth || c.Depth[i] != 0 || v > emptyWithoutDepth) {
			continue
		}
		if len(runs) == 0 || runs[len(runs)-1].to < i {
			runs = append(runs, rowSpan{from: i})
		}
		runs[len(runs)-1].to = i + 1
	}
	return runs
}

// holdsLogRatios is false for values in some other unit, among which one below emptyBin is nothing special.
func (c Chromosome) holdsLogRatios() bool {
	const extreme, mostExtremes, impossible = 10, 0.1, 1e4
	extremes := 0.0
	for _, v := range c.Log2 {
		switch size := math.Abs(v); {
		case size > impossible:
			return false
		case size > extreme && v >= emptyBin:
			extremes++
		}
	}
	return extremes <= mostExtremes*float64(len(c.Log2))
}

// withoutDeletions returns the runs of empty bins that are too short for a deletion,
// even with those from which only bins of stray reads part them.
func (c Chromosome) withoutDeletions(runs []rowSpan) (short []rowSpan) {
	deletion := deletionLength(runs, len(c.Log2))
	first, empty := 0, 0
	for k, r := range runs {
		if empty += r.to - r.from; k+1 < len(runs) && slices.Max(c.Log2[r.to:runs[k+1].from]) < strayReads {
			continue
		}
		if empty < deletion {
			short = append(short, runs[first:k+1]...)
		}
		first, empty = k+1, 0
	}
	return short
}

// deletionLength is the fewest empty bins in a row that chance does not explain.
func deletionLength(runs []rowSpan, bins int) int {
	return min(max(robust.ShortestRun(float64(len(runs)-1)/float64(bins), falseRuns), shortestDeletion), emptyStretch)
}

// rowsOutside lists the rows below n that are in none of the spans, which are in order.
func rowsOutside(spans []rowSpan, n int) []int {
	rows, row := make([]int, 0, n), 0
	for _, span := range append(slices.Clip(spans), rowSpan{n, n}) {
		for ; row < span.from; row++ {
			rows = append(rows, row)
		}
		row = span.to
	}
	return rows
}

// only returns the probes at rows, which are in order. It leaves c's slices as they are.
func (c Chromosome) only(rows []int) Chromosome {
	return Chromosome{
		Name: c.Name, Start: pick(c.Start, rows), End: pick(c.End, rows),
		Log2: pick(c.Log2, rows), Weight: pick(c.Weight, rows),
		Depth: pick(c.Depth, rows), Gene: pick(c.Gene, rows), GC: pick(c.GC, rows),
	}
}

func pick[T any](values []T, rows []int) []T {
	if values == nil || len(rows) == len(values) {
		return values
	}
	picked := make([]T, len(rows))
	for k, i := range rows {
		picked[k] = values[i]
	}
	return picked
}
