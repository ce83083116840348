package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// A nameSet hands out names that are all different.
type nameSet map[string]int

// claim returns name, or if that is taken name_2, name_3 and so on. Names with one key count as the same.
func (s nameSet) claim(name string, key func(string) string) string {
	unique := name
	for s[key(unique)] > 0 {
		s[key(name)]++
		unique = fmt.Sprintf("%s_%d", name, s[key(name)])
	}
	s[key(unique)] = 1
	return unique
}

func fileNamePart(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '-' {
			return r
		}
		return '_'
	}, fmt.Sprintf("%.50s", name))
}

// sampleNames tells a sample whose chromosomes are in several files from two samples of one name.
type sampleNames struct {
	taken       nameSet
	chromosomes map[string][]string // in natural order, by sample
	count       int
}

// rename gives a sample a new name if an earlier one has its name and one of its chromosomes.
func (s *sampleNames) rename(sample *cgh.Sample, warn func(string)) {
	if s.count++; s.taken == nil {
		s.taken, s.chromosomes = nameSet{}, map[string][]string{}
	}
	var own []string
	for _, c := range sample.Chromosomes {
		own = append(own, c.Name)
	}
	for _, segment := range sample.Segments {
		own = append(own, segment.Chromosome)
	}
	own = slices.Compact(own)
	earlier, seen := s.chromosomes[sample.Name]
	isShared := func(name string) bool {
		_, found := slices.BinarySearchFunc(earlier, name, cgh.CompareChromosomes)
		return found
	}
	if !seen || slices.ContainsFunc(own, isShared) {
		name := s.taken.claim(sample.Name, strings.Clone)
		if name != sample.Name {
			warn(fmt.Sprintf("an earlier file has a sample called %q too, so this one is %q", sample.Name, name))
		}
		sample.Name, earlier = name, nil
	}
	s.chromosomes[sample.Name] = slices.SortedFunc(slices.Values(slices.Concat(earlier, own)), cgh.CompareChromosomes)
}
