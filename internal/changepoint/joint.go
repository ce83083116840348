package changepoint

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A Column is one of the series that Joint segments together.
type Column struct {
	Values  []float64 // NaN where one is missing, and otherwise finite
	Weights []float64 // inverse variances in any unit, or nil; 0 leaves a value out
}

// JointOptions adjust Joint. The zero value suits most data.
type JointOptions struct {
	Cuts        []int              // rows, in rising order, before which a segment must end
	IsTied      func(row int) bool // whether no change may part a row from the one before; may be nil
	Shortest    int                // the fewest rows that a change may cut off; 0 means 3
	Sensitivity float64            // divides the evidence that a change needs; 0 means 1
}

const (
	jointShortest = 3
	// A change needs jointEvidence plus the logarithm of the places that its shorter
	// run could have had. Pure noise then gives a change in at most a few per cent of tables.
	jointEvidence = 5.5
	// A peak of this much evidence is a candidate. Half of a short run's evidence
	// shows at each of its ends, so it is far less than a change needs.
	jointCandidate = 2.5
	// The waves are measured at most this often.
	jointRounds = 8
)

// Joint finds the changes that columns of one length share, and returns the rows
// at which their segments end; the last is that length. Each column has its own
// levels, noise and waves, and need not take part in every change.
//
// A scan at every scale proposes changes, which are then moved and pruned in
// turn. A change is judged by the sum of the columns' squared steps, in standard
// errors, or by the largest of them, whichever is less likely to be chance.
// Memory is linear in rows times columns, and so is the time, near enough.
// The only error is the context's.
func Joint(ctx context.Context, columns []Column, opt JointOptions) (ends []int, err error) {
	if len(columns) == 0 || len(columns[0].Values) == 0 {
		return nil, nil
	}
	opt.Shortest, opt.Sensitivity = cmp.Or(opt.Shortest, jointShortest), cmp.Or(opt.Sensitivity, 1)
	sums, err := sumColumns(ctx, columns)
	if err != nil {
		return nil, err
	}
	j := &joint{JointOptions: opt, sums: sums, steps: make([]float64, len(columns))}
	from := 0
	for _, to := range slices.Concat(opt.Cuts, []int{sums.rows}) {
		if to > from {
			j.stretches, from = append(j.stretches, j.propose(ctx, from, to)), to
		}
	}
	// Weak candidates go first, so that they do not hem in the true ones.
	for _, share := range []float64{0.25, 0.5} {
		j.prune(share)
		j.move(ctx)
	}
	// Each round sees more of the waves, as false changes hide them. Until it
	// does it overrates them, so what it has removed gets a second hearing.
	candidates := make([][]jointRun, len(j.stretches))
	for i, runs := range j.stretches {
		candidates[i] = slices.Clone(runs)
	}
	j.settle(ctx, func() { j.waves = measureJointWaves(sums, slices.Concat(j.stretches...)) })
	j.stretches = candidates
	j.settle(ctx, func() {})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, run := range slices.Concat(j.stretches...) {
		ends = append(ends, run.end)
	}
	return ends, nil
}

// settle prunes and moves the changes in turn, until all have their evidence where they stand.
func (j *joint) settle(ctx context.Context, beforeRound func()) {
	for round, share := 1, 0.75; ctx.Err() == nil; round, share = round+1, 1 {
		beforeRound()
		if pruned := j.prune(share); !pruned && round > 1 || round == jointRounds {
			return
		}
		j.move(ctx)
	}
}

// A joint is a search for shared changes.
type joint struct {
	JointOptions
	sums      columnSums
	waves     jointWaves
	stretches [][]jointRun // the runs between each two cuts
	steps     []float64    // scratch, one for each column
}

// A jointRun is the rows from start to before end.
type jointRun struct{ start, end int }

func (r jointRun) len() int { return r.end - r.start }

// jointScale is the length of two equal runs whose step is as certain as that between a and b.
func jointScale(a, b jointRun) float64 {
	return 2 / (1/float64(a.len()) + 1/float64(b.len()))
}

