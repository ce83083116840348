package cgh

import "context"

// interpret calls the segments of a result, in place.
func interpret(ctx context.Context, r *Result, opt Options) (*Result, error) {
	for _, sample := range r.Samples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, s := range sample.Segments {
			sample.Segments[i].Call = opt.Thresholds.Call(s.Mean)
		}
	}
	return r, nil
}
