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
// the result does not depend on their number.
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
	profiles, notes, err := load(ctx, data, opt)
	if err != nil {
		return nil, err
	}
	if profiles, notes, err = prepare(ctx, profiles, notes, opt); err != nil {
		return nil, err
	}
	result, advance := &Result{Samples: make([]Sample, len(profiles)), Notes: notes}, meter(profiles, opt.Progress)
	err = forEach(ctx, len(profiles), func(i int) (err error) {
		result.Samples[i], err = fitSample(ctx, profiles[i], opt, advance)
		return err
	})
	if err != nil {
		return nil, err
	}
	return interpret(ctx, result, opt)
}

func fitSample(ctx context.Context, p Profile, opt Options, advance func(probes int)) (Sample, error) {
	s := newSegmenter(p, cmp.Or(opt.Sensitivity, 1))
	if !opt.isPlain() {
		if err := s.segment(ctx, advance); err != nil {
			return Sample{}, fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	byChromosome := make([][]Segment, len(p.Chromosomes))
	err := forEach(ctx, len(p.Chromosomes), func(i int) (err error) {
		c := p.Chromosomes[i]
		if opt.isPlain() {
			defer advance(len(c.Log2))
			byChromosome[i], err = plainSegments(ctx, c, opt, s.noise)
		}
		for _, r := range s.tracks[i].runs {
			byChromosome[i] = append(byChromosome[i], c.describe(r.start, r.end, s.noise))
		}
		return err
	})
	return Sample{Profile: p, Noise: s.noise, Segments: slices.Concat(byChromosome...)}, err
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
