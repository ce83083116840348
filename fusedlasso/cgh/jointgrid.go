package cgh

import (
	"context"
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/option"
)

// A grid has a row for every probe that any of some profiles has, chromosome after chromosome.
type grid struct {
	starts, ends []int
	chromosomes  map[string]rowSpan
}

// A rowSpan is the rows [from, to).
type rowSpan struct{ from, to int }

func (g grid) span(c Chromosome) rowSpan { return g.chromosomes[genome.Key(c.Name)] }

// sparsestGrid is the most rows for each probe of the average profile. It keeps the memory linear in the input.
const sparsestGrid = 4

func newGrid(ctx context.Context, profiles []Profile) (grid, error) {
	probes := 0
	for _, p := range profiles {
		probes += p.Probes()
	}
	var keys []string
	merged, rows := map[string]Chromosome{}, 0
	for _, p := range profiles {
		seen := map[string]bool{}
		for _, c := range p.Chromosomes {
			key := genome.Key(c.Name)
			if seen[key] {
				return grid{}, fmt.Errorf("the sample %q has chromosome %q twice", p.Name, c.Name)
			}
			before, known := merged[key]
			if seen[key] = true; !known {
				keys = append(keys, key)
			}
			merged[key] = mergeProbes(before, c)
			rows += len(merged[key].Start) - len(before.Start)
		}
		if average := probes / len(profiles); rows > sparsestGrid*max(average, 1) {
			return grid{}, option.Errorf("%v needs samples with mostly the same probes, but they have %d each on average, and %d different ones up to the sample %q: segment each platform apart",
				option.Name("Joint"), average, rows, p.Name)
		}
		if err := ctx.Err(); err != nil {
			return grid{}, err
		}
	}
	g := grid{chromosomes: map[string]rowSpan{}}
	for _, key := range keys {
		c := merged[key]
		g.chromosomes[key] = rowSpan{len(g.starts), len(g.starts) + len(c.Start)}
		g.starts, g.ends = append(g.starts, c.Start...), append(g.ends, c.End...)
	}
	return g, nil
}

// mergeProbes returns the positions of both, each as often as either has it.
func mergeProbes(a, b Chromosome) (both Chromosome) {
	if slices.Equal(a.Start, b.Start) && slices.Equal(a.End, b.End) {
		return a
	}
	both.Start, both.End = make([]int, 0, len(a.Start)), make([]int, 0, len(a.Start))
	for i, j := 0, 0; i < len(a.Start) || j < len(b.Start); {
		var start, end int
		switch {
		case j == len(b.Start) || i < len(a.Start) && a.Start[i] < b.Start[j]:
			start, end, i = a.Start[i], a.End[i], i+1
		case i == len(a.Start) || b.Start[j] < a.Start[i]:
			start, end, j = b.Start[j], b.End[j], j+1
		default:
			start, end, i, j = a.Start[i], max(a.End[i], b.End[j]), i+1, j+1
		}
		both.Start, both.End = append(both.Start, start), append(both.End, end)
	}
	return both
}
