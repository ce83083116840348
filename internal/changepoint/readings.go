package changepoint

import (
	"slices"
)

// A reading is one measured row, which stands for all rows from the last reading's end to its own.
type reading struct{ row, end int }

// among runs find on the readings alone, minSize of which may be a segment, and returns its findings in the rows of s.
func (s Series) among(readings []reading, minSize int, find func(Series) (Findings, error)) (Findings, error) {
	n, few := len(s.Y), s
	few.Y, few.Weights = nil, nil
	for _, r := range readings {
		few.Y = append(few.Y, s.Y[r.row])
		if s.Weights != nil {
			few.Weights = append(few.Weights, s.Weights[r.row])
		}
	}
	few.MinSize = min(minSize, len(readings)/2)
	found, err := find(few)
	for i, end := range found.Ends {
		found.Ends[i] = readings[end-1].end
	}
	for _, rows := range [][]int{found.Outliers, found.Filled} {
		for i, row := range rows {
			rows[i] = readings[row].row
		}
	}
	last := 0
	found.Ends = slices.DeleteFunc(found.Ends, func(end int) bool { // readings may be uneven
		isShort := end < n && min(end-last, n-end) < s.MinSize
		if !isShort {
			last = end
		}
		return isShort
	})
	found.standard = standard{}
	return found, err
}
