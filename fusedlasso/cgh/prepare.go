package cgh

import (
	"context"
	"slices"

	"github.com/fusepath/fusepath/internal/option"
)

// prepare corrects the ratios before they are segmented, and adds to the notes.
// It writes to none of the slices that it is given.
func prepare(ctx context.Context, profiles []Profile, notes []string, opt Options) ([]Profile, []string, error) {
	type correction struct{ gcSpread, shift float64 }
	profiles, done := slices.Clone(profiles), make([]correction, len(profiles))
	err := forEach(ctx, len(profiles), func(i int) error {
		if !opt.NoGCCorrection && !opt.isPlain() {
			done[i].gcSpread = profiles[i].correctGC()
		}
		if opt.Centre {
			done[i].shift = profiles[i].centre()
		}
		return nil
	})
	var said remarks
	for i, p := range profiles {
		if spread := done[i].gcSpread; spread > 0 {
			said.addf("gc", "corrected the sample %q for a bias by GC content, of sd %.2g (overrule with %v)", p.Name, spread, option.Name("NoGCCorrection").To(true))
		}
		if opt.Centre {
			said.addShift(p.Name, done[i].shift)
		}
	}
	return profiles, slices.Concat(notes, said.notes()), err
}

// subtract gives the profile new ratios, less an amount for each probe. A bin without reads stays as it is.
func (p *Profile) subtract(amount func(c *Chromosome, probe int) float64) {
	p.Chromosomes = slices.Clone(p.Chromosomes)
	for k := range p.Chromosomes {
		c := &p.Chromosomes[k]
		c.Log2 = slices.Clone(c.Log2)
		for i, v := range c.Log2 {
			if v >= emptyBin {
				c.Log2[i] -= amount(c, i)
			}
		}
	}
}
