package cgh

import "math"

const (
	// emptyBin is the ratio below which CNVkit takes a bin to have no reads. It
	// stands in for log2(0), so it is no measurement, and it swamps any mean.
	emptyBin = -15
	// emptyStretch is more empty bins in a row than shallow coverage leaves by chance.
	emptyStretch = 20
)

// dropEmptyBins leaves out the bins without reads, as Options.EmptyBins says.
func (p *Profile) dropEmptyBins(opt Options) {
	keptRun := emptyStretch // so that a homozygous deletion stays
	switch {
	case opt.EmptyBins == "drop":
		keptRun = math.MaxInt
	case opt.EmptyBins == "keep", opt.isPlain(), !p.isShallow():
		return
	}
	chromosomes := p.Chromosomes[:0]
	for _, c := range p.Chromosomes {
		rows := withoutEmptyRuns(c.Log2, keptRun)
		if p.LeftOut.EmptyBin += len(c.Log2) - len(rows); len(rows) > 0 {
			chromosomes = append(chromosomes, c.only(rows))
		}
	}
	p.Chromosomes = chromosomes
}

// isShallow reports whether over 1 % of the bins are empty between two ordinary
// ones, and stand well apart from the other ratios, as mere noise would not.
func (p Profile) isShallow() bool {
	const ordinary, extreme = 5, 10
	lone, extremes := 0, 0
	for _, c := range p.Chromosomes {
		for i := 1; i+1 < len(c.Log2); i++ {
			switch v := c.Log2[i]; {
			case math.Abs(v) < extreme:
			case v >= emptyBin:
				extremes++
			case math.Abs(c.Log2[i-1]) < ordinary && math.Abs(c.Log2[i+1]) < ordinary:
				lone++
			}
		}
	}
	return lone > max(p.Probes()/100, extremes)
}

// withoutEmptyRuns returns the indices of the bins that have reads or lie in a
// run of at least keptRun that have none.
func withoutEmptyRuns(ratios []float64, keptRun int) []int {
	rows := make([]int, 0, len(ratios))
	run := 0
	for i, v := range ratios {
		if rows = append(rows, i); v >= emptyBin {
			continue
		}
		if run++; i+1 == len(ratios) || ratios[i+1] >= emptyBin {
			if run < keptRun {
				rows = rows[:len(rows)-run]
			}
			run = 0
		}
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
