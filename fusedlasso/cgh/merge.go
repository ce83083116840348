package cgh

import (
	"cmp"
	"fmt"
	"slices"
)

// Merge joins results. Samples of one name become one sample, as when each
// chromosome had a file of its own; it is an error if they share a chromosome.
// The samples share their probes with those that were given.
func Merge(results ...*Result) (*Result, error) {
	merged, index := &Result{}, map[string]int{}
	for _, r := range results {
		for _, sample := range r.samples() {
			i, seen := index[sample.Name]
			if !seen {
				sample.Segments = slices.Clone(sample.Segments)
				index[sample.Name], merged.Samples = len(merged.Samples), append(merged.Samples, sample)
			} else if err := merged.Samples[i].join(sample); err != nil {
				return nil, err
			}
		}
		if r != nil {
			merged.Notes = append(merged.Notes, r.Notes...)
		}
	}
	return merged, nil
}

func (s *Sample) join(part Sample) error {
	have := s.chromosomeKeys()
	for key := range part.chromosomeKeys() {
		if have[key] {
			return fmt.Errorf("two samples are called %q, and they share a chromosome: rename one", s.Name)
		}
	}
	s.LeftOut.add(part.LeftOut)
	s.Sex, s.Noise = cmp.Or(s.Sex, part.Sex), max(s.Noise, part.Noise)
	s.Chromosomes, s.Segments = slices.Concat(s.Chromosomes, part.Chromosomes), append(s.Segments, part.Segments...)
	slices.SortFunc(s.Chromosomes, func(a, b Chromosome) int { return CompareChromosomes(a.Name, b.Name) })
	sortSegments(s.Segments)
	return nil
}

func (s Sample) chromosomeKeys() map[string]bool {
	keys := map[string]bool{}
	for _, c := range s.Chromosomes {
		keys[chromosomeKey(c.Name)] = true
	}
	for _, segment := range s.Segments {
		keys[chromosomeKey(segment.Chromosome)] = true
	}
	return keys
}
