package cgh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fusepath/fusepath/internal/parallel"
)

// profiles turns the collected rows into sorted profiles of usable probes.
func (c *collector) profiles(ctx context.Context) ([]Profile, error) {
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
	keys := slices.SortedFunc(maps.Keys(c.buckets), compareKeys)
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
	for i := range profiles {
		profiles[i].dropEmptyBins(c.opt)
	}
	if c.sample != absent { // so that the order of the rows does not matter
		slices.SortFunc(profiles, func(a, b Profile) int { return compareNatural(a.Name, b.Name) })
	}
	return profiles, c.review(profiles)
}

// noteStrayRow points out a typing error, which would pass for a chromosome.
func (c *collector) noteStrayRow(keys []string) {
	odd := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return key == "" || chromosomeRank(key) != otherContig })
	if len(odd) != 1 || len(keys) == 1 {
		return
	}
	if b := c.buckets[odd[0]]; b.start.full == nil && len(b.start.last) == 1 {
		c.notes = append(c.notes, fmt.Sprintf("took %.60q for a chromosome, though only one row has it", b.name))
	}
}

// idsAreSamples tells an ID of samples from one of probes, which is nearly
// unique to its row, or with replicates to its position.
func (c *collector) idsAreSamples() bool {
	const probesPerSample = 10
	return c.count >= probesPerSample*len(c.samples.words) && !slices.Contains(c.samples.words, "")
}

func (c *collector) emptyProfiles() ([]Profile, error) {
	names := []string{cmp.Or(c.opt.Name, unnamed)}
	switch {
	case c.sample != absent:
		names = c.samples.words
	case c.namesSamples:
		names = nil
		for _, column := range c.ratios {
			names = append(names, c.Names()[column])
		}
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

// review notes what is legal but probably not meant, and refuses a table with nothing to segment.
func (c *collector) review(profiles []Profile) error {
	var probes, repeats int
	var leftOut LeftOut
	for _, p := range profiles {
		leftOut.add(p.LeftOut)
		if len(p.Chromosomes) == 0 {
			c.notes = append(c.notes, fmt.Sprintf("the sample %q has no usable probes", p.Name))
		}
		for _, chromosome := range p.Chromosomes {
			probes += len(chromosome.Start)
			for i := 1; i < len(chromosome.Start); i++ {
				if chromosome.Start[i] == chromosome.Start[i-1] {
					repeats++
				}
			}
		}
	}
	if probes == 0 {
		return fmt.Errorf("no row can be used (%v)", leftOut)
	}
	if leftOut.Total() > 0 {
		c.notes = append(c.notes, leftOut.String())
	}
	if 5*repeats > 2*probes && c.sample == absent && len(c.ratios) == 1 {
		c.notes = append(c.notes, "most positions repeat: if the table holds several samples, name their column with --sample-column")
	}
	if i := slices.IndexFunc(profiles, lacksNegatives); i >= 0 {
		c.notes = append(c.notes, fmt.Sprintf("the sample %q has no ratio below 0: if these are plain ratios, counts or copy numbers, take log2 first", profiles[i].Name))
	}
	return nil
}

// lacksNegatives reports whether a sample is too large to be all gains by chance, and yet is.
func lacksNegatives(p Profile) bool {
	const enough = 500
	return p.Probes() >= enough && !slices.ContainsFunc(p.Chromosomes, func(c Chromosome) bool {
		return slices.ContainsFunc(c.Log2, func(v float64) bool { return v < 0 })
	})
}
