package format

import (
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

// uneven is the ratio of two rows' lengths beyond which they are not of one kind of bin or probe.
const uneven = 1.2

// looksSegmented tells segments that no column marks as such from bins, which are
// of one length but for a chromosome's last, and from probes, which are short.
func (p Profile) looksSegmented() bool {
	const (
		rowsPerChromosome = 20
		longProbe         = 2_000_000
		longBin           = 10_000_000 // a much cut genome still lies mostly in longer segments
	)
	var lengths, inner []float64
	var inLong, inShort float64
	for _, c := range p.Chromosomes {
		if len(c.Start) > 10*rowsPerChromosome {
			return false
		}
		for i, start := range c.Start {
			length := float64(c.End[i] - start)
			if lengths = append(lengths, length); length >= longBin {
				inLong += length
			} else {
				inShort += length
			}
		}
		inner = append(inner, lengths[len(lengths)-len(c.Start):len(lengths)-1]...)
	}
	areLong := inLong > inShort || len(lengths) <= rowsPerChromosome*len(p.Chromosomes) && median(lengths) >= longProbe
	return areLong && len(inner) > 0 && slices.Max(inner) > uneven*slices.Min(inner)
}

// withoutSegments passes over the samples that look segmented, such as a track of segments below one of probes.
// It refuses a table that has nothing else.
func (c *collector) withoutSegments(profiles []Profile) ([]Profile, error) {
	if c.opt.Columns.Ratios != nil || c.opt.Lenient || !slices.ContainsFunc(profiles, Profile.looksSegmented) {
		return profiles, nil
	}
	var all Profile
	var passed []string
	for _, p := range profiles {
		if all.Chromosomes = append(all.Chromosomes, p.Chromosomes...); p.looksSegmented() {
			passed = append(passed, p.Name)
		}
	}
	if len(passed) == len(profiles) || all.looksSegmented() {
		return nil, fmt.Errorf("its rows are few, long and uneven, so %w", segmentsError())
	}
	c.notef("passed over %s, whose rows are few, long and uneven, as segments are (overrule with %v)", display.List(passed), ratiosOption)
	return slices.DeleteFunc(profiles, Profile.looksSegmented), nil
}

// looksLikeProbes tells many rows that are mostly about as long as the longest.
func looksLikeProbes(samples []Sample) bool {
	const many = 100
	var lengths []float64
	for _, sample := range samples {
		for _, s := range sample.Segments {
			lengths = append(lengths, float64(s.End-s.Start))
		}
	}
	return len(lengths) >= many && slices.Max(lengths) <= uneven*median(lengths)
}

// acceptUnmarked judges by its rows a table that no column marks as one of segments, unless the user has named the
// means. With a column of samples it is taken as SEG; without, its rows count from 0 or 1 as a table of bins would.
func (in *input) acceptUnmarked(samples []Sample) error {
	if in.opt.Columns.Ratios == nil && in.holdsSegments && looksLikeProbes(samples) {
		return option.Errorf("its rows are many and of one length, as probes are: segment them first, or if they are segments, name their means with %v", ratiosOption)
	}
	if in.holdsSegments {
		return nil
	}
	segments := samples[0].Segments
	var p Profile
	for i, s := range segments {
		if i == 0 || s.Chromosome != segments[i-1].Chromosome {
			p.Chromosomes = append(p.Chromosomes, Chromosome{})
		}
		c := &p.Chromosomes[len(p.Chromosomes)-1]
		c.Start, c.End = append(c.Start, s.Start), append(c.End, s.End)
	}
	if in.opt.Columns.Ratios == nil && !p.looksSegmented() {
		return option.Errorf("none of the columns %s is SEG's ID or a count of probes: if the rows are probes, segment them first, and if they are segments, name their means with %v", in.list(nil), ratiosOption)
	}
	in.holdsSegments = true
	in.oneBased = in.oneBased || !in.opt.Columns.ZeroBased && binsCountFromOne([]Profile{p})
	return nil
}
