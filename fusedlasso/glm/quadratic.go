package glm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/vector"
)

const (
	// One iteration may double the number of groups, or add newGroups if that is
	// more. Most of a larger number would only fuse again, one at a time.
	newGroups = 64
	// stiffening is the factor by which the penalties are raised to split less.
	stiffening = 2
)

// A quadratic is the second-order expansion of the loss about a solver's fit,
// with the intercept at its best for any coefficients.
type quadratic struct {
	*solver
	residuals, curvatures []float64 // the loss's derivatives in each row's eta
	total                 float64   // of the curvatures
	shift                 float64   // of the intercept, with no change in the coefficients
}

func (s *solver) approximate() *quadratic {
	q := &quadratic{solver: s, residuals: make([]float64, len(s.y)), curvatures: make([]float64, len(s.y))}
	for i, w := range s.weights {
		if w > 0 {
			slope, curvature := s.family.derivatives(s.y[i], s.exposure[i], s.eta[i])
			q.residuals[i], q.curvatures[i] = w*slope, w*curvature
		}
	}
	if q.total = floats.Sum(q.curvatures); s.Intercept {
		q.shift = -floats.Sum(q.residuals) / q.total
		vector.AddScaled(q.residuals, q.shift, q.curvatures)
	}
	return q
}

// centre removes from a change in eta what the intercept would undo, and returns that.
func (q *quadratic) centre(change []float64) float64 {
	if !q.Intercept {
		return 0
	}
	mean := vector.Dot(change, q.curvatures) / q.total
	floats.AddConst(-mean, change)
	return mean
}

// predictors returns the changes in eta and in the intercept that go with a step in the coefficients.
func (q *quadratic) predictors(step []float64) (change []float64, shift float64) {
	change = q.times(step)
	shift = q.shift - q.centre(change)
	floats.AddConst(q.shift, change)
	return change, shift
}

// slopes returns the derivatives of the expansion and of the penalty's smooth terms at b.
func (q *quadratic) slopes(b []float64) []float64 {
	residuals := q.times(floats.SubTo(make([]float64, len(b)), b, q.beta))
	q.centre(residuals)
	floats.Mul(residuals, q.curvatures)
	floats.Add(residuals, q.residuals)
	slopes := make([]float64, len(b))
	vector.Dots(slopes, q.columns, 0, residuals)
	q.addSlopes(slopes, b)
	return slopes
}

// split returns the coefficients after a step of steepest descent, which parts
// the groups that cannot hold together, and how far from optimal the fit was.
func (q *quadratic) split(ctx context.Context) (beta []float64, imbalance float64, err error) {
	slopes, groups := q.slopes(q.beta), q.groups(q.beta)
	direction, err := q.steepest(ctx, q.beta, slopes, 1)
	if err != nil {
		return nil, 0, err
	}
	scales := make([]float64, len(groups))
	for g, group := range groups {
		var noise float64
		scales[g], noise = q.measure(group)
		for _, j := range group {
			if direction[j] != 0 {
				imbalance = max(imbalance, math.Abs(direction[j])/(noise+math.Abs(slopes[j])))
			}
		}
	}
	if imbalance <= balanced {
		return slices.Clone(q.beta), imbalance, nil
	}
	if direction, err = q.restrain(ctx, direction, slopes); err != nil {
		return nil, 0, err
	}
	var fall, curvature float64
	for g, group := range groups {
		for _, j := range group {
			fall += direction[j] * direction[j] / scales[g]
			direction[j] /= scales[g]
			curvature += q.ridge[j] * direction[j] * direction[j]
		}
	}
	change := q.times(direction)
	q.centre(change)
	for i, c := range change {
		curvature += q.curvatures[i] * c * c
	}
	// Stop short of any meeting: it is for the Newton step to fuse.
	length := min(fall/curvature, q.firstMeeting(direction)/2, 1)
	return floats.AddScaledTo(direction, q.beta, length, direction), imbalance, nil
}

// measure returns the largest curvature along a column of a group, or 1 if there
// is none, and the largest sum of the magnitudes that make up a column's slope.
func (q *quadratic) measure(group []int) (curvature, noise float64) {
	for _, j := range group {
		squares, terms := q.ridge[j], q.ridge[j]*math.Abs(q.beta[j])
		for i, x := range q.columns[j] {
			squares += q.curvatures[i] * x * x
			terms += math.Abs(x) * (math.Abs(q.residuals[i]) + q.curvatures[i])
		}
		curvature, noise = max(curvature, squares), max(noise, terms)
	}
	return cmp.Or(curvature, 1), noise
}

// restrain replaces a direction that makes too many groups by one that makes
// only the splits that would survive stiffer penalties.
func (q *quadratic) restrain(ctx context.Context, direction, slopes []float64) ([]float64, error) {
	count := func(direction []float64) (free int) {
		sets := newForest(len(direction))
		for _, ends := range q.links {
			if u, v := ends[0], ends[1]; q.beta[u] == q.beta[v] && direction[u] == direction[v] {
				sets.join(u, v)
			}
		}
		for j, parent := range sets {
			if parent == j && (q.beta[j] != 0 || direction[j] != 0 || q.l1[j] == 0) {
				free++
			}
		}
		return free
	}
	now := count(make([]float64, len(direction)))
	stiffness := 1.0
	for range maxHalvings {
		if count(direction) <= now+max(now, newGroups) {
			break
		}
		stiffness *= stiffening
		stiffer, err := q.steepest(ctx, q.beta, slopes, stiffness)
		if err != nil || count(stiffer) <= now {
			return direction, err
		}
		direction = stiffer
	}
	return direction, nil
}

// firstMeeting returns how far the fit can go in a direction before two linked
// values meet, or one under the L1 penalty reaches 0.
func (q *quadratic) firstMeeting(direction []float64) float64 {
	first := math.Inf(1)
	meet := func(gap, rate float64) {
		if gap != 0 && -gap/rate > 0 {
			first = min(first, -gap/rate)
		}
	}
	for j, b := range q.beta {
		if q.l1[j] > 0 {
			meet(b, direction[j])
		}
	}
	for _, ends := range q.links {
		meet(q.beta[ends[0]]-q.beta[ends[1]], direction[ends[0]]-direction[ends[1]])
	}
	return first
}
