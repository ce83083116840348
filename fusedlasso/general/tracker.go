package general

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A set is a connected set of fused variables. An active one moves its common
// coefficient. An inactive one has the coefficient 0, and moves the subgradient
// s of the L1 penalty instead.
type set struct {
	nodes  []int
	length float64 // root of the summed squared lengths of its columns
	l1     float64 // the sum of their L1 weights
	active bool
	sign   float64 // of an active set's coefficient; 0 where no L1 penalty makes it matter

	level    float64 // the coefficient if active, lambda1*s if not
	slope    float64 // of the level
	boundary float64 // the paper's b: the signed weight of the edges that leave the set

	heading                float64 // see turn
	levelNoise, slopeNoise float64 // what rounding could explain
}

// tracker follows a path through its events. Time is lambda2 on the Fused
// Lasso path, and -lambda1 on the lasso path that leads to its start.
//
// Levels are carried from event to event and never solved for again. So they
// cannot contradict the sets' order and signs, however steep the slopes.
type tracker struct {
	gram   *gram
	links  *links
	system *system

	now              float64
	lambda1, lambda2 float64
	maxLambda1       float64 // the least at which the lasso leaves out every weighted column
	rate1, rate2     float64 // of the penalties in time

	sets  []*set
	setOf []*set    // by node
	sign  []int8    // by edge (u, v): the paper's t, which is +1 if u is above v; 0 within a set
	flows []outflow // by node

	unsolved bool // the active sets have changed since the system was solved
	ties     ties
	cuts     cutFinder
	history  *history // nil when nothing is recorded
	progress func()
}

// outflow is what a node, or a part of a set, must send to the rest of its set
// for the subgradient equations to hold.
type outflow struct {
	amount float64 // the sum of the paper's tau over its edges within the set
	push   float64 // the slope of amount

	amountScale, pushScale float64 // the sizes of the terms that they were summed from
}

func (o *outflow) add(other outflow) {
	o.amount += other.amount
	o.push += other.push
	o.amountScale += other.amountScale
	o.pushScale += other.pushScale
}

// follow is the loop of Algorithm 3. It runs up to the given time, or until no
// event is left.
func (t *tracker) follow(ctx context.Context, until float64) error {
	for t.now < until {
		if err := t.differentiate(ctx); err != nil {
			return err
		}
		next, err := t.nextEvent(ctx, until-t.now)
		if err != nil {
			return err
		}
		if next.step > 0 {
			t.alignLevels()
			t.history.extend(t, next.step)
			if math.IsInf(next.step, 1) {
				return t.checkAtRest()
			}
			t.advance(next, until)
		}
		if err := t.ties.preventCycle(t, next); err != nil {
			return err
		}
		switch next.kind {
		case Fuse:
			t.fuse(next.edge)
		case Split:
			t.split(next.set, next.upper)
		case Activate:
			t.activate(next.set, next.sign)
		case Deactivate:
			t.deactivate(next.set)
		}
		if t.progress != nil {
			t.progress()
		}
	}
	return nil
}

// nextEvent returns the first event within limit, or one of no kind at limit.
func (t *tracker) nextEvent(ctx context.Context, limit float64) (candidate, error) {
	next := candidate{step: limit}
	t.hittingTime(&next)
	t.deactivationTime(&next)
	if next.step == 0 {
		t.turn(next.rank)
		return next, nil
	}
	t.turn(1)
	t.activationTime(&next)
	err := t.violationTime(ctx, &next)
	return next, err
}

// advance moves everything along its slope to the next event.
func (t *tracker) advance(next candidate, until float64) {
	for _, f := range t.sets {
		f.level += next.step * f.slope
		f.heading = 0
	}
	for k := range t.flows {
		t.flows[k].amount += next.step * t.flows[k].push
	}
	// A steep stretch can be shorter than the spacing of floats: it still gets its own knot.
	t.now = max(t.now+next.step, math.Nextafter(t.now, until))
	if next.kind == 0 || t.now > until {
		t.now = until
	}
	if t.rate1 != 0 {
		t.lambda1 = math.Abs(t.now)
	} else {
		t.lambda2 = t.now
	}
}

// checkAtRest confirms that a path with no event left has stopped moving.
func (t *tracker) checkAtRest() error {
	for _, f := range t.system.sets {
		if f.slope != 0 {
			return errPrecision()
		}
	}
	return nil
}

// stationary checks the subgradient equations against X'X. The tracker never
// corrects its state, so an error made anywhere on the path is still there at the end.
func (t *tracker) stationary() bool {
	const tolerance = 1e-6
	beta, size := t.coefficients(), t.gram.explained
	for k, b := range beta {
		size += t.gram.lengths[k] * math.Abs(b)
	}
	longest := 0.0 // columns with edges share their rounding
	for _, k := range t.gram.linked {
		longest = max(longest, t.gram.lengths[k])
	}
	for k, f := range t.setOf {
		sum := floats.Dot(t.gram.rows[k].hi, beta) - t.gram.xty.hi[k] + t.flows[k].amount + f.sign*t.lambda1*t.gram.l1[k]
		if !f.active {
			sum += f.level * t.gram.l1[k]
		}
		for _, to := range t.links.incident[k] {
			sum += float64(t.sign[to.edge]*to.direction) * t.lambda2 * t.links.weights[to.edge]
		}
		if !(math.Abs(sum) <= tolerance*size*max(longest, t.gram.lengths[k])) {
			return false
		}
	}
	return true
}

// coefficients returns the solution at the present time.
func (t *tracker) coefficients() []float64 {
	beta := make([]float64, len(t.setOf))
	for k, f := range t.setOf {
		if f.active {
			beta[k] = f.level
		}
	}
	return beta
}
