package cgh

import "math"

// isShared tells a segment in a pseudoautosomal region of a human X, of which both sexes have
// two copies. Some pipelines give those the level of the rest, so it must also lie nearer to 0.
func (k karyotype) isShared(s Segment) bool {
	const (
		shortestX, longestX = 140_000_000, 157_000_000 // as far as its probes reach
		firstEnd            = 3_000_000                // 2.70 to 2.78 Mb by assembly, and the rest of a bin
		secondLength        = 400_000                  // 0.33 Mb at the far end, and likewise
		secondStart         = 154_500_000
	)
	isAtATip := s.End <= firstEnd || s.Start >= max(secondStart, k.xEnd-secondLength) && s.End == k.xEnd
	return isAtATip && k.xEnd >= shortestX && k.xEnd <= longestX && math.Abs(s.Mean) < math.Abs(s.Mean-k.xBaseline)
}
