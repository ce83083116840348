package cgh

import (
	"cmp"
	"math"
	"slices"
)

// Copy numbers are few, so a chromosome's segments keep coming back to the same
// levels. A faint step is easier to believe between two levels that are seen
// elsewhere on it, and harder if both sides match the same one.
//
// levels is that knowledge, as an empirical prior: a narrow peak for each long
// run, over a flat floor that leaves room for a level seen nowhere else.
type levels struct {
	peaks []peak
	width float64 // of the floor
}

// A peak is the level of one run. All levels here are in units of the noise.
type peak struct {
	start, end      int
	level, variance float64
}

const (
	shortestPeak = 20  // probes
	mostPeaks    = 200 // bounds the cost of a look-up
	// levelScatter is how far segments of one copy number differ, in units of the noise.
	levelScatter = 0.02
	// The floor weighs as much as floorPeaks peaks, plus floorShare for each that there is.
	floorPeaks, floorShare = 0.5, 0.2
	// floorWidth is in standard deviations of the peaks' levels.
	floorWidth = 5
)

func (t *track) gatherLevels() {
	var peaks []peak
	for _, r := range t.runs {
		if r.len() >= shortestPeak && r.weight > 0 {
			peaks = append(peaks, peak{r.start, r.end, r.level / t.noise, r.variance(&t.waves) + levelScatter*levelScatter})
		}
	}
	slices.SortStableFunc(peaks, func(a, b peak) int { return cmp.Compare(a.variance, b.variance) })
	peaks = peaks[:min(len(peaks), mostPeaks)]

	var mean, variance float64
	for _, p := range peaks {
		mean += p.level / float64(len(peaks))
	}
	for _, p := range peaks {
		variance += (p.level - mean) * (p.level - mean) / float64(len(peaks))
	}
	// The floor spans the levels seen, and is never narrower than the noise.
	t.levels = levels{peaks, floorWidth * math.Sqrt(variance+1)}
}

// lookUp returns how many times likelier r's level is than under the floor
// alone, and the level drawn towards the peaks that it matches. Peaks within
// the run under test, which holds r, have no say.
func (t *track) lookUp(r, underTest run) (familiarity, level float64) {
	own, ownVariance := r.level/t.noise, r.variance(&t.waves)
	var matches, shift, peaks float64
	for _, p := range t.levels.peaks {
		if p.start < underTest.end && p.end > underTest.start {
			continue
		}
		peaks++
		if gap, variance := p.level-own, p.variance+ownVariance; gap*gap < 30*variance {
			match := t.levels.width * math.Exp(-gap*gap/(2*variance)) / math.Sqrt(2*math.Pi*variance)
			matches += match
			shift += match * gap * ownVariance / variance
		}
	}
	floor := floorPeaks + floorShare*peaks
	familiarity = (floor + matches) / (floor + peaks)
	if r.len() < shortestPeak { // a focal change often has a level of its own
		familiarity = max(familiarity, 1)
	}
	return familiarity, r.level + t.noise*shift/(floor+matches)
}

// priorLogOdds is what the peaks add to the log-odds of a breakpoint between a and b.
func (t *track) priorLogOdds(a, b run) float64 {
	both := join(a, b)
	left, _ := t.lookUp(a, both)
	right, _ := t.lookUp(b, both)
	joined, _ := t.lookUp(both, both)
	return math.Log(left * right / joined)
}
