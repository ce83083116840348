package cgh

import (
	"fmt"
	"slices"
)

// An Agreement counts the breakpoints of two segmentations, over all samples.
type Agreement struct {
	True, Reported, Matched int
}

// Compare scores found against truth. A breakpoint is the start of any segment
// but a chromosome's first. A true one is matched by a reported one at most
// tolerance away in position, and each is used once.
func Compare(truth, found *Result, tolerance int) (Agreement, error) {
	if tolerance < 0 {
		return Agreement{}, fmt.Errorf("the tolerance is %d: it must not be negative", tolerance)
	}
	if _, err := truth.Select(found.Names()...); err != nil {
		return Agreement{}, fmt.Errorf("in the truth, %w", err)
	}
	var a Agreement
	reported := found.breakpoints()
	for _, positions := range reported {
		a.Reported += len(positions)
	}
	for key, positions := range truth.breakpoints() {
		a.True += len(positions)
		// Taking the leftmost that is near enough matches as many as can be.
		unused := reported[key]
		for _, position := range positions {
			i, _ := slices.BinarySearch(unused, position-tolerance)
			if unused = unused[i:]; len(unused) > 0 && unused[0]-position <= tolerance {
				a.Matched, unused = a.Matched+1, unused[1:]
			}
		}
	}
	return a, nil
}

// breakpoints lists positions by sample and chromosome.
func (r *Result) breakpoints() map[[2]string][]int {
	all := map[[2]string][]int{}
	for _, sample := range r.samples() {
		for i, s := range sample.Segments {
			if i > 0 && CompareChromosomes(s.Chromosome, sample.Segments[i-1].Chromosome) == 0 {
				key := [2]string{sample.Name, chromosomeKey(s.Chromosome)}
				all[key] = append(all[key], s.Start)
			}
		}
	}
	return all
}

// Precision is the share of reported breakpoints that are matched, or 1 if there are none.
func (a Agreement) Precision() float64 { return share(a.Matched, a.Reported) }

// Recall is the share of true breakpoints that are matched, or 1 if there are none.
func (a Agreement) Recall() float64 { return share(a.Matched, a.True) }

// F1 is the harmonic mean of precision and recall.
func (a Agreement) F1() float64 { return share(2*a.Matched, a.True+a.Reported) }

func share(part, whole int) float64 {
	if whole == 0 {
		return 1
	}
	return float64(part) / float64(whole)
}

// String gives the scores and the counts.
func (a Agreement) String() string {
	return fmt.Sprintf("precision %.3f, recall %.3f, F1 %.3f (%d matched of %d true and %d reported breakpoints)",
		a.Precision(), a.Recall(), a.F1(), a.Matched, a.True, a.Reported)
}
