package cgh

import "math"

const (
	// Two probes in a row are a segment if both lie farProbe standard deviations to one side of their run,
	farProbe = 8.0
	// and lone probes so far out are too rare to meet on the chromosome with a chance of over farChance.
	farChance = 0.05
)

// isFar reports whether probe i is far from the level of r.
func (t *track) isFar(i int, r run) bool {
	return math.Abs(t.y[i]-r.level)*t.root(i) > farProbe*t.noise*r.spread
}

// cutOutFarProbes gives their own run to probes that are too few to have been proposed, but far out.
func (t *track) cutOutFarProbes() {
	t.uniteFarProbes()
	var runs []run
	for k, r := range t.runs {
		rest := r
		for i := r.start; i+1 < r.end; i++ {
			if !t.isFar(i, r) {
				continue
			}
			if far, ok := t.farRun(k, i); ok {
				if i > rest.start {
					runs = append(runs, r.part(rest.start, i))
				}
				runs, rest, i = append(runs, far), r.part(far.end, r.end), far.end-1
			}
		}
		if rest.len() > 0 {
			runs = append(runs, rest)
		}
	}
	t.runs = runs
}

// uniteFarProbes moves a breakpoint that parts two probes which are far to one side of both its levels.
func (t *track) uniteFarProbes() {
	for k := 1; k < len(t.runs); k++ {
		left, right, i := &t.runs[k-1], &t.runs[k], t.runs[k].start
		isBeyond := func(r run) bool {
			return t.isFar(i-1, r) && t.isFar(i, r) && (t.y[i-1] > r.level) == (t.y[i] > left.level) && (t.y[i] > r.level) == (t.y[i] > left.level)
		}
		if left.len() > 1 && isBeyond(*left) && isBeyond(*right) && !t.followsGap(i) && t.canBreakBefore(i-1) {
			*left, *right = left.part(left.start, i-1), right.part(i-1, right.end)
		}
	}
}

// farRun returns the far probes of the kth run from start on, and whether they are a segment.
func (t *track) farRun(k, start int) (far run, ok bool) {
	r := t.runs[k]
	side, height := math.Copysign(1, t.y[start]-r.level), math.Inf(1)
	far = run{start: start, end: start, spread: math.Inf(1)}
	for ; far.end < r.end && t.isFar(far.end, r) && side*(t.y[far.end]-r.level) > 0; far.end++ {
		height = min(height, math.Abs(t.y[far.end]-r.level)*t.root(far.end))
	}
	if far.len() < 2 || far.len() == r.len() || start > 0 && !t.canBreakBefore(start) || far.end < len(t.y) && !t.canBreakBefore(far.end) {
		return far, false
	}
	// Probes on the way from one level to the next are not far out.
	isOnTheWay := func(next run) bool { return side*(t.y[start]-next.level) < farProbe*t.noise*next.spread }
	if start == r.start && k > 0 && !t.followsGap(start) && isOnTheWay(t.runs[k-1]) ||
		far.end == r.end && k+1 < len(t.runs) && !t.followsGap(far.end) && isOnTheWay(t.runs[k+1]) {
		return far, false
	}
	return far, float64(len(t.y))*math.Pow(t.outlierRate(height/2), float64(far.len())) <= farChance
}

// describe summarises a run of c, the track's chromosome. The few far probes
// that it still holds are strays, and have no part in its mean.
func (t *track) describe(c Chromosome, r run, noise float64) Segment {
	const mostStrays = 0.25
	segment := c.describe(r.start, r.end, noise)
	var strays []rowSpan
	for i := r.start; i < r.end; i++ {
		if t.isFar(i, r) {
			strays = append(strays, rowSpan{i - r.start, i - r.start + 1})
		}
	}
	if len(strays) == 0 || float64(len(strays)) > mostStrays*float64(r.len()) {
		return segment
	}
	probes := Chromosome{Start: c.Start[r.start:r.end], End: c.End[r.start:r.end], Log2: c.Log2[r.start:r.end]}
	if c.Weight != nil {
		probes.Weight = c.Weight[r.start:r.end]
	}
	rest := probes.only(rowsOutside(strays, r.len())).describe(0, r.len()-len(strays), noise)
	if segment.Mean, segment.StdErr = rest.Mean, rest.StdErr; c.Depth == nil {
		segment.Depth = rest.Depth
	}
	return segment
}
