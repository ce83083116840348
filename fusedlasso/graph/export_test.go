package graph

import "context"

// FitByFlows returns the path by maximum flows, whatever the graph.
func FitByFlows(ctx context.Context, y []float64, g *Graph, opt Options) (*Path, error) {
	return followFlows(ctx, newClock(scaledProblem(y, g, opt.Weights), opt))
}

// FitByForest returns the path by spanning trees, with nothing to fall back on.
func FitByForest(ctx context.Context, y []float64, g *Graph, opt Options) (*Path, error) {
	p := scaledProblem(y, g, opt.Weights)
	s, _ := newScales(p)
	return followForest(ctx, newClock(p, opt), s)
}
