package graph

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

// Options adjusts a fit. The zero value is the exact, unweighted, whole path.
type Options struct {
	// Weights holds a positive weight for each observation; nil means all 1.
	Weights []float64

	// L1Weights holds a factor on lambda1 for each node; nil means all 1, and 0
	// leaves a node unshrunk. They are for [Solve]: [Fit] refuses them.
	L1Weights []float64

	// MaxLambda2 ends the path early; 0 is the whole path. [Solve] ignores it.
	MaxLambda2 float64

	// MaxSplitSize is the paper's K: groups of this many nodes or more are
	// never split, which makes the path faster and approximate. 0 is exact.
	// [Solve] ignores it, and is always exact.
	MaxSplitSize int

	// Progress, if set, is called now and then, never concurrently, with a
	// rough fraction of the work done.
	Progress func(fraction float64)
}

func (opt Options) report(fraction float64) {
	if opt.Progress != nil {
		opt.Progress(fraction)
	}
}

// Weights of either kind must lie within this factor of 1, so that no product
// or ratio of their sums overflows.
const weightRange = 1e60

// problem is a checked input. Its y is the caller's divided by unit, a power
// of two, so that the data's scale affects neither rounding nor overflow.
type problem struct {
	*Graph
	y, w []float64
	unit float64
}

func newProblem(ctx context.Context, y []float64, g *Graph, opt Options) (*problem, error) {
	if ctx == nil {
		return nil, errors.New("graph: the context is nil")
	}
	if err := g.Err(); err != nil {
		return nil, err
	}
	if err := checkInput(y, g, opt); err != nil {
		return nil, fmt.Errorf("graph: %w", err)
	}
	return scaledProblem(y, g, opt.Weights), nil
}

func scaledProblem(y []float64, g *Graph, weights []float64) *problem {
	var largest uint64
	for _, v := range y {
		largest = max(largest, math.Float64bits(math.Abs(v)))
	}
	_, exponent := math.Frexp(math.Float64frombits(largest))
	p := &problem{Graph: g, y: make([]float64, len(y)), w: weights, unit: math.Ldexp(1, exponent-1)}
	for i, v := range y {
		p.y[i] = v / p.unit
	}
	return p
}

func checkInput(y []float64, g *Graph, opt Options) error {
	if err := validate.Response(y); err != nil {
		return err
	}
	if len(y) != g.n {
		return fmt.Errorf("there are %d values for %d nodes", len(y), g.n)
	}
	if err := validate.Weights(opt.Weights, len(y)); err != nil {
		return err
	}
	extreme := func(w float64) bool { return w > weightRange || w < 1/weightRange }
	if i := slices.IndexFunc(opt.Weights, extreme); i >= 0 {
		return fmt.Errorf("weights[%d] is %v: weights must lie between %v and %v", i, opt.Weights[i], 1/weightRange, weightRange)
	}
	if e := slices.IndexFunc(g.weights, extreme); e >= 0 {
		return fmt.Errorf("the edge %v has weight %v: edge weights must lie between %v and %v", g.edges[e], g.weights[e], 1/weightRange, weightRange)
	}
	if err := checkL1Weights(opt.L1Weights, len(y)); err != nil {
		return err
	}
	if opt.MaxSplitSize < 0 {
		return option.Errorf("%v is %d: it must not be negative", option.Name("MaxSplitSize"), opt.MaxSplitSize)
	}
	if math.IsInf(opt.MaxLambda2, 1) {
		return nil
	}
	return validate.Lambda(option.Name("MaxLambda2").String(), opt.MaxLambda2)
}

func (p *problem) nodeWeight(v int32) float64 { return weightAt(p.w, int(v)) }

// sameValue is the share of the data's size within which Solve sees rounding.
const sameValue = 0x1p-44

// resolution returns the difference in value below which Solve sees rounding.
func (p *problem) resolution() float64 {
	low, high := extremes(p.y)
	return sameValue * (high - low)
}

// must marks a call to the flow network that checked input cannot fail.
func must(err error) {
	if err != nil {
		panic("graph: internal error: " + err.Error())
	}
}

// extremes returns the least and the greatest of some finite values, or of nil weights.
func extremes(values []float64) (low, high float64) {
	if len(values) == 0 {
		return 1, 1
	}
	low, high = values[0], values[0]
	for _, v := range values {
		if v < low {
			low = v
		} else if v > high {
			high = v
		}
	}
	return low, high
}
