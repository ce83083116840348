package cgh

import (
	"context"
	"math"
)

// ownNoiseProbes is the fewest probes whose noise can be told to within about a fifth.
const ownNoiseProbes = 30

// newTracks returns a track for each chromosome, and the noise of the whole
// sample, which is 0 if it has none. A track learns from its own probes alone,
// unless they are too few to tell their noise.
func newTracks(p Profile) (tracks []*track, noise float64) {
	for _, c := range p.Chromosomes {
		tracks = append(tracks, newTrack(c))
	}
	noise, sampleWeight := measureNoise(tracks)
	borrowed := 0.0
	for _, t := range tracks {
		if len(t.y) >= ownNoiseProbes {
			continue
		}
		if borrowed == 0 {
			borrowed = cautiousNoise(noise, tracks)
		}
		t.noise = borrowed * math.Sqrt(relativeWeight(sampleWeight, t.meanWeight))
	}
	return tracks, noise
}

// segment leaves the segments in the track's runs: the Fused Lasso proposes
// breakpoints, and then they are moved and pruned in turn. Each round sees more
// of the waves, as false breakpoints hide them.
func (t *track) segment(ctx context.Context, sensitivity float64, advance func(probes int)) error {
	if t.noise == 0 {
		alone := []*track{t}
		measured, _ := measureNoise(alone)
		t.noise = cautiousNoise(measured, alone)
	}
	t.measureOutliers()
	if len(t.y) < 2*t.shortest { // a draft genome may have a million such contigs
		t.runs = []run{{end: len(t.y)}}
		t.guess(&t.runs[0])
		advance(len(t.y))
	} else if err := t.propose(ctx, sensitivity, advance); err != nil {
		return err
	}
	t.cutAtGaps()
	const mostRounds = 6
	for round := 1; len(t.runs) > 1+len(t.gaps) && round <= mostRounds; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.refitAll()
		t.refine()
		t.measureWaves()
		t.gatherLevels()
		// Nothing moves after the last test, so every breakpoint has passed it where it stands.
		if pruned := t.prune(1 / math.Sqrt(sensitivity)); !pruned && round > 1 {
			break
		}
	}
	t.refitAll()
	t.cutOutFarProbes()
	return nil
}
