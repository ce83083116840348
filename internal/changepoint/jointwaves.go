package changepoint

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// jointWaves says how many times more the step between two blocks of 1, 2, 4
// and so on rows varies than it would if values were independent.
type jointWaves struct {
	scales []waveScale
	leak   float64 // the share of the shared waves that an error in their pattern leaves in a column
}

// A waveScale splits the columns' steps into the one pattern in which they move
// together, and what is left of each. The zero value is independent noise.
type waveScale struct {
	pattern []float64 // of length 1, with an entry for each column
	shared  float64   // the variance along the pattern
	own     []float64 // that of the rest, by column
}

// squares returns the sum of the squared steps, each over its variance, and the largest of one column.
func (w waveScale) squares(steps []float64) (total, largest float64) {
	if w.pattern == nil {
		for _, step := range steps {
			if total += step * step; step*step > largest {
				largest = step * step
			}
		}
		return total, largest
	}
	along := floats.Dot(w.pattern, steps)
	for c, share := range w.pattern {
		rest := steps[c] - along*share
		total += rest * rest / w.own[c]
		// A column is judged with the pattern or without it, whichever leaves its step clearer.
		with := steps[c] * steps[c] / (w.own[c] + share*share*max(w.shared-w.own[c], 0))
		largest = max(largest, with, rest*rest/w.own[c])
	}
	return total + along*along/w.shared, largest
}

// at interpolates the waves for blocks of the given length. For two doublings
// beyond the longest that was measured, they grow as those of a random walk do.
func (w jointWaves) at(length float64) waveScale {
	if len(w.scales) == 0 {
		return waveScale{}
	}
	k := min(int(math.Log2(length)), len(w.scales)-1)
	times := min(math.Ldexp(length, -k), 4)
	between := func(variance func(waveScale) float64) float64 {
		low := variance(w.scales[k])
		if k+1 == len(w.scales) {
			return low + (times*times-1)*(low-variance(w.scales[0]))
		}
		return low + (times-1)*(variance(w.scales[k+1])-low)
	}
	pattern := w.scales[k].pattern
	scale := waveScale{pattern, between(func(s waveScale) float64 { return s.shared }), make([]float64, len(pattern))}
	for c := range scale.own {
		scale.own[c] = between(func(s waveScale) float64 { return s.own[c] }) + w.leak*(scale.shared-1)
	}
	return scale
}

const (
	// A scale is measured on at least fewestBlocks pairs of blocks, and at most on about enoughBlocks.
	fewestBlocks, enoughBlocks = 8, 400
	// A measured variance counts only if it is above 1 by this many of its standard errors.
	waveCaution = 3.0
)

// measureJointWaves compares neighbouring blocks within the runs.
func measureJointWaves(sums columnSums, runs []jointRun) (waves jointWaves) {
	var scales [][][]float64
	for length := 1; ; length *= 2 {
		steps := blockSteps(sums, runs, length)
		if len(steps) < fewestBlocks {
			break
		}
		scales = append(scales, steps)
	}
	// A pattern fits the steps that it was drawn from too well, so each half of them is judged by that of the other.
	var early, late [][]float64
	for _, steps := range scales {
		early, late = append(early, steps[:len(steps)/2]...), append(late, steps[len(steps)/2:]...)
	}
	others := [2][]float64{leadingPattern(late, sums.columns), leadingPattern(early, sums.columns)}
	scale := waveScale{leadingPattern(slices.Concat(early, late), sums.columns), 1, slices.Repeat([]float64{1}, sums.columns)}
	var squares, count float64
	for _, steps := range scales {
		along := make([]float64, len(steps))
		for i, step := range steps {
			along[i] = floats.Dot(others[min(i/(len(steps)/2), 1)], step)
		}
		own, pooled := ownVariances(steps, scale.pattern)
		for c := range own {
			// An excess too slight to see in one column still adds up over many.
			own[c] = max(own[c], pooled, scale.own[c])
		}
		scale.shared, scale.own = max(scale.shared, surelyVariance(along)), own
		waves.scales = append(waves.scales, scale)
		squares, count = squares+floats.Dot(along, along), count+float64(len(along))
	}
	if squares > count {
		waves.leak = min(squares/((squares-count)*(squares-count)), 1/float64(sums.columns))
	}
	return waves
}

// ownVariances returns the variance of what the pattern leaves of each column's steps, and of all of them.
func ownVariances(steps [][]float64, pattern []float64) (own []float64, pooled float64) {
	rests := make([][]float64, len(pattern))
	for _, step := range steps {
		along := floats.Dot(pattern, step)
		for c, share := range pattern {
			if step[c] != 0 { // else it is missing
				rests[c] = append(rests[c], (step[c]-along*share)/math.Sqrt(max(1-share*share, 1e-6)))
			}
		}
	}
	for _, rest := range rests {
		own = append(own, surelyVariance(rest))
	}
	return own, surelyVariance(slices.Concat(rests...))
}

// blockSteps returns the columns' steps for pairs of blocks that are spread over
// each run from end to end. It returns none if most rows lie in runs too short
// for a pair: the few long ones are those that hide a change.
func blockSteps(sums columnSums, runs []jointRun, length int) (steps [][]float64) {
	covered := 0
	for _, run := range runs {
		if run.len() >= 2*length {
			covered += run.len()
		}
	}
	if 3*covered < 2*sums.rows {
		return nil
	}
	skip, seen := 1+covered/length/enoughBlocks, 0
	for _, run := range runs {
		pairs := run.len()/length - 1
		for i := range pairs {
			if seen++; seen%skip == 0 {
				row, step := run.start+length+(run.len()-2*length)*i/max(pairs-1, 1), make([]float64, sums.columns)
				sums.steps(step, row-length, row, row+length)
				steps = append(steps, step)
			}
		}
	}
	return steps
}

// leadingPattern is the first principal axis of the rows, by power iteration.
func leadingPattern(rows [][]float64, columns int) []float64 {
	const iterations = 12
	pattern, next := make([]float64, columns), make([]float64, columns)
	for c := range pattern {
		pattern[c] = 1 + math.Sin(float64(c))/2 // uneven, so as to miss no axis
	}
	floats.Scale(1/floats.Norm(pattern, 2), pattern)
	for range iterations {
		clear(next)
		for _, row := range rows {
			floats.AddScaled(next, floats.Dot(pattern, row), row)
		}
		if norm := floats.Norm(next, 2); norm > 0 {
			floats.ScaleTo(pattern, 1/norm, next)
		}
	}
	return pattern
}

// surelyVariance is the variance of steps about 0, or 1 if chance explains the
// excess. The few steps that span an unseen change have little say.
func surelyVariance(steps []float64) float64 {
	const (
		limit, clippedVariance = 2.25, 0.7785 // of a squared standard normal value, and its mean under that limit
		iterations             = 4
	)
	if len(steps) < fewestBlocks {
		return 1
	}
	n, variance := float64(len(steps)), math.Inf(1)
	for range iterations {
		total := 0.0
		for _, step := range steps {
			total += min(step*step, limit*variance)
		}
		variance = total / (n * clippedVariance)
	}
	// Overlapping and clipped steps give the estimate a relative variance of about 4/n.
	if variance < 1+waveCaution*math.Sqrt(4/n) {
		return 1
	}
	return variance
}
