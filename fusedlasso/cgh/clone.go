package cgh

import "slices"

// cloneProfiles returns profiles that share no memory with those given. What
// the given ones share among themselves, the copies share too.
func cloneProfiles(profiles []Profile) []Profile {
	ints, floats, texts := clones[int]{}, clones[float64]{}, clones[string]{}
	profiles = slices.Clone(profiles)
	for i := range profiles {
		profiles[i].Chromosomes = slices.Clone(profiles[i].Chromosomes)
		for k := range profiles[i].Chromosomes {
			c := &profiles[i].Chromosomes[k]
			c.Start, c.End, c.Gene = ints.of(c.Start), ints.of(c.End), texts.of(c.Gene)
			c.Log2, c.Weight, c.Depth, c.GC = floats.of(c.Log2), floats.of(c.Weight), floats.of(c.Depth), floats.of(c.GC)
		}
	}
	return profiles
}

// clones holds a copy of each slice, by the address of its first element.
type clones[T any] map[*T][]T

func (c clones[T]) of(values []T) []T {
	if len(values) == 0 {
		return nil
	}
	if len(c[&values[0]]) != len(values) {
		c[&values[0]] = slices.Clone(values)
	}
	return c[&values[0]]
}
