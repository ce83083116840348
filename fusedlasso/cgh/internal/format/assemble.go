package format

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/parallel"
)

// profiles turns the collected rows into sorted profiles of usable probes.
func (c *collector) profiles(ctx context.Context) ([]Profile, error) {
	if c.count == 0 && c.skipped > 0 {
		return nil, errors.New("every row is a control, or a probe that is flagged or not mapped")
	}
	if c.count == 0 {
		return nil, errors.New("the table has a header but no rows")
	}
	if c.sampleIsID && !c.idsAreSamples() {
		c.forgetSamples()
	}
	profiles, err := c.emptyProfiles()
	if err != nil {
		return nil, err
	}
	keys := slices.SortedFunc(maps.Keys(c.buckets), genome.CompareKeys)
	c.noteStrayRow(keys)
	parts := make([][]part, len(keys))
	if err := parallel.For(ctx, len(keys), func(i int) { parts[i] = c.buckets[keys[i]].parts(c.genes.words) }); err != nil {
		return nil, err
	}
	for _, part := range slices.Concat(parts...) {
		p := &profiles[part.profile]
		if p.LeftOut.add(part.leftOut); len(part.probes.Log2) > 0 {
			p.Chromosomes = append(p.Chromosomes, part.probes)
		}
	}
	if c.sample != absent { // so that the order of the rows does not matter
		slices.SortFunc(profiles, func(a, b Profile) int { return genome.CompareNatural(a.Name, b.Name) })
	}
	if c.skipped > 0 {
		c.notef("passed over %s of controls, or of probes that are flagged or not mapped", display.Count(c.skipped, "row"))
	}
	if profiles, err = c.withoutSegments(profiles); err != nil {
		return nil, err
	}
	c.noteRepeats(profiles)
	c.countFromOne(profiles)
	return profiles, c.settleScale(ctx, profiles)
}

// settleScale finishes the conversion of depths, or checks values whose scale nothing states.
func (c *collector) settleScale(ctx context.Context, profiles []Profile) error {
	const enoughProbes = 30 // for noise to have taken a log ratio below 0
	c.noteScale()
	empty := 0
	for i, p := range profiles {
		if err := ctx.Err(); err != nil {
			return err
		}
		if c.scale == Depth {
			empty += profiles[i].divideByMedian()
		}
		if c.scale != "" {
			continue
		}
		var lists [][]float64
		for _, chromosome := range p.Chromosomes {
			lists = append(lists, chromosome.Log2)
		}
		if err := c.doubtLog2(p.Name, enoughProbes, lists...); err != nil {
			return err
		}
	}
	if empty > 0 {
		c.notef("no reads in %s: depth alone cannot tell a deletion from a gap in the assembly (%v leaves them out)", display.Count(empty, "bin"), option.Name("EmptyBins").To("drop"))
	}
	return nil
}

// noteRepeats points out a long table whose sample column was not recognised.
func (c *collector) noteRepeats(profiles []Profile) {
	if c.sample != absent || len(c.ratios) > 1 {
		return
	}
	var probes, repeats int
	for _, chromosome := range profiles[0].Chromosomes {
		probes += len(chromosome.Start)
		for i := 1; i < len(chromosome.Start); i++ {
			if chromosome.Start[i] == chromosome.Start[i-1] {
				repeats++
			}
		}
	}
	if 5*repeats > 2*probes {
		c.notef("most positions repeat: if the table holds several samples, name their column with %v", option.Name("Columns.Sample"))
	}
}

// noteStrayRow points out a typing error, which would pass for a chromosome.
func (c *collector) noteStrayRow(keys []string) {
	odd := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return key == "" || !genome.IsContig(key) })
	if len(odd) != 1 || len(keys) == 1 {
		return
	}
	if b := c.buckets[odd[0]]; b.start.full == nil && len(b.start.last) == 1 {
		c.notef("took %.60q for a chromosome, though only one row has it", b.name)
	}
}

// idsAreSamples tells an ID of samples from one of probes, which is nearly
// unique to its row, or with replicates to its position.
func (c *collector) idsAreSamples() bool {
	const probesPerSample = 10
	if c.loneIDIsTrack && len(c.samples.words) == 1 {
		return false
	}
	return c.count >= probesPerSample*len(c.samples.words) && !slices.Contains(c.samples.words, "")
}

func (c *collector) emptyProfiles() ([]Profile, error) {
	names := []string{c.loneName()}
	switch {
	case c.sample != absent:
		names = c.samples.words
	case c.names != nil:
		names = c.names
	}
	profiles, seen := make([]Profile, len(names)), map[string]bool{}
	for i, name := range names {
		if seen[name] {
			return nil, fmt.Errorf("two columns are called %q: rename one", name)
		}
		profiles[i].Name, seen[name] = name, true
	}
	return profiles, nil
}
