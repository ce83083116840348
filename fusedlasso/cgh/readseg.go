package cgh

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/format"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/option"
)

// ReadSEG reads the segments in a file, or on standard input if path is "-", and
// calls them. It takes SEG, all else that [NewWriter] writes of segments, and the
// segments of other programs, and at most one Options. The samples have no
// probes, which cohort plots do not need.
func ReadSEG(path string, options ...Options) (*Result, error) {
	opt, err := option.AtMostOne(options)
	if err != nil {
		return nil, err
	}
	result, err := ReadSegments(interrupt.Context(), path, opt)
	if err != nil {
		return nil, err
	}
	return result.Called(opt)
}

// ReadSegments reads what [ReadSEG] does, from the name of a file, an io.Reader
// or a frame, and leaves every call neutral. Samples that are spread over
// several files can then be joined by [Merge] before [Result.Called] sees them.
func ReadSegments(ctx context.Context, data any, opt Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	read, err := format.ReadSegments(ctx, data, opt.reading())
	if err != nil {
		return nil, err
	}
	result, overlaps := &Result{Notes: read.Notes}, remarks{}
	for _, s := range read.Samples {
		sample := Sample{Profile: Profile{Name: s.Name}}
		for _, segment := range s.Segments {
			sample.Segments = append(sample.Segments, segmentFrom(segment))
		}
		if sortSegments(sample.Segments); !separate(sample.Segments) {
			overlaps.addf("overlap", "%s: the sample %q has segments that lie within others: it may be two samples under one name", read.Source, s.Name)
		}
		result.Samples = append(result.Samples, sample)
	}
	result.Notes = append(result.Notes, overlaps.notes()...)
	return result, nil
}

func segmentFrom(read format.Segment) Segment {
	s := Segment{
		Chromosome: read.Chromosome, Start: read.Start, End: read.End, Probes: read.Probes, Mean: read.Mean, StdErr: read.StdErr,
		Weight: read.Weight, Depth: read.Depth, Genes: distinctGenes([]string{read.Genes}),
	}
	if math.IsNaN(s.Weight) {
		s.Weight = float64(s.Probes)
	}
	if math.IsNaN(s.Depth) {
		s.Depth = depthOf(s.Mean)
	}
	return s
}

func sortSegments(segments []Segment) {
	slices.SortStableFunc(segments, func(a, b Segment) int {
		if a.Chromosome == b.Chromosome {
			return cmp.Compare(a.Start, b.Start)
		}
		return cmp.Or(CompareChromosomes(a.Chromosome, b.Chromosome), cmp.Compare(a.Start, b.Start))
	})
}

// separate ends each segment before the next starts. It leaves one that holds
// the next, which would lose its far part, and then returns false.
func separate(segments []Segment) (ok bool) {
	ok = true
	for i := 1; i < len(segments); i++ {
		switch s, next := &segments[i-1], segments[i]; {
		case s.End < next.Start || CompareChromosomes(s.Chromosome, next.Chromosome) != 0:
		case s.Start < next.Start && s.End <= next.End:
			s.End = next.Start - 1
		default:
			ok = false
		}
	}
	return ok
}
