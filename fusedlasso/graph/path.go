package graph

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/shrink"
	"github.com/fusepath/fusepath/internal/validate"
)

// Path holds the solutions at every λ1 and at every λ2 up to
// [Path.MaxLambda2]. It is immutable and safe for concurrent use. Reading a
// solution takes time in proportion to the nodes plus the events.
type Path struct {
	y, weights   []float64
	noise        // measured while the graph was at hand
	maxLambda2   float64
	maxSplitSize int
	start        []line // of each node on its own
	steps        []step
	moved        []int32 // the nodes that each split moves, in order
	labels       int32
}

var errNotFitted = errors.New("graph: the path is empty: get one from Fit or ReadPath")

// Len returns the number of nodes.
func (p *Path) Len() int {
	if p == nil {
		return 0
	}
	return len(p.y)
}

// MaxLambda2 returns the largest λ2 that the path covers: +Inf if it is whole.
func (p *Path) MaxLambda2() float64 {
	if p.Len() == 0 {
		return 0
	}
	return p.maxLambda2
}

// Approximate reports whether [Options.MaxSplitSize] may have kept a group
// from splitting.
func (p *Path) Approximate() bool { return p.Len() > 0 && p.maxSplitSize > 0 }

// String describes the path in one line.
func (p *Path) String() string {
	if p.Len() == 0 {
		return "empty graph path"
	}
	kind, extent := "exact graph path", "all lambda2"
	if p.Approximate() {
		kind = fmt.Sprintf("approximate graph path (MaxSplitSize %d)", p.maxSplitSize)
	}
	if !math.IsInf(p.maxLambda2, 1) {
		extent = fmt.Sprintf("lambda2 up to %g", p.maxLambda2)
	}
	splits := int(p.labels) - p.Len()
	return fmt.Sprintf("%s: %d nodes, %d fuses, %d splits, %s", kind, p.Len(), len(p.steps)-splits, splits, extent)
}

// At returns the solution at the given penalties.
func (p *Path) At(lambda1, lambda2 float64) ([]float64, error) {
	beta := make([]float64, p.Len())
	if err := p.AtInto([][]float64{beta}, lambda1, []float64{lambda2}); err != nil {
		return nil, err
	}
	return beta, nil
}

// AtInto writes the solution at (lambda1, lambda2s[k]) into dst[k], for each k,
// in one pass over the events.
func (p *Path) AtInto(dst [][]float64, lambda1 float64, lambda2s []float64) error {
	if len(dst) != len(lambda2s) {
		return fmt.Errorf("graph: there are %d buffers for %d values of lambda2", len(dst), len(lambda2s))
	}
	if len(dst) == 0 {
		return nil
	}
	order := make([]int, len(dst))
	for k, lambda2 := range lambda2s {
		if err := p.check(lambda1, lambda2); err != nil {
			return err
		}
		if len(dst[k]) != p.Len() {
			return fmt.Errorf("graph: buffer %d has length %d, but there are %d nodes", k, len(dst[k]), p.Len())
		}
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(lambda2s[a], lambda2s[b]) })
	r := p.newReplay()
	for _, k := range order {
		r.runTo(lambda2s[k])
		for v := range dst[k] {
			dst[k][v] = shrink.Soft(r.lines[r.label(v)].at(lambda2s[k]), lambda1)
		}
	}
	return nil
}

// Groups returns the fused group of each node at lambda2. Groups are connected,
// and are numbered from 0 in the order of their first nodes.
func (p *Path) Groups(lambda2 float64) ([]int, error) {
	if err := p.check(0, lambda2); err != nil {
		return nil, err
	}
	r := p.newReplay()
	r.runTo(lambda2)
	groups, numberOf, count := make([]int, p.Len()), make([]int, p.labels), 0
	for v := range groups {
		label := r.label(v)
		if numberOf[label] == 0 {
			count++
			numberOf[label] = count
		}
		groups[v] = numberOf[label] - 1
	}
	return groups, nil
}

// DF returns the degrees of freedom: the number of groups, less those that
// lambda1 sets to zero.
func (p *Path) DF(lambda1, lambda2 float64) (int, error) {
	if err := p.check(lambda1, lambda2); err != nil {
		return 0, err
	}
	r := p.newReplay()
	r.runTo(lambda2)
	df := 0
	for _, l := range r.lines {
		if l.weight > 0 && (lambda1 == 0 || math.Abs(l.at(lambda2)) > lambda1) {
			df++
		}
	}
	return df, nil
}

// RSS returns the residual sum of squares, Σ w_i (y_i - b_i)².
func (p *Path) RSS(lambda1, lambda2 float64) (float64, error) {
	beta, err := p.At(lambda1, lambda2)
	if err != nil {
		return 0, err
	}
	return squaredResiduals(p.y, p.weights, beta, 1), nil
}

func squaredResiduals(y, weights, beta []float64, unit float64) (sum float64) {
	for i, b := range beta {
		residual := (y[i] - b) / unit
		sum += weightAt(weights, i) * residual * residual
	}
	return sum
}

func (p *Path) check(lambda1, lambda2 float64) error {
	if p.Len() == 0 {
		return errNotFitted
	}
	if err := validate.Lambdas(lambda1, lambda2); err != nil {
		return fmt.Errorf("graph: %w", err)
	}
	if lambda2 > p.maxLambda2 {
		return fmt.Errorf("graph: lambda2 is %v, beyond the path's MaxLambda2 of %v", lambda2, p.maxLambda2)
	}
	return nil
}
