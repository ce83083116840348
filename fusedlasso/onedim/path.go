package onedim

import (
	"errors"
	"fmt"
	"slices"
)

// A Path holds the solutions of one signal for every lambda1 and lambda2. It is
// immutable and safe for concurrent use. Only [Fit] and [ReadPath] make one.
type Path struct {
	signal
	times []float64 // as from fuseTimes, in working units
	last  float64   // the latest of them
}

var errNotFitted = errors.New("onedim: the path is empty: get one from Fit or ReadPath")

func newPath(data signal, times []float64) *Path {
	p := &Path{signal: data, times: times}
	p.last = largestMagnitude(p.innerTimes())
	return p
}

// innerTimes returns the n-1 fuse times, without the two ends.
func (p *Path) innerTimes() []float64 {
	if p.Len() == 0 {
		return nil
	}
	return p.times[1:len(p.y)]
}

// reach returns the latest time that counts as no later than the given one.
func reach(time float64) float64 { return time * (1 + tie) }

// Len returns the number of observations.
func (p *Path) Len() int {
	if p == nil {
		return 0
	}
	return len(p.y)
}

// Weights returns a copy of the observation weights, or nil if there are none.
func (p *Path) Weights() []float64 {
	if p.Len() == 0 {
		return nil
	}
	return scaled(p.weights, p.weightExponent)
}

// String describes the path in one line.
func (p *Path) String() string {
	switch p.Len() {
	case 0:
		return "empty 1-D path"
	case 1:
		return "1-D path of 1 point"
	}
	return fmt.Sprintf("1-D path of %d points, all fused at lambda2 = %.6g", p.Len(), p.FusedAt())
}

// FusedAt returns the least lambda2 that fuses all observations into one
// segment, or +Inf if that is beyond the range of a float64.
func (p *Path) FusedAt() float64 {
	if p.Len() == 0 {
		return 0
	}
	return p.callerLambda2(p.last)
}

// FuseTimes returns n-1 values: the i-th is the lambda2 from which observations
// i and i+1 are fused. Equal neighbours are fused from 0.
func (p *Path) FuseTimes() []float64 {
	times := slices.Clone(p.innerTimes())
	for i, time := range times {
		times[i] = p.callerLambda2(time)
	}
	return times
}

// Knots returns, in increasing order, the positive values of lambda2 at which
// groups fuse. From 0 to the first, and between two knots, the solution at
// lambda1 = 0 is linear in lambda2; from the last it is constant. Fuse times
// that agree to 12 digits make one knot. The cost is a sort.
func (p *Path) Knots() []float64 {
	times := slices.Clone(p.innerTimes())
	slices.Sort(times)
	knots, reached := times[:0], 0.0
	for _, time := range times {
		if time > reached {
			knots, reached = append(knots, p.callerLambda2(time)), reach(time)
		}
	}
	return slices.Compact(knots)
}

// Lambda2For returns the least lambda2 that leaves at most the given number of
// segments at lambda1 = 0. It leaves fewer only where no lambda2 leaves exactly
// that many, because neighbours are equal or several fuse at once. The cost is
// a sort.
func (p *Path) Lambda2For(segments int) (float64, error) {
	switch n := p.Len(); {
	case n == 0:
		return 0, errNotFitted
	case segments < 1:
		return 0, fmt.Errorf("onedim: %d segments were asked for: there is always at least 1", segments)
	case segments >= n:
		return 0, nil
	}
	times := slices.Clone(p.innerTimes())
	slices.Sort(times)
	return p.callerLambda2(times[len(times)-segments]), nil
}
