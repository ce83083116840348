package onedim

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/shrink"
	"github.com/fusepath/fusepath/internal/validate"
)

// A Segment is a longest run of observations that share one fitted value.
type Segment struct {
	Start, End int // the observations Start to End-1
	Value      float64
}

// At returns the solution at (lambda1, lambda2), in O(n).
func (p *Path) At(lambda1, lambda2 float64) ([]float64, error) {
	if err := p.check(lambda1, lambda2); err != nil {
		return nil, err
	}
	solution := make([]float64, p.Len())
	return solution, p.AtInto([][]float64{solution}, lambda1, []float64{lambda2})
}

// AtInto writes the solution at (lambda1, lambda2s[k]) into dst[k], which must
// have length Len, for every k. The lambda2s may come in any order. It is
// faster than calling [Path.At] for each, and gives the same bits.
func (p *Path) AtInto(dst [][]float64, lambda1 float64, lambda2s []float64) error {
	if err := p.check(lambda1, 0); err != nil {
		return err
	}
	if len(dst) != len(lambda2s) {
		return fmt.Errorf("onedim: dst has %d rows for %d values of lambda2", len(dst), len(lambda2s))
	}
	for k, lambda2 := range lambda2s {
		if err := validate.Lambda(fmt.Sprintf("lambda2s[%d]", k), lambda2); err != nil {
			return fmt.Errorf("onedim: %w", err)
		}
		if len(dst[k]) != p.Len() {
			return fmt.Errorf("onedim: dst[%d] has length %d for %d observations", k, len(dst[k]), p.Len())
		}
	}
	return parallel.Spans(context.Background(), p.Len(), spanSize, func(start, end int) {
		for k, lambda2 := range lambda2s {
			p.fill(dst[k], start, end, lambda1, lambda2)
		}
	})
}

// fill writes the values of the groups that start from observation from to to-1.
func (p *Path) fill(solution []float64, from, to int, lambda1, lambda2 float64) {
	const stride = 8
	for group := range p.groups(from, to, lambda1, lambda2) {
		// Whole strides spare short groups a mispredicted loop. Later groups
		// overwrite the excess, which stays out of other goroutines' spans.
		i, v := group.Start, group.Value
		for ; i < group.End && i+stride <= max(to, group.End); i += stride {
			s := (*[stride]float64)(solution[i:])
			s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7] = v, v, v, v, v, v, v, v
		}
		for ; i < group.End; i++ {
			solution[i] = v
		}
	}
}

// Segments returns the solution at (lambda1, lambda2) as runs of equal values,
// from left to right. Neighbours that lambda1 sets to zero make one segment.
func (p *Path) Segments(lambda1, lambda2 float64) ([]Segment, error) {
	if err := p.check(lambda1, lambda2); err != nil {
		return nil, err
	}
	var segments []Segment
	for group := range p.groups(0, p.Len(), lambda1, lambda2) {
		if last := len(segments) - 1; last >= 0 && segments[last].Value == group.Value {
			segments[last].End = group.End
		} else {
			segments = append(segments, group)
		}
	}
	return segments, nil
}

// DF returns the degrees of freedom of the solution at (lambda1, lambda2): the
// number of fused groups, not counting those that lambda1 sets to zero.
func (p *Path) DF(lambda1, lambda2 float64) (int, error) {
	if err := p.check(lambda1, lambda2); err != nil {
		return 0, err
	}
	df := 0
	for group := range p.groups(0, p.Len(), lambda1, lambda2) {
		if group.Value != 0 || lambda1 == 0 {
			df++
		}
	}
	return df, nil
}

// RSS returns the residual sum of squares Σ w[i]·(y[i]-b[i])² of the solution b
// at (lambda1, lambda2).
func (p *Path) RSS(lambda1, lambda2 float64) (float64, error) {
	if err := p.check(lambda1, lambda2); err != nil {
		return 0, err
	}
	rss := 0.0
	for group := range p.groups(0, p.Len(), lambda1, lambda2) {
		value := math.Ldexp(group.Value, -p.valueExponent)
		for i := group.Start; i < group.End; i++ {
			rss += p.weight(i) * (p.y[i] - value) * (p.y[i] - value)
		}
	}
	return math.Ldexp(rss, 2*p.valueExponent+p.weightExponent), nil
}

func (p *Path) check(lambda1, lambda2 float64) error {
	if p.Len() == 0 {
		return errNotFitted
	}
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return fmt.Errorf("onedim: %w", err)
	}
	return nil
}

// groups yields, in the caller's units, the fused groups that start from
// observation from to to-1. A group's value is its weighted mean, plus lambda2
// over its weight for each neighbour above it, minus that for each below.
func (p *Path) groups(from, to int, lambda1, lambda2 float64) iter.Seq[Segment] {
	return func(yield func(Segment) bool) {
		time := min(p.workingLambda2(lambda2), p.last)
		reached := reach(time)
		start := from
		for start < to && p.times[start] <= reached {
			start++
		}
		for leftSign := p.sign(start); start < to; {
			end, weight, excess := p.sum(start, reached)
			rightSign := p.sign(end)
			value := p.y[start] + (excess+time*(rightSign-leftSign))/weight
			if p.valueExponent != 0 {
				value = max(-math.MaxFloat64, min(math.Ldexp(value, p.valueExponent), math.MaxFloat64))
			}
			if !yield(Segment{start, end, shrink.Soft(value, lambda1)}) {
				return
			}
			start, leftSign = end, rightSign
		}
	}
}

// sum walks the group that begins at start. It returns the group's end, its
// weight, and the weighted sum of y - y[start], which an offset cannot swamp.
func (p *Path) sum(start int, reached float64) (end int, weight, excess float64) {
	y, times, first := p.y, p.times, p.y[start]
	if p.weights == nil {
		for end = start + 1; times[end] <= reached; end++ {
			excess += y[end] - first
		}
		return end, float64(end - start), excess
	}
	weight = p.weights[start]
	for end = start + 1; times[end] <= reached; end++ {
		weight += p.weights[end]
		excess += p.weights[end] * (y[end] - first)
	}
	return end, weight, excess
}
