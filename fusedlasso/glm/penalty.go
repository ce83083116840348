package glm

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/shrink"
)

// A penalty is all of the objective but the likelihood.
type penalty struct {
	l1, ridge []float64 // for each column
	lambda2   float64
	links     [][2]int // the edges, or none where lambda2 is 0
	strengths []float64
}

func (d *design) penalty(lambda1, lambda2, ridge float64) penalty {
	p := penalty{l1: make([]float64, len(d.columns)), ridge: make([]float64, len(d.columns)), lambda2: lambda2}
	for j, a := range d.L1Weights {
		if p.l1[j] = min(lambda1*a, math.MaxFloat64); !d.isCovariate[j] {
			p.ridge[j] = ridge
		}
	}
	if lambda2 > 0 {
		p.links, p.strengths = d.edges, d.edgeWeights
	}
	return p
}

func (p *penalty) cost(b []float64) (sum float64) {
	for j, v := range b {
		sum += p.l1[j]*math.Abs(v) + p.ridge[j]/2*v*v
	}
	for e, ends := range p.links {
		sum += p.lambda2 * (p.strengths[e] * math.Abs(b[ends[0]]-b[ends[1]]))
	}
	return sum
}

// addSlopes adds to slopes the derivatives of the terms that are smooth at b.
func (p *penalty) addSlopes(slopes, b []float64) {
	for j, v := range b {
		if v != 0 {
			slopes[j] += math.Copysign(p.l1[j], v) + p.ridge[j]*v
		}
	}
	for e, ends := range p.links {
		if gap := b[ends[0]] - b[ends[1]]; gap != 0 {
			pull := math.Copysign(p.lambda2*p.strengths[e], gap)
			slopes[ends[0]] += pull
			slopes[ends[1]] -= pull
		}
	}
}

// groups returns the connected sets of columns that have one value.
func (p *penalty) groups(b []float64) (groups [][]int) {
	sets := newForest(len(b))
	for _, ends := range p.links {
		if b[ends[0]] == b[ends[1]] {
			sets.join(ends[0], ends[1])
		}
	}
	place := make([]int, len(b))
	for j := range b {
		root := sets.root(j)
		if place[root] == 0 {
			groups = append(groups, nil)
			place[root] = len(groups)
		}
		groups[place[root]-1] = append(groups[place[root]-1], j)
	}
	return groups
}

// steepest returns the direction of steepest descent at b, given the slopes of
// all that is smooth there. It is 0 only at the minimum. The terms with a corner
// at b, multiplied by stiffness, make it a Fused Lasso problem of its own.
func (p *penalty) steepest(ctx context.Context, b, slopes []float64, stiffness float64) ([]float64, error) {
	var inner [][2]int
	var strengths []float64
	downhill, l1, isTied := make([]float64, len(b)), make([]float64, len(b)), make([]bool, len(b))
	for e, ends := range p.links {
		if b[ends[0]] == b[ends[1]] {
			inner, strengths = append(inner, ends), append(strengths, p.strengths[e])
			for _, j := range ends {
				downhill[j], isTied[j] = -slopes[j], true
			}
		}
	}
	for j, v := range b {
		if v == 0 {
			l1[j] = min(stiffness*p.l1[j], math.MaxFloat64)
		}
	}
	direction := downhill
	if len(inner) > 0 {
		g, err := graph.NewWeighted(len(b), inner, strengths)
		if err != nil {
			return nil, err
		}
		if direction, err = graph.Solve(ctx, downhill, g, 1, min(stiffness*p.lambda2, math.MaxFloat64), graph.Options{L1Weights: l1}); err != nil {
			return nil, err
		}
	}
	// Lone columns stay out of that problem, as their units may be far from the others'.
	for j, slope := range slopes {
		if !isTied[j] {
			direction[j] = shrink.Soft(-slope, l1[j])
		}
	}
	return direction, nil
}

// A forest holds disjoint sets. A set's root is its greatest member.
type forest []int

func newForest(n int) forest {
	f := make(forest, n)
	for i := range f {
		f[i] = i
	}
	return f
}

func (f forest) root(i int) int {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

func (f forest) join(i, j int) {
	i, j = f.root(i), f.root(j)
	f[min(i, j)] = max(i, j)
}
