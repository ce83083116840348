package changepoint

// A segment is a run with the squared error about its mean.
type segment struct {
	Run
	squares float64
}

func join(a, b segment) segment {
	weight, step := a.Weight+b.Weight, b.Mean-a.Mean
	return segment{Run{a.Start, b.End, weight, a.Mean + step*b.Weight/weight}, a.squares + b.squares + step*step*a.Weight*b.Weight/weight}
}

func measure(y, weights []float64, ends []int) []segment {
	segments, start := make([]segment, len(ends)), 0
	for k, end := range ends {
		var weight, sum, squares float64
		for i := start; i < end; i++ {
			offset := y[i] - y[start]
			weight, sum, squares = weight+weights[i], sum+weights[i]*offset, squares+weights[i]*offset*offset
		}
		segments[k] = segment{Run{start, end, weight, y[start] + sum/weight}, max(squares-sum*sum/weight, 0)}
		start = end
	}
	return segments
}

func endsOf(segments []segment) []int {
	ends := make([]int, len(segments))
	for k, s := range segments {
		ends[k] = s.End
	}
	return ends
}

func endsOfRuns(runs []Run) []int {
	ends := make([]int, len(runs))
	for k, r := range runs {
		ends[k] = r.End
	}
	return ends
}
