package cgh

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/format"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/table"
)

// ReadProbes reads any of the things that [Fit] takes, and does not segment them.
// Several results may be joined by [Merge] and given to Fit.
func ReadProbes(ctx context.Context, data any, opt Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	profiles, notes, err := load(ctx, data, opt)
	if err != nil {
		return nil, err
	}
	switch data.(type) {
	case Profile, []Profile, *Result:
		profiles = cloneProfiles(profiles)
	}
	result := &Result{Notes: notes}
	for _, p := range profiles {
		result.Samples = append(result.Samples, Sample{Profile: p})
	}
	return result, nil
}

// load returns the profiles in any of the things that Fit takes.
func load(ctx context.Context, data any, opt Options) (profiles []Profile, notes []string, err error) {
	switch data := data.(type) {
	case Profile:
		return checked(data)
	case []Profile:
		return checked(data...)
	case *Result:
		if data == nil {
			return nil, nil, errors.New("the data are nil")
		}
		for _, sample := range data.Samples {
			profiles = append(profiles, sample.Profile)
		}
		return checked(profiles...)
	}
	read, err := format.ReadProbes(ctx, data, opt.reading())
	if err != nil {
		return nil, nil, err
	}
	var said remarks
	for _, p := range read.Profiles {
		profile := profileFrom(p)
		if genes := profile.dropEmptyBins(opt); genes != nil {
			said.addf("unread genes", "%s: no bin of %s has reads in the sample %q: that gets no call, though it may be a deletion (overrule with %v)",
				read.Source, display.List(genes), p.Name, option.Name("EmptyBins").To("keep"))
		}
		profiles = append(profiles, profile)
	}
	if notes, err = reviewProfiles(read.Source, profiles); err != nil {
		return nil, nil, err
	}
	return profiles, slices.Concat(read.Notes, notes, said.notes()), nil
}

// reading returns the options that the readers need.
func (o Options) reading() format.Options {
	opt := format.Options{Columns: format.Columns(o.Columns), Scale: format.Scale(o.Scale), Name: o.Name, Lenient: o.isPlain(), Table: table.Options(o.Read)}
	if o.Progress != nil {
		opt.Progress = func(fraction float64) { o.Progress(readingShare * fraction) }
	}
	return opt
}

func profileFrom(read format.Profile) Profile {
	l := read.LeftOut
	p := Profile{Name: read.Name, LeftOut: LeftOut{Ratio: l.Ratio, Weight: l.Weight, Chromosome: l.Chromosome, Position: l.Position}}
	for _, c := range read.Chromosomes {
		p.Chromosomes = append(p.Chromosomes, Chromosome(c))
	}
	return p
}

// reviewProfiles notes what was left out of a table, and refuses one with nothing to segment.
func reviewProfiles(source string, profiles []Profile) (notes []string, err error) {
	var leftOut LeftOut
	for _, p := range profiles {
		if leftOut.add(p.LeftOut); len(p.Chromosomes) == 0 {
			notes = append(notes, fmt.Sprintf("%s: the sample %q has no usable probes", source, p.Name))
		}
	}
	if len(notes) == len(profiles) {
		return nil, fmt.Errorf("%s: no row can be used (%v)", source, leftOut)
	}
	if leftOut.Total() > 0 {
		notes = append(notes, fmt.Sprintf("%s: %v", source, leftOut))
	}
	return notes, nil
}

func checked(profiles ...Profile) ([]Profile, []string, error) {
	if !slices.ContainsFunc(profiles, func(p Profile) bool { return p.Probes() > 0 }) {
		return nil, nil, errors.New("there are no probes")
	}
	for _, p := range profiles {
		if err := p.validate(); err != nil {
			return nil, nil, err
		}
	}
	return profiles, nil, nil
}
