package format

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

// A Segment is a row of a table of segments. A number that the table lacks is NaN, or for Probes 0.
type Segment struct {
	Chromosome                  string
	Start, End, Probes          int
	Mean, StdErr, Weight, Depth float64
	Genes                       string
}

// A Sample holds segments in the order of their table.
type Sample struct {
	Name     string
	Segments []Segment
}

// Segments are the samples of one table.
type Segments struct {
	Source  string // what messages call the table
	Samples []Sample
	Notes   []string
}

// ReadSegments reads a table of segments from the name of a file, an io.Reader or a frame.
func ReadSegments(ctx context.Context, data any, opt Options) (Segments, error) {
	s, err := open(data, opt.Table)
	if err != nil {
		return Segments{}, err
	}
	defer s.close()
	in := newInput(s, opt)
	err = in.readFormat()
	isMarked := in.holdsSegments
	if err := cmp.Or(err, in.findSegmentColumns()); err != nil {
		return Segments{}, s.wrap(err)
	}
	var samples []Sample
	names, meanless, skipped, lone := dictionary{}, 0, 0, []byte(in.loneName())
	err = in.eachRow(ctx, opt.Progress, func() error {
		if in.skip != nil && in.skip() {
			skipped++
			return nil
		}
		segment, err := in.segment()
		if err != nil || math.IsNaN(segment.Mean) {
			meanless++
			return err
		}
		name := lone
		if in.sample != absent {
			if name = in.Cell(in.sample); len(name) == 0 {
				return in.Errorf(in.sample, "the sample has no name")
			}
		}
		i := int(names.index(name))
		if i == len(samples) {
			samples = append(samples, Sample{Name: names.words[i]})
		}
		samples[i].Segments = append(samples[i].Segments, segment)
		return nil
	})
	if err != nil {
		return Segments{}, err
	}
	if skipped > 0 {
		in.notef("passed over %s that failed a filter", display.Count(skipped, "row"))
	}
	if samples != nil && !isMarked {
		if err := in.acceptUnmarked(samples); err != nil {
			return Segments{}, s.wrap(err)
		}
	}
	if err := in.reviewSegments(samples, meanless); err != nil {
		return Segments{}, s.wrap(err)
	}
	in.countSegmentsFromOne(samples)
	return Segments{s.Name(), samples, in.allNotes()}, nil
}

func (in *input) reviewSegments(samples []Sample, meanless int) error {
	const enoughSegments = 20 // about one a chromosome: a genome has some at or below its normal level
	switch {
	case samples == nil:
		return errors.New("there is no segment with a mean")
	case in.scale == Depth:
		return option.Errorf("the depths of segments cannot be made ratios: give the depths of their bins, or another %v", scaleOption)
	case meanless > 0:
		in.notef("left out %s with a missing or infinite mean", display.Count(meanless, "segment"))
	}
	if in.noteScale(); in.scale != "" {
		return nil
	}
	var means []float64
	for _, sample := range samples {
		for _, s := range sample.Segments {
			means = append(means, s.Mean)
		}
	}
	return in.doubtLog2(samples[0].Name, enoughSegments, means)
}

// segment gives a mean that cannot be used as NaN.
func (in *input) segment() (s Segment, err error) {
	if s.Mean, err = in.segmentMean(); err != nil || math.IsNaN(s.Mean) {
		return s, err
	}
	var errs [5]error
	s.Chromosome = genome.Name(in.Cell(in.chromosome))
	if s.Start, s.End, errs[0] = in.interval(); in.probes != absent {
		var probes float64 // ichorCNA divides lengths by a bin's
		probes, errs[1] = in.amount(in.probes)
		s.Probes = int(math.Round(min(probes, math.MaxInt32)))
	}
	s.StdErr, errs[2] = in.optional(in.stdErr)
	s.Weight, errs[3] = in.optional(in.weight)
	s.Depth, errs[4] = in.optional(in.depth)
	if in.gene != absent {
		s.Genes = string(in.Cell(in.gene))
	}
	switch err := cmp.Or(errs[:]...); {
	case err != nil:
		return s, err
	case s.Chromosome == "":
		return s, in.Errorf(in.chromosome, "the segment has no chromosome")
	case s.End == noPosition:
		return s, in.Errorf(in.end, "the end is missing")
	case s.Start == noPosition:
		return s, in.Errorf(in.start, "the start is missing")
	}
	return s, nil
}

func (in *input) segmentMean() (float64, error) {
	v, err := in.value(in.ratios[0])
	if err == nil && in.addend != absent {
		var more float64
		more, err = in.value(in.addend)
		v += more
	}
	return in.scale.segmentLog2(v), err
}

// optional returns NaN for a column that is absent, or is not the number that its name suggests.
func (in *input) optional(column int) (float64, error) {
	if column == absent || !in.Numeric(column) {
		return math.NaN(), nil
	}
	return in.Float(column)
}
