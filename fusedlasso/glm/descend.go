package glm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

// A face is the coefficients that share some groups and their order. On it the
// penalty is smooth. Its variables are the values of the groups that the L1
// penalty does not hold at 0; one more, the last, stands for 0 itself.
type face struct {
	groups [][]int
	values []float64
	// In each pair the first variable is the greater, and they fuse if they meet.
	pairs [][2]int
}

func (p *penalty) face(b []float64) *face {
	f, variable := new(face), slices.Repeat([]int{-1}, len(b))
	var isShrunk []bool
	for _, group := range p.groups(b) {
		shrunk := slices.ContainsFunc(group, func(j int) bool { return p.l1[j] > 0 })
		if value := b[group[0]]; value != 0 || !shrunk {
			for _, j := range group {
				variable[j] = len(f.groups)
			}
			f.groups, f.values, isShrunk = append(f.groups, group), append(f.values, value), append(isShrunk, shrunk)
		}
	}
	zero := len(f.groups)
	f.values = append(f.values, 0)
	order := func(u, v int) {
		if u, v = (u+zero+1)%(zero+1), (v+zero+1)%(zero+1); f.values[u] > f.values[v] { // -1 becomes zero
			f.pairs = append(f.pairs, [2]int{u, v})
		} else if u != v {
			f.pairs = append(f.pairs, [2]int{v, u})
		}
	}
	for g, shrunk := range isShrunk {
		if shrunk {
			order(g, zero)
		}
	}
	for _, ends := range p.links {
		order(variable[ends[0]], variable[ends[1]])
	}
	return f
}

// descend moves b towards the minimum of the quadratic on b's face. Where two
// groups meet on the way it fuses them, and goes on towards the minimum on that
// smaller face. The first result says if the face has many minima.
func (q *quadratic) descend(ctx context.Context, b []float64) (rankError, err error) {
	for done := false; !done; {
		f := q.face(b)
		if len(f.groups) == 0 {
			return nil, nil
		}
		h, err := q.hessian(ctx, f.groups)
		if err != nil {
			return nil, err
		}
		slopes, step := q.slopes(b), make([]float64, len(f.values))
		for g, group := range f.groups {
			for _, j := range group {
				step[g] -= slopes[j]
			}
		}
		h.solve(step)
		if done, err = f.walk(ctx, h, step); err != nil {
			return nil, err
		}
		for g, group := range f.groups {
			for _, j := range group {
				b[j] = f.values[g]
			}
		}
		rankError = q.checkRank(h, f.groups)
	}
	return rankError, nil
}

// lostDigits is the share of a pair's freedom that must survive the earlier
// fusions. Below it the update is mostly rounding, and the Hessian is factored anew.
const lostDigits = 1e-7

// walk takes the Newton step, correcting it at each fusion by an update of rank
// one. It reports whether it got to the end.
func (f *face) walk(ctx context.Context, h *hessian, step []float64) (done bool, err error) {
	sets := newForest(len(f.values))
	var updates [][]float64 // the inverse Hessian, less their outer products, is that of the smaller face
	var overlaps []float64
	for ctx.Err() == nil {
		length, meeting := 1.0, -1
		for i, pair := range f.pairs {
			if rate := step[pair[1]] - step[pair[0]]; rate > 0 {
				if at := max(f.values[pair[0]]-f.values[pair[1]], 0) / rate; at <= length {
					length, meeting = at, i
				}
			}
		}
		for g := range f.values {
			f.values[g] += length * step[g]
		}
		if meeting < 0 {
			return true, nil
		}
		u, v := f.pairs[meeting][0], f.pairs[meeting][1]
		update := make([]float64, len(step))
		update[u], update[v] = 1, -1
		h.solve(update)
		unconstrained := update[u] - update[v]
		overlaps = overlaps[:0]
		for _, earlier := range updates {
			overlaps = append(overlaps, earlier[v]-earlier[u])
		}
		vector.AddCombination(update, overlaps, updates, 0)
		freedom := update[u] - update[v]
		floats.Scale(1-length, step)
		vector.AddScaled(step, (step[v]-step[u])/freedom, update)
		sets.join(u, v)
		for g := range f.values {
			root := sets.root(g)
			f.values[g], step[g] = f.values[root], step[root]
		}
		if !(freedom > lostDigits*unconstrained) {
			return false, nil
		}
		floats.Scale(1/math.Sqrt(freedom), update)
		updates = append(updates, update)
	}
	return false, ctx.Err()
}
