package cgh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/parallel"
)

// Fit segments every sample in data, which is one of
//
//   - the name of a file ("-" for standard input) or an io.Reader: a wide or long
//     table, a CNVkit .cnr or a bedGraph, as text or xlsx, gzipped or not;
//   - such a table as a gota DataFrame, or as anything else that frame.From takes;
//   - a Profile, a []Profile, or a *Result to segment again.
//
// It takes at most one Options. Samples and chromosomes run on all cores, and
// the result does not depend on their number. It shares no memory with data.
func Fit(data any, options ...Options) (*Result, error) {
	opt, err := onlyOptions(options)
	if err != nil {
		return nil, err
	}
	return FitContext(interrupt.Context(), data, opt)
}

// FitContext is [Fit] with a context, whose error it returns if that is cancelled.
func FitContext(ctx context.Context, data any, opt Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	if opt.Joint && opt.isPlain() {
		return nil, option.Errorf("the plain fit takes one sample at a time: set %v or %v, not both", option.Name("Joint"), option.Name("Lambda2"))
	}
	profiles, notes, err := load(ctx, data, opt)
	if err != nil {
		return nil, err
	}
	switch data.(type) {
	case Profile, []Profile, *Result:
		profiles, notes = adopt(profiles, opt)
	}
	if profiles, notes, err = prepare(ctx, profiles, notes, opt); err != nil {
		return nil, err
	}
	fit := fitEach
	if opt.Joint && len(profiles) > 1 {
		if fit = fitJointly; len(profiles) < fewJointSamples {
			notes = append(notes, fmt.Sprintf("with only %d samples, a joint fit may miss a change that one shows alone: compare with the fit without %v", len(profiles), option.Name("Joint")))
		}
	}
	samples, err := fit(ctx, profiles, opt, meter(profiles, opt.Progress))
	if err != nil {
		return nil, err
	}
	return interpret(ctx, &Result{Samples: samples, Notes: notes}, opt)
}

// adopt copies the caller's profiles, and leaves out their empty bins as it would a table's.
func adopt(given []Profile, opt Options) (profiles []Profile, notes []string) {
	profiles = cloneProfiles(given)
	var dropped LeftOut
	for i := range profiles {
		profiles[i].dropEmptyBins(opt)
		dropped.EmptyBin += profiles[i].LeftOut.EmptyBin - given[i].LeftOut.EmptyBin
	}
	if dropped.EmptyBin > 0 {
		notes = append(notes, dropped.String())
	}
	return profiles, notes
}

func fitEach(ctx context.Context, profiles []Profile, opt Options, advance func(probes int)) ([]Sample, error) {
	samples := make([]Sample, len(profiles))
	err := forEach(ctx, len(profiles), func(i int) (err error) {
		samples[i], err = fitSample(ctx, profiles[i], opt, advance)
		return err
	})
	return samples, err
}

func fitSample(ctx context.Context, p Profile, opt Options, advance func(probes int)) (Sample, error) {
	tracks, noise := newTracks(p)
	byChromosome := make([][]Segment, len(p.Chromosomes))
	err := forEach(ctx, len(p.Chromosomes), func(i int) (err error) {
		c, t := p.Chromosomes[i], tracks[i]
		if tracks[i] = nil; opt.isPlain() {
			defer advance(len(c.Log2))
			byChromosome[i], err = plainSegments(ctx, c, opt, noise)
			return err
		}
		if err := t.segment(ctx, cmp.Or(opt.Sensitivity, 1), advance); err != nil {
			return fmt.Errorf("%s: %w", p.Name, err)
		}
		for _, r := range t.runs {
			byChromosome[i] = append(byChromosome[i], t.describe(c, r, noise))
		}
		return nil
	})
	return Sample{Profile: p, Noise: noise, Segments: slices.Concat(byChromosome...)}, err
}

// plainSegments returns the Fused Lasso's own solution, with the weights as they are given.
func plainSegments(ctx context.Context, c Chromosome, opt Options, noise float64) ([]Segment, error) {
	path, err := onedim.Fit(ctx, c.Log2, onedim.Options{Weights: c.Weight})
	if err != nil {
		return nil, fmt.Errorf("chromosome %s: %w", c.Name, err)
	}
	groups, err := path.Segments(opt.Lambda1, opt.Lambda2)
	segments := make([]Segment, len(groups))
	for i, group := range groups {
		segments[i] = c.describe(group.Start, group.End, noise)
		segments[i].Mean = group.Value
	}
	return segments, err
}

// forEach runs tasks on all cores and returns the error of the first that fails.
func forEach(ctx context.Context, n int, task func(i int) error) error {
	errs := make([]error, n)
	if err := parallel.For(ctx, n, func(i int) { errs[i] = task(i) }); err != nil {
		return err
	}
	return cmp.Or(errs...)
}

// readingShare is about the part of the work that is done once the probes are in memory.
const readingShare = 0.5

// meter turns counts of finished probes into calls of report.
func meter(profiles []Profile, report func(fraction float64)) (advance func(probes int)) {
	if report == nil {
		return func(int) {}
	}
	var mu sync.Mutex
	var done, total int
	for _, p := range profiles {
		total += p.Probes()
	}
	return func(probes int) {
		mu.Lock()
		defer mu.Unlock()
		done += probes
		report(readingShare + (1-readingShare)*float64(done)/float64(total))
	}
}
