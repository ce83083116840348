package cgh

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/table"
	"github.com/fusepath/fusepath/internal/validate"
)

// The usual names of the columns that only tables of segments have, as foldName writes them.
var (
	segmentMeanNames = strings.Fields("segmean segmentmean")
	probeCountNames  = strings.Fields("nummark nummarks nummarkers numprobes nprobes probes markers nbrofloci")
)

// ReadSEG reads the segments in a SEG file, or on standard input if path is
// "-", and calls them. Of at most one Options it uses Thresholds and Read. The
// samples have no probes, which cohort plots do not need.
func ReadSEG(path string, options ...Options) (*Result, error) {
	opt, err := onlyOptions(options)
	if err = cmp.Or(err, opt.Validate()); err != nil {
		return nil, err
	}
	source, err := table.Open(path, table.Options(opt.Read))
	if err != nil {
		return nil, err
	}
	defer source.Close()
	l, err := findSEGLayout(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Name(), err)
	}
	result, names, meanless := &Result{}, dictionary{}, 0
	for source.Next() {
		segment, err := l.readSegment(source)
		if err != nil {
			return nil, err
		}
		if math.IsNaN(segment.Mean) {
			meanless++
			continue
		}
		segment.Call = opt.Thresholds.Call(segment.Mean)
		i := int(names.index(source.Cell(l.sample)))
		if i == len(result.Samples) {
			result.Samples = append(result.Samples, Sample{Profile: Profile{Name: names.words[i]}})
		}
		result.Samples[i].Segments = append(result.Samples[i].Segments, segment)
	}
	if err := source.Err(); err != nil {
		return nil, err
	}
	if result.Samples == nil {
		return nil, fmt.Errorf("%s: there is no segment with a mean", source.Name())
	}
	for _, sample := range result.Samples {
		slices.SortStableFunc(sample.Segments, func(a, b Segment) int {
			return cmp.Or(CompareChromosomes(a.Chromosome, b.Chromosome), cmp.Compare(a.Start, b.Start))
		})
	}
	if result.Notes = source.Notes(); meanless > 0 {
		result.Notes = append(result.Notes, fmt.Sprintf("%s: left out %s with a missing or infinite mean", source.Name(), display.Count(meanless, "segment")))
	}
	return result, nil
}

// A segLayout gives the index of each column of a SEG file. Only probes may be absent.
type segLayout struct{ sample, chromosome, start, end, probes, mean int }

// findSEGLayout goes by the columns' names. Programs call the sample and the
// mean all sorts of things, but put them first and last.
func findSEGLayout(source rows) (segLayout, error) {
	h := newHeader(source)
	if !source.HasHeader() && len(h.folded) == len(segColumns) {
		return segLayout{0, 1, 2, 3, 4, 5}, nil
	}
	first := func(names ...[]string) int {
		for _, name := range slices.Concat(names...) {
			if column := slices.Index(h.folded, name); column != absent {
				h.taken[column] = true
				return column
			}
		}
		return absent
	}
	l := segLayout{
		sample: first(sampleNames, []string{"id"}), chromosome: first(chromosomeNames), start: first(startNames), end: first(endNames),
		probes: first(probeCountNames), mean: first(segmentMeanNames, []string{"mean"}, ratioNames),
	}
	if l.sample == absent && l.chromosome == 1 && !h.taken[0] {
		l.sample = 0
	}
	if last := len(h.folded) - 1; l.mean == absent && last < len(segColumns) && !h.taken[last] {
		l.mean = last
	}
	for i, column := range []int{l.sample, l.chromosome, l.start, l.end, 0, l.mean} {
		if column == absent {
			return l, fmt.Errorf("none of the columns %s is SEG's %s: a SEG file has %s", h.list(nil), segColumns[i], strings.Join(segColumns, ", "))
		}
	}
	return l, nil
}

// readSegment gives a mean that cannot be used as NaN.
func (l segLayout) readSegment(source rows) (s Segment, err error) {
	if s.Mean, err = source.Float(l.mean); err != nil || !validate.IsFinite(s.Mean) {
		return Segment{Mean: math.NaN()}, err
	}
	var errs [3]error
	s.Chromosome = chromosomeName(source.Cell(l.chromosome))
	s.Start, errs[0] = position(source, l.start)
	if s.End, errs[1] = position(source, l.end); l.probes != absent {
		s.Probes, errs[2] = position(source, l.probes)
	}
	s.Probes = max(s.Probes, 0)
	s.Weight, s.Depth, s.StdErr = float64(s.Probes), depthOf(s.Mean), math.NaN()
	switch err := cmp.Or(errs[:]...); {
	case err != nil:
		return s, err
	case len(source.Cell(l.sample)) == 0:
		return s, source.Errorf(l.sample, "the sample has no name")
	case s.Chromosome == "":
		return s, source.Errorf(l.chromosome, "the segment has no chromosome")
	case s.Start == noPosition:
		return s, source.Errorf(l.start, "the start is missing")
	case s.End == noPosition:
		return s, source.Errorf(l.end, "the end is missing")
	case s.End < s.Start:
		return s, source.Errorf(l.end, "the end, %d, lies before the start, %d", s.End, s.Start)
	}
	return s, nil
}
