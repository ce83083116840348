package cgh

import (
	"context"
	"math"
	"slices"
)

// A segmenter finds the breakpoints of one sample. Its chromosomes are fitted
// apart, and share only what is learnt of its noise, waves and levels.
type segmenter struct {
	tracks      []*track
	noise       float64 // as measured; 0 for a sample without noise
	sensitivity float64
}

// lightestWeight, relative to the mean, keeps every probe visible in a running sum.
const lightestWeight = 1e-6

func newSegmenter(p Profile, sensitivity float64) *segmenter {
	var total, probes float64
	for _, c := range p.Chromosomes {
		for _, w := range c.Weight {
			total, probes = total+w, probes+1
		}
	}
	s := &segmenter{sensitivity: sensitivity}
	for _, c := range p.Chromosomes {
		t := &track{y: c.Log2, positions: c.Start, roots: slices.Clone(c.Weight)}
		for i, w := range t.roots {
			t.roots[i] = math.Sqrt(max(w/total*probes, lightestWeight))
		}
		s.tracks = append(s.tracks, t)
	}
	s.noise = measureNoise(s.tracks)
	return s
}

// segment leaves the segments in each track's runs: the path proposes
// breakpoints, and then they are moved and pruned in turn. Each round sees more
// of the waves, as false breakpoints hide them.
func (s *segmenter) segment(ctx context.Context, advance func(probes int)) error {
	const mostRounds = 5
	noise := cautiousNoise(s.noise, s.tracks)
	mildRate, grossRate := outlierRates(s.tracks, noise)
	shortest := shortestSegment(grossRate)
	err := forEach(ctx, len(s.tracks), func(i int) error {
		t := s.tracks[i]
		t.noise, t.lambda2, t.shortest = noise, candidateLambda2(mildRate, len(t.y)), shortest
		if len(t.y) < 2*shortest { // a draft genome may have a million such contigs
			t.runs = []run{{end: len(t.y)}}
			advance(len(t.y))
			return nil
		}
		if err := t.propose(ctx, s.sensitivity, advance); err != nil {
			return err
		}
		t.refitAll()
		t.refine()
		return nil
	})
	moved := make([]bool, len(s.tracks))
	for round := 1; err == nil && (round == 1 || slices.Contains(moved, true)); round++ {
		waves := measureWaves(s.tracks)
		levels := gatherLevels(s.tracks, waves)
		err = forEach(ctx, len(s.tracks), func(i int) error {
			t := s.tracks[i]
			t.waves, t.levels = waves, levels
			// Nothing moves after the last round, so every breakpoint has passed the test where it stands.
			pruned := t.prune(1 / math.Sqrt(s.sensitivity))
			if moved[i] = round == 1 && len(t.runs) > 1 || pruned && round < mostRounds; moved[i] {
				t.refitAll()
				t.refine()
			}
			return nil
		})
	}
	return err
}
