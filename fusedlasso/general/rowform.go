package general

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

// trustedResidual is the most, relative to its terms, that one solve may leave
// for later ones to go without refinement.
const trustedResidual = 64 * epsilon

// rowForm factors ridge I + Σ column column'/size, which an event changes by a
// few outer products, however many groups there are.
type rowForm struct {
	*wideSystem
	factor *factor
	cross  [][]float64 // the rows of that sum that belong to the covariates
	driven []float64   // Σ column * drive/size

	trusted bool // the last solve needed no refinement
	updated bool // since the factor was rebuilt

	work, correction []float64
}

func (r *rowForm) rebuild(ctx context.Context) (bool, error) {
	n := len(r.y)
	r.factor, r.cross, r.updated = newFactor(n), newMatrix(len(r.free), r.rows), false
	r.driven, r.work = make([]float64, n), make([]float64, n)
	scaled := scaledRows(r.sums, func(i int) float64 { return 1 / math.Sqrt(r.groups[i].size()) })
	if err := new(vector.Packer).AddGram(ctx, r.factor.data, len(r.factor.rows), 1, len(r.sums), n, scaled); err != nil {
		return false, err
	}
	for i, row := range r.factor.rows[:r.rows] {
		row[i] += r.ridge
		for j, cross := range r.cross {
			cross[i] = row[r.rows+j]
		}
	}
	r.factor.size = r.rows
	return r.factor.decompose(ctx)
}

// count makes drive the part that f has in the driven sum.
func (r *rowForm) count(f *group, drive float64) {
	if drive != f.counted {
		vector.AddScaled(r.driven, (drive-f.counted)/f.size(), r.sums[f.slot])
		f.counted = drive
	}
}

// change adds or takes the outer product of a combination of two groups' columns.
func (r *rowForm) change(sign, a float64, f *group, b float64, g *group) bool {
	z := r.work
	clear(z)
	vector.AddScaled(z, a, r.sums[f.slot])
	vector.AddScaled(z, b, r.sums[g.slot])
	for j, cross := range r.cross {
		vector.AddScaled(cross, sign*z[r.rows+j], z)
	}
	if r.updated = true; sign < 0 {
		return r.factor.downdate(z)
	}
	r.factor.update(z)
	return true
}

func (r *rowForm) add(f *group) bool { return r.change(1, 1/math.Sqrt(f.size()), f, 0, f) }

func (r *rowForm) remove(f *group) bool {
	r.count(f, 0)
	return r.change(-1, 1/math.Sqrt(f.size()), f, 0, f)
}

// merge takes away the scatter between the two groups' mean columns.
func (r *rowForm) merge(f, g *group) bool {
	r.count(f, 0)
	r.count(g, 0)
	scale := math.Sqrt(f.size() * g.size() / (f.size() + g.size()))
	return r.change(-1, scale/f.size(), f, -scale/g.size(), g)
}

// attempt starts from the slopes that the ridge alone would give. It reports
// false where a factor that has been updated needs refinement, as a new one may not.
func (r *rowForm) attempt(withResponse bool) bool {
	r.correction = resize(r.correction, len(r.groups))
	for i, f := range r.groups {
		r.solution[i], f.counted = f.drive/(r.ridge*f.size()), f.drive
	}
	clear(r.motion)
	wasTrusted, last := r.trusted, math.Inf(1)
	for round := range maxRefinements {
		change := r.work
		residual := r.residual(change, withResponse)
		if round == 0 {
			floats.ScaleTo(r.driven, r.ridge, change)
		}
		if round == 1 {
			if r.trusted = residual <= trustedResidual; wasTrusted && !r.trusted && r.updated {
				return false
			}
		}
		r.factor.solve(change)
		vector.Dots(r.correction, r.sums, 0, change[:r.rows])
		for i, f := range r.groups {
			r.correction[i] /= -f.size()
		}
		if round > 0 && r.converged(residual, last) {
			r.slopeError, r.motionError = largestEffect(r.groups, r.correction), r.ridge*norm(change[:r.rows])
			copy(r.motion[r.rows:], change[r.rows:])
			return true
		}
		vector.AddScaled(r.solution, 1, r.correction)
		vector.AddScaled(r.motion[:r.rows], r.ridge, change)
		last = residual
	}
	return false
}

// residual computes that of the rows' equations, and returns its size relative to its terms.
func (r *rowForm) residual(dst []float64, withResponse bool) float64 {
	clear(dst)
	vector.AddCombination(dst, r.solution, r.sums, 0)
	terms := totalEffect(r.groups, r.solution) + math.SmallestNonzeroFloat64
	if withResponse {
		floats.Sub(dst, r.y)
		terms += norm(r.y[:r.rows])
	}
	floats.Sub(dst, r.motion)
	return norm(dst[:r.rows]) / terms
}

// canResolve reports whether resolve may take the place of a solve.
func (r *rowForm) canResolve() bool {
	return r.form == r && r.trusted && !r.stale && len(r.groups) >= r.leastForRowForm()
}

// resolve finds the motion and the slopes of the given groups, which must include
// all that have changed since the last solve. It does not visit the others.
func (r *rowForm) resolve(groups []*group) {
	for _, f := range groups {
		if r.holds(f) {
			r.count(f, f.drive)
		}
	}
	r.solves++
	copy(r.motion, r.driven)
	r.factor.solve(r.motion)
	for j, cross := range r.cross {
		r.motion[r.rows+j] = (r.driven[r.rows+j] - vector.Dot(cross, r.motion)) / r.ridge
	}
	r.moveCovariates()
	for _, f := range groups {
		if r.holds(f) {
			f.slope = r.balance(f, f.drive, r.motion)
		}
	}
}

func (r *rowForm) holds(f *group) bool { return f.slot < len(r.groups) && r.groups[f.slot] == f }

// balance solves the equation of f, for its slope or for its level.
func (r *rowForm) balance(f *group, drive float64, motion []float64) float64 {
	return (drive - vector.Dot(motion[:r.rows], r.sums[f.slot])) / (r.ridge * f.size())
}
