package inference

import (
	"math"
	"slices"
)

// The search is in standard errors of the step. It is fine where the step's
// distribution has its mass: near 0, and near the step that was seen.
const (
	gridStep           = 0.5
	nearZero, nearSeen = 6, 4
	pointsBetween      = 4
	halvings           = 8
)

// search returns the steps that are selected, of which seen is one. It looks at
// a grid, bisects wherever the answer changes, and extends the outermost answers.
func search(seen float64, selects func(z float64) (bool, error)) (set intervals, err error) {
	points, wasInside := grid(seen), false
	for i, z := range points {
		inside, err := selects(z)
		if err != nil {
			return nil, err
		}
		if inside == wasInside {
			continue
		}
		edge := math.Inf(-1)
		if i > 0 {
			if edge, err = bisect(points[i-1], z, inside, selects); err != nil {
				return nil, err
			}
		}
		if wasInside = inside; inside {
			set = append(set, interval{edge, math.Inf(1)})
		} else {
			set[len(set)-1].high = edge
		}
	}
	return set, nil
}

func grid(seen float64) []float64 {
	points := []float64{seen}
	span := func(low, high, step float64) {
		for i := range int(math.Round((high-low)/step)) + 1 {
			points = append(points, math.Copysign(1, seen)*(low+float64(i)*step))
		}
	}
	size := gridStep * math.Round(math.Abs(seen)/gridStep)
	span(-nearZero, nearZero, gridStep)
	span(size-nearSeen, size+nearSeen, gridStep)
	if gap := size - nearSeen - nearZero; gap > gridStep {
		span(nearZero, size-nearSeen, max(gap/pointsBetween, gridStep))
	}
	slices.Sort(points)
	return slices.Compact(points)
}

// bisect returns where the answer turns into the one that it has at high.
func bisect(low, high float64, atHigh bool, selects func(z float64) (bool, error)) (float64, error) {
	for range halvings {
		middle := (low + high) / 2
		inside, err := selects(middle)
		if err != nil {
			return 0, err
		}
		if inside == atHigh {
			high = middle
		} else {
			low = middle
		}
	}
	return (low + high) / 2, nil
}
