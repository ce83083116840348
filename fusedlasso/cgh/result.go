package cgh

import (
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/internal/display"
)

// A Result holds segmented samples, in the order of the input.
type Result struct {
	Samples []Sample
	Notes   []string // what was left out, corrected or guessed

	callNotes []string // those of the notes that are about the calls
}

// A Sample is a profile with its segments. One that was read from a SEG file
// has segments but no probes.
type Sample struct {
	Profile
	Noise    float64   // robust standard deviation of a probe of average weight
	Segments []Segment // by chromosome in natural order, then by position

	Sex            string  // "male" or "female", as given or inferred; "" if X and Y were called as autosomes
	Purity, Ploidy float64 // that Segment.Copies assumes; 0 if it was not asked for
	Annotation     []Gene  // Options.Genes in order of position, shared between samples
}

// A Segment is a run of probes with one copy number.
type Segment struct {
	Chromosome string
	Start, End int     // from the first probe's start to the last probe's end, but short of the next segment
	Probes     int     // 0 if a SEG file did not say
	Mean       float64 // weighted mean log2 ratio; in a plain fit, the fitted value
	StdErr     float64 // standard error of the probes' mean
	Weight     float64 // sum of the probes' weights
	Depth      float64 // weighted mean read depth; 2^Mean where the input has none, as in CNVkit
	Call       Call
	Genes      []string // in order of position, each once
	Baseline   float64  // the mean that would be normal: 0, but for X and Y; the call is of Mean - Baseline
	Copies     int      // in a tumour cell, if the sample has a Purity
}

// String gives the sample's name and size.
func (s Sample) String() string {
	return fmt.Sprintf("%s: %s, %s, noise %.3g", s.Name, display.Count(len(s.Segments), "segment"), display.Count(s.Probes(), "probe"), s.Noise)
}

// Outline returns the sample without its probes and genes. That is all that
// cohort plots need, and small enough to keep for thousands of samples.
func (s Sample) Outline() Sample {
	s.Chromosomes, s.Annotation, s.Segments = nil, nil, slices.Clone(s.Segments)
	for i := range s.Segments {
		s.Segments[i].Genes = nil
	}
	return s
}

// Names returns the names of the samples.
func (r *Result) Names() []string {
	var names []string
	for _, s := range r.samples() {
		names = append(names, s.Name)
	}
	return names
}

// Select returns the named samples as a result that shares their data.
func (r *Result) Select(names ...string) (*Result, error) {
	have, selected := r.Names(), &Result{}
	for _, name := range names {
		i := slices.Index(have, name)
		if i < 0 {
			return nil, fmt.Errorf("there is no sample %q: the samples are %s", name, display.List(have))
		}
		selected.Samples = append(selected.Samples, r.Samples[i])
	}
	return selected, nil
}

// Aberrations returns a result with only the segments whose call is not neutral.
func (r *Result) Aberrations() *Result {
	aberrant := &Result{Samples: slices.Clone(r.samples())}
	for i, s := range aberrant.Samples {
		aberrant.Samples[i].Segments = slices.DeleteFunc(slices.Clone(s.Segments), func(s Segment) bool { return s.Call == Neutral })
	}
	return aberrant
}

// LeftOut sums the values left out of every sample.
func (r *Result) LeftOut() LeftOut {
	var sum LeftOut
	for _, s := range r.samples() {
		sum.add(s.LeftOut)
	}
	return sum
}

// samples lets a nil result, such as a failed call leaves in a notebook, act as an empty one.
func (r *Result) samples() []Sample {
	if r == nil {
		return nil
	}
	return r.Samples
}
