package main

import (
	"fmt"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// A regionLabel says how many breakpoints lie strictly between two positions.
type regionLabel struct {
	from, to    float64
	breakpoints int
}

// regionLabels are listed by sample and chromosome.
type regionLabels map[[2]string][]regionLabel

func readRegionLabels(path string) (regionLabels, error) {
	labels := regionLabels{}
	var key [2]string
	var l regionLabel
	err := scanRows(path, func() { labels[key] = append(labels[key], l) }, &key[0], &key[1], &l.from, &l.to, &l.breakpoints)
	return labels, err
}

// A labelScore counts labels, those that hold too many breakpoints or too few, and segments.
type labelScore struct{ labels, extra, missed, segments int }

func (s labelScore) String() string {
	return fmt.Sprintf("%.1f %%", 100*float64(s.extra+s.missed)/float64(s.labels))
}

func (s *labelScore) addSample(labels regionLabels, p cgh.Profile, segments []cgh.Segment) {
	s.segments += len(segments)
	for _, c := range p.Chromosomes {
		breakpoints := labelledBreakpoints(c, segments)
		for _, label := range labels[[2]string{p.Name, c.Name}] {
			s.add(label, breakpoints)
		}
	}
}

func (s *labelScore) add(label regionLabel, breakpoints []float64) {
	inside := 0
	for _, position := range breakpoints {
		if label.from < position && position < label.to {
			inside++
		}
	}
	s.labels++
	if inside > label.breakpoints {
		s.extra++
	} else if inside < label.breakpoints {
		s.missed++
	}
}

// labelledBreakpoints lie midway between the chromosome's segments. A cut at a
// gap is none, unless the level changes there.
func labelledBreakpoints(c cgh.Chromosome, segments []cgh.Segment) (positions []float64) {
	const leastGap, gapSpacings, leastStep = 1e6, 20, 0.1
	last := len(c.Start) - 1
	gap := max(leastGap, gapSpacings*float64(c.Start[last]-c.Start[0])/float64(max(last, 1)))
	for i := 1; i < len(segments); i++ {
		a, b := segments[i-1], segments[i]
		if a.Chromosome == c.Name && b.Chromosome == c.Name && (float64(b.Start-a.End) < gap || math.Abs(b.Mean-a.Mean) >= leastStep) {
			positions = append(positions, float64(a.End+b.Start)/2)
		}
	}
	return positions
}
