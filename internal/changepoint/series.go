package changepoint

import (
	"cmp"
	"math"
	"slices"
)

// A Series is values in order, of which nothing is known but that they are finite.
type Series struct {
	Y       []float64
	Weights []float64 // inverse variances, up to a factor; may be nil
	MinSize int       // the fewest rows of a segment; 0 is the default
	// Deviance, for counts and proportions, is that of a value of weight 1 from a mean.
	Deviance func(y, mean float64) float64
	// Propose returns the ends of the Fused Lasso's groups at a penalty.
	Propose func(y, weights []float64, lambda2 float64) ([]int, error)
}

// Findings are the changes of a series, and what was learnt on the way.
type Findings struct {
	Ends        []int   // the row after each segment
	Correlation float64 // of the noise in neighbouring rows
	Readings    int     // fewer than the rows if each reading is held for several
	Outliers    []int   // rows that had no say in where the changes lie
	Filled      []int   // rows that had none as they only repeat a reading, or join two by a line
	Sloped      bool    // sloping lines fit better than levels; Ends are theirs
	Wanders     bool    // what those lines leave is like a random walk, so they may break by chance
	Period      int     // in rows, of a season; or 0

	standard standard // by which the changes were judged, if as plain steps among all rows
}

// Find returns the changes that are really there. The answer does not depend
// on the units of the values or of the weights.
func (s Series) Find() (Findings, error) {
	n := len(s.Y)
	ends := EndsOfEqual(s.Y)
	switch shortest := cmp.Or(s.MinSize, defaultMinSize); {
	case len(ends) == 1 || n < 2*shortest:
		return Findings{Ends: []int{n}, Readings: n}, nil
	case s.Deviance != nil:
		return s.findAmongCounts()
	case isHeld(s.Y, ends):
		return s.findAmongHeld(ends)
	case shortestOf(ends) >= max(shortest, defaultMinSize): // steps without noise
		return Findings{Ends: ends, Readings: n}, nil
	}
	return s.findAmongMeasured()
}

// search looks again without the season, if it finds one that it can measure.
func (s Series) search() (Findings, error) {
	found, err := s.searchOnce()
	period := found.Period
	if err != nil || period == 0 || len(s.Y) < cyclesToRemove*period {
		return found, err
	}
	s.Y = withoutSeason(nearOne(s.Y), period)
	found, err = s.searchOnce()
	found.Period = period
	return found, err
}

// FindAsIn returns the ends of the segments of a part of a series. It judges
// changes as they were judged in the whole, and so is much faster than Find.
func (s Series) FindAsIn(whole Findings) ([]int, error) {
	arePlainSteps := whole.standard.drift > 0 && whole.Period == 0
	if !arePlainSteps || len(s.Y) < fewestRows {
		found, err := s.Find()
		return found.Ends, err
	}
	t, fine, err := s.finestRuns()
	if err != nil {
		return nil, err
	}
	ratio := whole.standard.unit / t.unit // the whole has measured the noise better
	if t.standard = whole.standard; ratio > 0 && !math.IsInf(ratio, 0) {
		t.noise.variance *= ratio * ratio
	}
	ends := t.propose(fine)
	for range mostRounds {
		next := improve(t, t.y, t.weights, ends, t.shortest, neededGain(t.rows))
		if slices.Equal(next, ends) {
			break
		}
		ends = next
	}
	return ends, nil
}

// finestRuns returns the track, cut at every change that could be real.
func (s Series) finestRuns() (*track, []Run, error) {
	t := newTrack(s)
	candidates, err := s.Propose(t.y, t.weights, candidateLambda2)
	if err != nil {
		return nil, nil, err
	}
	return t, Partition(t.y, t.weights, candidates, finestPenalty), nil
}

func (s Series) searchOnce() (Findings, error) {
	t, fine, err := s.finestRuns()
	if err != nil {
		return Findings{}, err
	}
	ends := t.settle(fine, t.likeliestNoise(fine))
	found := Findings{Ends: ends, Correlation: t.noise.correlation, Readings: len(s.Y), Outliers: t.outliers, standard: t.standard}
	if lines, ok := t.slopedEnds(ends); ok {
		found.Ends, found.standard = lines, standard{}
		found.Sloped, found.Wanders = t.judgeLines(lines)
	}
	found.Period = t.season(found.Ends, found.Sloped)
	return found, nil
}