func (j *joint) isTied(row int) bool { return j.IsTied != nil && j.IsTied(row) }

// evidence is about -log of the chance that noise makes such a step between
// the rows [start, change) and [change, end).
func (j *joint) evidence(start, change, end int, waves waveScale) float64 {
	present := float64(j.sums.steps(j.steps, start, change, end))
	total, largest := waves.squares(j.steps)
	if present == 0 {
		return 0
	}
	return max(chiSquareSurprise(total, present), chiSquareSurprise(largest, 1)-math.Log(present))
}

// chiSquareSurprise is -log of Chernoff's bound on the chance that a chi-square variable exceeds x.
func chiSquareSurprise(x, degrees float64) float64 {
	if x <= degrees {
		return 0
	}
	return (x - degrees - degrees*math.Log(x/degrees)) / 2
}

// propose cuts the rows [from, to) wherever the evidence between two
// neighbouring windows peaks, for windows of doubling width.
func (j *joint) propose(ctx context.Context, from, to int) (runs []jointRun) {
	const placesPerWindow = 4
	ends := []int{to}
	var scan []float64
	for width := j.Shortest; width < to-from && ctx.Err() == nil; width *= 2 {
		first, stride := from+j.Shortest, max(width/placesPerWindow, 1)
		scan = scan[:0]
		for row := first; row <= to-j.Shortest; row += stride {
			scan = append(scan, j.evidence(max(row-width, from), row, min(row+width, to), waveScale{}))
		}
		reach := (width - 1) / stride
		for i, own := range scan {
			if own > jointCandidate/max(j.Sensitivity, 1) && own == slices.Max(scan[max(i-reach, 0):min(i+reach+1, len(scan))]) {
				ends = append(ends, j.untied(first+i*stride, to))
			}
		}
	}
	slices.Sort(ends)
	for _, end := range slices.Compact(ends) {
		runs, from = append(runs, jointRun{from, end}), end
	}
	return runs
}

// untied returns the first row from row on that may start a run, or else end.
func (j *joint) untied(row, end int) int {
	for row < end && j.isTied(row) {
		row++
	}
	return row
}

// support is the evidence of the change between two runs, as a share of what it needs.
func (j *joint) support(a, b jointRun) float64 {
	evidence := j.evidence(a.start, a.end, b.end, j.waves.at(jointScale(a, b)))
	shorter := min(a.len(), b.len())
	if shorter < j.Shortest {
		return -1 / (1 + evidence) // these go first, the weakest first
	}
	return evidence / (jointEvidence + math.Log(float64(j.sums.rows)/float64(shorter)))
}

// prune removes changes until all have the given share of the evidence that they need, and reports whether any went.
func (j *joint) prune(share float64) (pruned bool) {
	join := func(a, b jointRun) jointRun { return jointRun{a.start, b.end} }
	for i, runs := range j.stretches {
		j.stretches[i] = Prune(runs, share/j.Sensitivity, j.support, join)
		pruned = pruned || len(j.stretches[i]) < len(runs)
	}
	return pruned
}

// move takes every change to its most plausible place between its neighbours.
func (j *joint) move(ctx context.Context) {
	var odds []float64
	for _, runs := range j.stretches {
		for i := 1; i < len(runs) && ctx.Err() == nil; i++ {
			a, b := &runs[i-1], &runs[i]
			scale := jointScale(*a, *b)
			waves := j.waves.at(scale)
			// The doubt about the place is the number of rows that bring one unit of evidence.
			doubt := scale / (1 + j.evidence(a.start, a.end, b.end, waves))
			reach := int(10 + 10*doubt)
			first, last := max(a.end-reach, a.start+j.Shortest), min(a.end+reach, b.end-j.Shortest)
			odds = odds[:0]
			for row := first; row <= last; row++ {
				if j.isTied(row) {
					odds = append(odds, math.Inf(-1))
				} else {
					odds = append(odds, j.evidence(a.start, row, b.end, waves))
				}
			}
			if best, ok := BestPlace(odds); ok {
				a.end, b.start = first+best, first+best
			}
		}
	}
}
