package cgh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/display"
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
	for _, key := range slices.SortedFunc(maps.Keys(c.buckets), compareKeys) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c.buckets[key].distribute(profiles)
	}
	if c.sample != absent { // so that the order of the rows does not matter
		slices.SortFunc(profiles, func(a, b Profile) int { return compareNatural(a.Name, b.Name) })
	}
	return profiles, c.review(profiles)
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
	if 100*c.emptyBins > probes {
		c.notes = append(c.notes, fmt.Sprintf("%s below %d will pull the means down: if they are bins without reads, use --drop-empty-bins", display.Count(c.emptyBins, "ratio"), emptyBin))
	}
	return nil
}

// distribute gives each profile its part of the chromosome, and empties the bucket.
func (b *bucket) distribute(profiles []Profile) {
	if b.end == nil {
		b.end = b.start
	}
	order := make([]int, len(b.start))
	for i := range order {
		order[i] = i
	}
	if !slices.IsSortedFunc(order, b.compareRows) {
		slices.SortFunc(order, b.compareRows)
	}
	usable := make([]int, 0, len(order))
	if b.sample == nil {
		for i, ratios := range b.ratios {
			b.addTo(&profiles[i], ratios, order, usable)
		}
	} else {
		forEachRun(order, func(i, j int) bool { return b.sample[i] == b.sample[j] }, func(rows []int) {
			b.addTo(&profiles[b.sample[rows[0]]], b.ratios[0], rows, usable)
		})
	}
	*b = bucket{}
}

func (b *bucket) compareRows(i, j int) int {
	if b.sample != nil && b.sample[i] != b.sample[j] {
		return cmp.Compare(b.sample[i], b.sample[j])
	}
	if b.start[i] != b.start[j] {
		return cmp.Compare(b.start[i], b.start[j])
	}
	return cmp.Compare(b.end[i], b.end[j])
}

// addTo adds the usable ones among the sorted rows to p, and counts the others.
func (b *bucket) addTo(p *Profile, ratios []float64, rows, usable []int) {
	for _, i := range rows {
		switch {
		case b.name == "":
			p.LeftOut.Chromosome++
		case b.start[i] == noPosition:
			p.LeftOut.Position++
		case math.IsNaN(ratios[i]):
			p.LeftOut.Ratio++
		case b.weight != nil && b.weight[i] == 0:
			p.LeftOut.Weight++
		default:
			usable = append(usable, i)
		}
	}
	if len(usable) == 0 {
		return
	}
	b.orderTies(usable, ratios)
	if len(usable) == len(b.start) && slices.IsSorted(usable) {
		p.Chromosomes = append(p.Chromosomes, Chromosome{b.name, b.start, b.end, ratios, b.weight, b.depth, b.gene})
		return
	}
	c := Chromosome{Name: b.name, Start: gather(b.start, usable), Log2: gather(ratios, usable)}
	if c.End = c.Start; &b.end[0] != &b.start[0] {
		c.End = gather(b.end, usable)
	}
	c.Weight, c.Depth, c.Gene = gather(b.weight, usable), gather(b.depth, usable), gather(b.gene, usable)
	p.Chromosomes = append(p.Chromosomes, c)
}

// orderTies puts probes at one position in an order that does not depend on the
// file's. It goes by a hash of the ratio, as rising ratios would look like a trend.
func (b *bucket) orderTies(rows []int, ratios []float64) {
	hash := func(i int) uint64 {
		bits := math.Float64bits(ratios[i]) * 0x9e3779b97f4a7c15
		return (bits ^ bits>>32) * 0x9e3779b97f4a7c15
	}
	forEachRun(rows, func(i, j int) bool { return b.start[i] == b.start[j] && b.end[i] == b.end[j] }, func(tied []int) {
		if len(tied) > 1 {
			slices.SortFunc(tied, func(i, j int) int {
				return cmp.Or(cmp.Compare(hash(i), hash(j)), compareAt(b.weight, i, j), compareAt(b.depth, i, j), compareAt(b.gene, i, j))
			})
		}
	})
}

// forEachRun visits the stretches of rows that are the same.
func forEachRun(rows []int, same func(i, j int) bool, visit func([]int)) {
	for len(rows) > 0 {
		n := 1
		for n < len(rows) && same(rows[0], rows[n]) {
			n++
		}
		visit(rows[:n])
		rows = rows[n:]
	}
}

func compareAt[T cmp.Ordered](column []T, i, j int) int {
	if column == nil {
		return 0
	}
	return cmp.Compare(column[i], column[j])
}

func gather[T any](column []T, rows []int) []T {
	if column == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for k, i := range rows {
		picked[k] = column[i]
	}
	return picked
}
