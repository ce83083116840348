package general

import (
	"context"
	"math"
)

// tracker follows a path through its events. Time is lambda2 on the Fused
// Lasso path, and -lambda1 on the lasso path that leads to its start.
//
// Levels are carried from event to event, not solved for again. So they cannot
// contradict the groups' order and signs, however steep the slopes.
type tracker struct {
	*terms
	links  *links
	system system

	now              float64
	lambda1, lambda2 float64
	rate1, rate2     float64 // of the penalties in time
	maxLambda1       float64 // the least at which the lasso leaves out every weighted column

	// These lists leave out what the watch has put to sleep.
	groups []*group
	edges  []int32 // between groups; it may also hold some that have since fused
	listed []bool  // by edge: it is in edges

	groupOf []*group  // by node
	sign    []int8    // by edge (u, v): the paper's t, which is +1 if u is above v; 0 within a group
	flows   []outflow // by node
	borders []border  // by node
	moved   []int32   // the nodes whose borders are out of date

	count    int  // of the groups, awake or not
	changes  int  // made to them so far
	unsolved bool // the system must be solved again
	ties     ties
	cuts     cutFinder
	watch    watch
	ground   *ground  // nil while the inactive groups are followed one by one
	history  *history // nil when nothing is recorded

	afterEvent func()
}

// follow is the loop of Algorithm 3. It runs up to the given time, or until no
// event is left.
func (t *tracker) follow(ctx context.Context, until float64) error {
	defer t.wakeAll()
	for t.now < until {
		if err := t.differentiate(ctx); err != nil {
			return err
		}
		next, err := t.nextEvent(ctx, min(until-t.now, t.watch.timeLeft()))
		if err != nil {
			return err
		}
		endless := math.IsInf(next.step, 1)
		if endless && t.watch.open {
			t.wakeAll()
			continue
		}
		if next.step > 0 {
			t.alignLevels()
			t.doze(next)
			if err := t.history.extend(t, next.step); err != nil {
				return err
			}
			if endless {
				return t.checkAtRest()
			}
			t.advance(next, until)
		}
		if err := t.apply(next); err != nil {
			return err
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
	for _, f := range t.groups {
		f.drift(next.step)
	}
	if t.ground != nil {
		t.ground.lag += next.step
	}
	t.system.advance(next.step)
	t.watch.advance(next.step)
	if next.kind == 0 && next.step >= until-t.now {
		t.now = until
	} else {
		// A steep stretch can be shorter than the spacing of floats: it still gets its own knot.
		t.now = min(until, max(t.now+next.step, math.Nextafter(t.now, until)))
	}
	if t.rate1 != 0 {
		t.lambda1 = math.Abs(t.now)
	} else {
		t.lambda2 = t.now
	}
}

func (t *tracker) apply(next candidate) error {
	if err := t.ties.preventCycle(next); err != nil {
		return err
	}
	switch next.kind {
	case Fuse:
		t.fuse(next.edge)
	case Split:
		t.split(next.group, next.upper)
	case Activate:
		if t.ground != nil {
			next.group = t.ground.release(t, next.upper, next.sign)
		}
		t.activate(next.group, next.sign)
	case Deactivate:
		t.deactivate(next.group)
	default:
		t.wakeAtHorizon()
	}
	if t.afterEvent != nil {
		t.afterEvent()
	}
	return nil
}

// checkAtRest confirms that a path with no event left has stopped moving.
func (t *tracker) checkAtRest() error {
	for _, f := range t.groups {
		if f.active && f.slope != 0 {
			return errPrecision()
		}
	}
	return nil
}

// stationary checks the subgradient equations against the data. The tracker never
// corrects its state, so an error made anywhere on the path is still there at the end.
func (t *tracker) stationary() bool {
	const tolerance = 1e-6
	beta, size, longest := t.coefficients(), t.explained, 0.0
	for k, b := range beta {
		size += t.lengths[k] * math.Abs(b)
	}
	for _, k := range t.linked { // these share their rounding
		longest = max(longest, t.lengths[k])
	}
	for k, sum := range t.system.gradient(beta) {
		f := t.groupOf[k]
		t.settle(f)
		border, _ := t.links.border(int32(k), t.sign)
		sum += t.flows[k].amount + t.lambda2*border + f.sign*t.lambda1*t.l1[k]
		if !f.active {
			sum += f.level * t.l1[k]
		}
		if !(math.Abs(sum) <= tolerance*size*max(longest, t.lengths[k])) {
			return false
		}
	}
	return true
}

// coefficients returns the solution at the present time.
func (t *tracker) coefficients() []float64 {
	beta := make([]float64, len(t.groupOf))
	for k, f := range t.groupOf {
		if f.active {
			beta[k] = f.level
		}
	}
	return beta
}
