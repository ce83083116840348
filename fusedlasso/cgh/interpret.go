package cgh

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/interrupt"
)

// Called returns the result with its segments called anew, and not segmented
// again. Of the options it uses Centre, Thresholds, Sex, ReferenceSex, Purity, Ploidy and Genes.
func (r *Result) Called(opt Options) (*Result, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	if len(r.samples()) == 0 {
		return nil, errors.New("the result has no samples")
	}
	called, said := &Result{Samples: slices.Clone(r.Samples)}, remarks{}
	for i := range called.Samples {
		s := &called.Samples[i]
		if s.Segments = slices.Clone(s.Segments); opt.Centre {
			said.addShift(s.Name, s.centreSegments())
		}
	}
	// What was said of the earlier calls no longer holds.
	called.Notes = slices.DeleteFunc(slices.Clone(r.Notes), func(note string) bool { return slices.Contains(r.callNotes, note) })
	called.Notes = append(called.Notes, said.notes()...)
	return called.call(interrupt.Context(), opt)
}

// interpret finishes and calls the segments that Fit has found, in place.
func interpret(ctx context.Context, r *Result, opt Options) (*Result, error) {
	for _, sample := range r.Samples {
		// Probes may overlap, and one may reach past the whole of the next segment.
		for i := 1; i < len(sample.Segments); i++ {
			if s, next := &sample.Segments[i-1], sample.Segments[i]; s.Chromosome == next.Chromosome {
				s.End = max(min(s.End, next.Start-1), s.Start)
			}
		}
	}
	return r.call(ctx, opt)
}

func (r *Result) call(ctx context.Context, opt Options) (*Result, error) {
	var said remarks
	genes := sortedGenes(opt.Genes)
	for i := range r.Samples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s := &r.Samples[i]
		if !opt.Centre {
			s.checkCentre(&said)
		}
		if s.call(newKaryotype(*s, opt, &said), opt); genes != nil {
			s.annotate(genes, &said)
		}
		if !opt.isPlain() {
			s.checkSupport(&said)
		}
	}
	r.callNotes = said.notes()
	r.Notes = slices.Concat(r.Notes, r.callNotes)
	return r, nil
}

func (s *Sample) call(k karyotype, opt Options) {
	t := opt.tumour()
	s.Sex, s.Purity, s.Ploidy = k.sex, t.purity, t.ploidy
	for i := range s.Segments {
		segment := &s.Segments[i]
		baseline, normal := k.normal(*segment)
		segment.Baseline, segment.Copies, segment.Call = baseline, 0, opt.Thresholds.Call(segment.Mean-baseline)
		if opt.asksForCopies() {
			segment.Copies = t.copies(segment.Mean-baseline, normal)
		}
		if opt.asksForCopies() && opt.Thresholds == (Thresholds{}) {
			segment.Call = t.call(segment.Copies, normal)
		}
	}
}

// checkSupport warns of calls that noise could have made. A segment between
// gaps, such as a small gene of a panel, has had to pass no test.
func (s Sample) checkSupport(said *remarks) {
	const standardErrors = 3
	var weak []Segment
	for _, segment := range s.Segments {
		isFaint := math.Abs(segment.Mean-segment.Baseline)*math.Sqrt(float64(segment.Probes)) < standardErrors*s.Noise
		if segment.Call != Neutral && s.Noise > 0 && (segment.Probes == 1 || isFaint) {
			weak = append(weak, segment)
		}
	}
	if weak != nil {
		said.addf("weak", "the sample %q has %s that may be noise, on a single probe or within %d standard errors of normal: the first is at %s:%d",
			s.Name, display.Count(len(weak), "call"), standardErrors, weak[0].Chromosome, weak[0].Start)
	}
}
