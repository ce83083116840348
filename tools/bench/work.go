package main

import (
	"context"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

// A work does what is not to be timed, and returns what is.
type work func(ctx context.Context, p problem) (timed func() error, err error)

// allOf is a work that needs no preparation.
func allOf(do func(context.Context, problem) error) work {
	return func(ctx context.Context, p problem) (func() error, error) {
		return func() error { return do(ctx, p) }, nil
	}
}

type solutions interface {
	At(lambda1, lambda2 float64) ([]float64, error)
}

// readFifty reads the paper's grid off a path, each solution into new memory.
func readFifty(path solutions, last float64) error {
	for _, lambda2 := range fiftyUpTo(last) {
		if _, err := path.At(0, lambda2); err != nil {
			return err
		}
	}
	return nil
}

func fitChain(ctx context.Context, p problem) (*onedim.Path, error) {
	return onedim.Fit(ctx, p.y, onedim.Options{Weights: p.weights})
}

var chainPath = allOf(func(ctx context.Context, p problem) error {
	_, err := fitChain(ctx, p)
	return err
})

var chainPathAndFifty = allOf(func(ctx context.Context, p problem) error {
	path, err := fitChain(ctx, p)
	if err != nil {
		return err
	}
	return readFifty(path, 1)
})

func chainFifty(ctx context.Context, p problem) (func() error, error) {
	path, err := fitChain(ctx, p)
	return func() error { return readFifty(path, 1) }, err
}

func chainFiftyIntoBuffers(ctx context.Context, p problem) (func() error, error) {
	path, err := fitChain(ctx, p)
	grid := fiftyUpTo(1)
	buffers := make([][]float64, len(grid))
	for k := range buffers {
		buffers[k] = slices.Clone(p.y) // written once, so that the system has handed over its pages
	}
	return func() error { return path.AtInto(buffers, 0, grid) }, err
}

// pictureLambda2 is where the paper stops the path of a picture.
const pictureLambda2 = 0.5

// fitPicture follows the path as far as the paper does, with its K; 0 is exact.
func fitPicture(ctx context.Context, p problem, k int) (*graph.Path, error) {
	return graph.Fit(ctx, p.y, p.graph, graph.Options{MaxLambda2: pictureLambda2, MaxSplitSize: k})
}

var picturePathAndFifty = allOf(func(ctx context.Context, p problem) error {
	path, err := fitPicture(ctx, p, 0)
	if err != nil {
		return err
	}
	return readFifty(path, pictureLambda2)
})

var graphWholePath = allOf(func(ctx context.Context, p problem) error {
	_, err := graph.Fit(ctx, p.y, p.graph, graph.Options{Weights: p.weights})
	return err
})

var pictureSolve = graphSolve(0.3)

func graphSolve(lambda2 float64) work {
	return allOf(func(ctx context.Context, p problem) error {
		_, err := graph.Solve(ctx, p.y, p.graph, 0, lambda2, graph.Options{Weights: p.weights})
		return err
	})
}

func chainSolve(lambda2 float64) work {
	return allOf(func(ctx context.Context, p problem) error {
		_, err := onedim.Solve(ctx, p.y, 0, lambda2, onedim.Options{Weights: p.weights})
		return err
	})
}

var graphSURE = allOf(func(ctx context.Context, p problem) error {
	_, err := graph.ChooseSURE(ctx, p.y, p.graph, graph.Options{})
	return err
})
