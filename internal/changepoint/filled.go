package changepoint

// Some rows have no noise. Where a sensor stuck or a gap was filled, they would
// make a change of any chance value. Where a machine was off, they are a true
// level, but so many would hide the size of the noise elsewhere.

import (
	"math"
	"slices"
)

// findAmongMeasured searches without the rows that were filled in, and with long rests cut short.
func (s Series) findAmongMeasured() (Findings, error) {
	var readings []reading
	var filled []int
	row := 0
	// omit leaves out rows, of which those before middle go with the reading before them.
	omit := func(from, middle, to int) {
		for ; row < from; row++ {
			readings = append(readings, reading{row, row + 1})
		}
		readings[len(readings)-1].end, row = middle, to
	}
	omitFilled := func(from, middle, to int) {
		omit(from, middle, to)
		for i := from; i < to; i++ {
			filled = append(filled, i)
		}
	}
	for _, r := range straightRuns(s.Y) {
		first, last := s.Y[r.Start], s.Y[r.End-1]
		switch kept := max(restRows, s.MinSize); {
		case first != last && r.continues(0, first) && r.continues(1, last): // two readings share the line between them
			omitFilled(r.Start+1, (r.Start+r.End)/2, r.End-1)
		case first == last && r.continues(0, first) && !r.isRest(first):
			omitFilled(r.Start+1, r.End, r.End)
		case first == last && r.End-r.Start > 2*kept:
			omit(r.Start+kept, r.End-kept, r.End-kept)
		}
	}
	if readings == nil {
		return s.search()
	}
	for ; row < len(s.Y); row++ {
		readings = append(readings, reading{row, row + 1})
	}
	found, err := s.among(readings, s.MinSize, Series.search)
	found.Readings, found.Filled = len(s.Y), filled
	return found, err
}

// A straightRun is rows that lie on a line amid noise.
type straightRun struct {
	Run
	sides [2][]float64 // the rows before and after, the nearest first
	noise float64      // their deviation
}

// bend is half of how far row i lies from the line through its neighbours, which cannot overflow.
func bend(y []float64, i int) float64 { return math.Abs(y[i-1]/4 - y[i]/2 + y[i+1]/4) }

// straightRuns returns those that chance does not explain. No two share a row.
func straightRuns(y []float64) (runs []straightRun) {
	const memory = 16 // rows, over which the usual bend is averaged
	usual, onsets, free := 0.0, 0.0, 0
	for i := 1; i+1 < len(y); i++ {
		usual += bend(y, i) / float64(len(y))
	}
	for i := 1; i+1 < len(y); i++ {
		r, largest := straightRun{Run: Run{Start: max(i-1, free)}}, 0.0
		for ; i+1 < len(y) && bend(y, i) <= straightShare*usual; i++ {
			largest = max(largest, bend(y, i))
		}
		// Among coarse values most runs are plainly chance, and measuring their sides would be slow.
		if r.End = i + 1; r.End-r.Start >= shortestStraight && r.expected(len(y), onsets) < 1 && r.standsOut(y, largest) {
			runs, free = append(runs, r), r.End
		} else if i+1 < len(y) {
			usual += (bend(y, i) - usual) / memory
			onsets += (float64(min(max(r.End-r.Start-2, 0), 1)) - onsets) / sideRows
		}
	}
	return runs
}

// expected returns how many runs so long chance puts among rows, of which a share begin to be straight.
func (r *straightRun) expected(rows int, onsets float64) float64 {
	return float64(rows) * math.Pow(straightGoesOn*onsets, float64(r.End-r.Start-2))
}

// standsOut measures the sides, and reports whether they are far rougher than the run's largest bend.
func (r *straightRun) standsOut(y []float64, largest float64) bool {
	r.sides = [2][]float64{slices.Clone(y[max(r.Start-sideRows, 0):r.Start]), y[r.End:min(r.End+sideRows, len(y))]}
	slices.Reverse(r.sides[0])
	var bends []float64
	onsets := 0.5 // of rows as straight, which coarse values give
	for _, side := range r.sides {
		for i := 1; i+1 < len(side); i++ {
			if bends = append(bends, bend(side, i)); bend(side, i) <= 2*largest && (i == 1 || bend(side, i-1) > 2*largest) {
				onsets++
			}
		}
	}
	if len(bends) < 2*fewestRows || r.expected(len(y), onsets/float64(len(bends))) > straightByChance {
		return false
	}
	const medianBend = 0.413 // in noise of deviation 1
	slices.Sort(bends)
	r.noise = bends[len(bends)/2] / medianBend
	return largest < straightShare*bends[len(bends)/2]
}

// continues reports whether a value could be one more reading of the level on a side.
func (r *straightRun) continues(side int, value float64) bool {
	const nearest = 7 // rows, whose median is that level
	rows := r.sides[side]
	return len(rows) >= nearest && math.Abs(value-slices.Sorted(slices.Values(rows[:nearest]))[nearest/2]) < stuckLimit*r.noise
}

// isRest reports whether a value is one that things truly stay at: zero, a floor or a ceiling.
func (r *straightRun) isRest(value float64) bool {
	around := slices.Concat(r.sides[:]...)
	return value == 0 || value <= slices.Min(around) || value >= slices.Max(around)
}
