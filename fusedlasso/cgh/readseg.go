package cgh

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/table"
	"github.com/fusepath/fusepath/internal/validate"
)

// ReadSEG reads the segments in a SEG file, or on standard input if path is
// "-", and calls them. The samples have no probes, which cohort plots do not need.
func ReadSEG(path string, thresholds Thresholds) (*Result, error) {
	if err := thresholds.validate(); err != nil {
		return nil, err
	}
	source, err := table.Open(path, table.Options{Header: "yes"})
	if err != nil {
		return nil, err
	}
	defer source.Close()
	if names := source.Names(); len(names) != len(segColumns) || !slices.Contains(chromosomeNames, foldName(names[1])) {
		return nil, fmt.Errorf("%s: a SEG file has a header and the six columns %v", source.Name(), segColumns)
	}
	result, names := &Result{}, dictionary{}
	for source.Next() {
		segment, err := readSegment(source)
		if err != nil {
			return nil, err
		}
		segment.Call = thresholds.Call(segment.Mean)
		i := int(names.index(source.Cell(0)))
		if i == len(result.Samples) {
			result.Samples = append(result.Samples, Sample{Profile: Profile{Name: names.words[i]}})
		}
		result.Samples[i].Segments = append(result.Samples[i].Segments, segment)
	}
	if err := source.Err(); err != nil {
		return nil, err
	}
	for _, sample := range result.Samples {
		slices.SortStableFunc(sample.Segments, func(a, b Segment) int {
			return cmp.Or(CompareChromosomes(a.Chromosome, b.Chromosome), cmp.Compare(a.Start, b.Start))
		})
	}
	result.Notes = source.Notes()
	return result, nil
}

func readSegment(source rows) (s Segment, err error) {
	const chromosome, start, end, mean = 1, 2, 3, 5
	if s.Chromosome = string(source.Cell(chromosome)); s.Chromosome == "" {
		return s, source.Errorf(chromosome, "the segment has no chromosome")
	}
	for i, field := range []*int{&s.Start, &s.End, &s.Probes} {
		if *field, err = position(source, start+i); err != nil {
			return s, err
		} else if *field == noPosition {
			return s, source.Errorf(start+i, "the value is missing")
		}
	}
	if s.End < s.Start {
		return s, source.Errorf(end, "the end, %d, lies before the start, %d", s.End, s.Start)
	}
	if s.Mean, err = source.Float(mean); err == nil && !validate.IsFinite(s.Mean) {
		err = source.Errorf(mean, "the mean is missing or infinite")
	}
	s.Weight, s.StdErr = float64(s.Probes), math.NaN()
	return s, err
}
